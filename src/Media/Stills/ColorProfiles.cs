using System.Buffers.Binary;
using Likewise.Engine.Imaging;
using SkiaSharp;

namespace Likewise.Media.Stills;

/// <summary>Decides when stored colours need converting, and converts those that a decoder left as they were.</summary>
internal static class ColorProfiles
{
    // The contents of PNG's gAMA and cHRM chunks that stand for sRGB, in units of 1e-5.
    private static ReadOnlySpan<int> SrgbGamma => [45455];

    private static ReadOnlySpan<int> SrgbChromaticities => [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];

    public static SKImageInfo Layout(Image image, SKColorSpace? space) =>
        new(image.Width, image.Height, SKColorType.Rgba8888, SKAlphaType.Unpremul, space);

    /// <summary>Converts in place. A profile that is absent, unreadable or not for RGB changes nothing.</summary>
    public static unsafe void ToSrgb(Image image, byte[]? icc)
    {
        using SKColorSpace? space = icc is { Length: > 0 } ? SKColorSpace.CreateIcc(icc) : null;
        if (space is null || space.IsSrgb)
        {
            return;
        }

        fixed (byte* pixels = image.Pixels)
        {
            using var stored = new SKPixmap(Layout(image, space), (nint)pixels);
            stored.ReadPixels(Layout(image, SKColorSpace.CreateSrgb()), (nint)pixels, stored.RowBytes);
        }
    }

    /// <summary>Many programs label sRGB pixels "gamma 2.2". Taken literally, that label turns grey 20 into 12.</summary>
    public static bool PngMeansSrgb(Stream png)
    {
        Span<byte> chunk = stackalloc byte[40];
        for (long at = 8; at + chunk.Length <= png.Length; at += 12L + BinaryPrimitives.ReadUInt32BigEndian(chunk))
        {
            png.Position = at;
            png.ReadExactly(chunk);
            switch (Box.Tag(chunk[4..]))
            {
                case "IDAT":
                    return true;
                case "iCCP" or "cICP":
                case "gAMA" when !IsNear(chunk[8..], SrgbGamma):
                case "cHRM" when !IsNear(chunk[8..], SrgbChromaticities):
                    return false;
            }
        }

        return true;
    }

    public static bool JpegIsCmyk(Stream jpeg)
    {
        Span<byte> segment = stackalloc byte[10];
        for (long at = 2; at + segment.Length <= jpeg.Length;)
        {
            jpeg.Position = at;
            jpeg.ReadExactly(segment);
            if (segment is [0xFF, >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC), .., var components])
            {
                return components == 4;
            }

            at += segment is [0xFF, not 0xFF, ..] ? 2 + BinaryPrimitives.ReadUInt16BigEndian(segment[2..]) : 1;
        }

        return false;
    }

    private static bool IsNear(ReadOnlySpan<byte> stored, ReadOnlySpan<int> expected)
    {
        for (int i = 0; i < expected.Length; i++)
        {
            if (Math.Abs(BinaryPrimitives.ReadUInt32BigEndian(stored[(4 * i)..]) - (long)expected[i]) > 500)
            {
                return false;
            }
        }

        return true;
    }
}
