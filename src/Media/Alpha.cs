using Likewise.Engine.Pixels;

namespace Likewise.Media;

/// <summary>Transparency, for formats that have it and formats that do not.</summary>
internal static class Alpha
{
    /// <summary>Lays four-channel pixels over a grey level, in place.</summary>
    public static void Flatten(Span<byte> pixels, byte ground)
    {
        for (int i = 0; i < pixels.Length; i += Image.Rgba)
        {
            int alpha = pixels[i + 3];
            for (int c = 0; c < 3 && alpha < 255; c++)
            {
                pixels[i + c] = (byte)(((pixels[i + c] * alpha) + (ground * (255 - alpha)) + 127) / 255);
            }

            pixels[i + 3] = 255;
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
