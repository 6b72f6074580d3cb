using Likewise.Engine.Imaging;

namespace Likewise.Methods.Files;

internal static class Visibility
{
    /// <summary>Whether no pixel of an RGBA picture has an alpha of at least <paramref name="faintest"/>.</summary>
    public static bool IsInvisible(this Image picture, byte faintest = 1)
    {
        for (int alpha = 3; alpha < picture.Pixels.Length; alpha += Image.Rgba)
        {
            if (picture.Pixels[alpha] >= faintest)
            {
                return false;
            }
        }

        return true;
    }
}
