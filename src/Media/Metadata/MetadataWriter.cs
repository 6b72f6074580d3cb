using System.Buffers.Binary;
using System.Text;
using Likewise.Engine.Pixels;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using Rational = SixLabors.ImageSharp.Rational;

namespace Likewise.Media.Metadata;

/// <summary>Metadata in the form of each format whose encoder writes none.</summary>
internal static class MetadataWriter
{
    private const double InchesPerMeter = 1 / 0.0254;

    public static ExifProfile Exif(PhotoMetadata metadata)
    {
        const ushort Inch = 2;
        var exif = new ExifProfile();
        if (metadata.Copyright is not null)
        {
            exif.SetValue(ExifTag.Copyright, metadata.Copyright);
        }

        if (metadata.Author is not null)
        {
            exif.SetValue(ExifTag.Artist, metadata.Author);
        }

        if (metadata.Dpi is { } dpi)
        {
            exif.SetValue(ExifTag.XResolution, new Rational(dpi));
            exif.SetValue(ExifTag.YResolution, new Rational(dpi));
            exif.SetValue(ExifTag.ResolutionUnit, Inch);
        }

        return exif;
    }

    public static IEnumerable<(string Type, byte[] Content)> PngChunks(PhotoMetadata metadata)
    {
        if (metadata.Dpi is { } dpi)
        {
            const byte Meter = 1;
            byte[] density = new byte[4];
            BinaryPrimitives.WriteInt32BigEndian(density, (int)Math.Round(dpi * InchesPerMeter));
            yield return ("pHYs", [.. density, .. density, Meter]);
        }

        if (metadata.Copyright is not null)
        {
            yield return ("iTXt", Encoding.UTF8.GetBytes($"Copyright\0\0\0\0\0{metadata.Copyright}"));
        }

        if (metadata.Author is not null)
        {
            yield return ("iTXt", Encoding.UTF8.GetBytes($"Author\0\0\0\0\0{metadata.Author}"));
        }
    }

    /// <summary>Writes a JPEG from Skia, which begins with a JFIF segment that states no resolution.</summary>
    public static void WriteJpeg(ReadOnlySpan<byte> jpeg, PhotoMetadata metadata, Stream output)
    {
        const int UnitAt = 13, JfifEnd = 20;
        const byte Inch = 1;
        Span<byte> start = [.. jpeg[..JfifEnd]];
        if (metadata.Dpi is { } dpi)
        {
            start[UnitAt] = Inch;
            BinaryPrimitives.WriteUInt16BigEndian(start[(UnitAt + 1)..], (ushort)Math.Round(dpi));
            BinaryPrimitives.WriteUInt16BigEndian(start[(UnitAt + 3)..], (ushort)Math.Round(dpi));
        }

        output.Write(start);
        if (metadata.HasCredit)
        {
            byte[] segment = [0xFF, 0xE1, 0, 0, .. "Exif\0\0"u8, .. Exif(metadata).ToByteArray()];
            BinaryPrimitives.WriteUInt16BigEndian(segment.AsSpan(2), (ushort)(segment.Length - 2));
            output.Write(segment);
        }

        output.Write(jpeg[JfifEnd..]);
    }

    /// <summary>Writes a WebP with an EXIF chunk, which needs the extended header.</summary>
    public static void WriteWebP(ReadOnlySpan<byte> webp, Image image, PhotoMetadata metadata, Stream output)
    {
        const int RiffEnd = 12, FlagsAt = 8, ExtendedLength = 18;
        const byte HasExif = 0x08, HasAlpha = 0x10;
        if (!metadata.HasCredit && metadata.Dpi is null)
        {
            output.Write(webp);
            return;
        }

        ReadOnlySpan<byte> chunks = webp[RiffEnd..];
        byte[] extended = [.. "VP8X"u8, 10, 0, 0, 0, 0, 0, 0, 0, .. Little(image.Width - 1)[..3], .. Little(image.Height - 1)[..3]];
        if (chunks.StartsWith("VP8X"u8))
        {
            extended[FlagsAt] = chunks[FlagsAt];
            chunks = chunks[ExtendedLength..];
        }

        extended[FlagsAt] |= image.Channels == Image.Rgba && !image.IsOpaqueRgba() ? (byte)(HasExif | HasAlpha) : HasExif;
        byte[] exif = Exif(metadata).ToByteArray();
        byte[] last = [.. "EXIF"u8, .. Little(exif.Length), .. exif, .. new byte[exif.Length % 2]];
        output.Write([.. "RIFF"u8, .. Little(4 + extended.Length + chunks.Length + last.Length), .. "WEBP"u8, .. extended]);
        output.Write(chunks);
        output.Write(last);
    }

    private static byte[] Little(int number)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteInt32LittleEndian(bytes, number);
        return bytes;
    }
}
