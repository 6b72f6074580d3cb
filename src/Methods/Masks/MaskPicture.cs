using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Methods.Masks;

/// <summary>Reads a mask as people draw one.</summary>
internal static class MaskPicture
{
    /// <summary>How far from black and white lossy compression leaves a hard mask.</summary>
    private const int Noise = 8;

    /// <summary>One channel of that size: brightness times alpha, or alpha alone for a dark shape on transparency.</summary>
    public static Image Coverage(Image picture, Size size, Compute compute)
    {
        var coverage = Image.Uninitialized(picture.Size, 1);
        if (Convert(picture.Pixels, coverage.Pixels, alphaAlone: false) < 128 && !picture.IsOpaqueRgba())
        {
            Convert(picture.Pixels, coverage.Pixels, alphaAlone: true);
        }

        return Resampler.Resize(coverage, size, compute);
    }

    /// <summary>Returns the highest brightness among the visible pixels.</summary>
    private static int Convert(byte[] pixels, byte[] coverage, bool alphaAlone)
    {
        int brightest = 0;
        for (int i = 0; i < coverage.Length; i++)
        {
            int alpha = pixels[(4 * i) + 3], brightness = Math.Max(pixels[4 * i], Math.Max(pixels[(4 * i) + 1], pixels[(4 * i) + 2]));
            int value = alphaAlone ? alpha : brightness * alpha / byte.MaxValue;
            coverage[i] = value <= Noise ? byte.MinValue : value >= byte.MaxValue - Noise ? byte.MaxValue : (byte)value;
            brightest = Math.Max(brightest, alpha > Noise ? brightness : 0);
        }

        return brightest;
    }
}
