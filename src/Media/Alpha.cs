using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;

namespace Likewise.Media;

/// <summary>Transparency, for formats that have it and formats that do not.</summary>
internal static class Alpha
{
    /// <summary>Lays four-channel pixels over white or black, in place.</summary>
    public static void Flatten(Span<byte> pixels, bool overWhite)
    {
        Transparency.Premultiply(pixels);
        foreach (ref uint pixel in MemoryMarshal.Cast<byte, uint>(pixels))
        {
            uint showing = overWhite ? ~pixel >> 24 : 0;
            pixel = (pixel + (showing * 0x010101)) | 0xFF000000;
        }
    }

    /// <summary>
    /// Dims faint pixels, in place, for players that ignore alpha. There a glow's straight colours are a solid blob with a noisy rim.
    /// A pixel keeps the share a / (a + k (1 - a)) of its colour, which costs a true composite at most 11 of 255 levels.
    /// </summary>
    public static void DimFaint(Span<uint> pixels)
    {
        const uint K = 16;
        Span<uint> shares = stackalloc uint[256];
        for (uint alpha = 0; alpha < shares.Length; alpha++)
        {
            shares[(int)alpha] = 256 * 255 * alpha / ((255 * alpha) + (K * (255 - alpha)));
        }

        foreach (ref uint pixel in pixels)
        {
            uint share = shares[(int)(pixel >> 24)];
            uint redAndBlue = ((pixel & 0xFF00FF) * share) & 0xFF00FF00, green = ((pixel & 0xFF00) * share) & 0xFF0000;
            pixel = (pixel & 0xFF000000) | ((redAndBlue | green) >> 8);
        }
    }

    /// <summary>Copies an image of 1, 3 or 4 channels into a four-channel one of its size.</summary>
    public static void CopyAsRgba(Image image, Image rgba)
    {
        byte[] from = image.Pixels, to = rgba.Pixels;
        if (image.Channels == Image.Rgba)
        {
            from.CopyTo(to, 0);
            return;
        }

        for (int i = 0, j = 0, step = image.Channels / 3; j < to.Length; i += image.Channels, j += Image.Rgba)
        {
            (to[j], to[j + 1], to[j + 2], to[j + 3]) = (from[i], from[i + step], from[i + (2 * step)], 255);
        }
    }
}
