namespace Likewise.Engine.Pixels;

/// <summary>Operations on one-channel images in which any value but zero means set.</summary>
public static class PixelMask
{
    public static bool IsEmpty(Image mask) => !mask.Pixels.AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>Set at the pixels, counted row by row, that pass the test.</summary>
    internal static Image Where(Size size, Func<int, bool> isSet)
    {
        var mask = Image.Uninitialized(size, 1);
        for (int i = 0; i < mask.Pixels.Length; i++)
        {
            mask.Pixels[i] = isSet(i) ? byte.MaxValue : byte.MinValue;
        }

        return mask;
    }
}
