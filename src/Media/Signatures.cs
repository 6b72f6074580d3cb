using System.Buffers.Binary;
using System.Text;

namespace Likewise.Media;

/// <summary>How each type of file begins.</summary>
internal static class Signatures
{
    /// <summary>Enough for the comments and declarations that stand before an SVG's root.</summary>
    public const int Length = 4096;

    public const int TransportPacket = 188;
    public const byte TransportSync = 0x47;

    public static FileType Match(ReadOnlySpan<byte> head) => head switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => FileType.Png,
        [0xFF, 0xD8, 0xFF, ..] => FileType.Jpeg,
        [0x1A, 0x45, 0xDF, 0xA3, ..] => FileType.WebM,
        _ when head.StartsWith("GIF87a"u8) || head.StartsWith("GIF89a"u8) => FileType.Gif,
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => FileType.Tiff,
        _ when head.StartsWith("PK\x03\x04"u8) || head.StartsWith("PK\x05\x06"u8) => FileType.Zip,
        _ when head.StartsWith("8BPS\0"u8) => FileType.Psd,
        [(byte)'P', >= (byte)'1' and <= (byte)'7', (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t', ..] => FileType.Pnm,
        [0x76, 0x2F, 0x31, 0x01, ..] => FileType.Exr,
        [0xFF, 0x0A, ..] or [0, 0, 0, 12, (byte)'J', (byte)'X', (byte)'L', (byte)' ', ..] => FileType.JpegXl,
        [0, 0, 1, 0xBA or 0xB3, ..] => FileType.Mpeg,
        [0x06, 0x0E, 0x2B, 0x34, ..] => FileType.Mxf,
        [0x30, 0x26, 0xB2, 0x75, 0x8E, 0x66, ..] => FileType.Wmv,
        _ when head.StartsWith("FLV\x01"u8) => FileType.Flv,
        _ when head.StartsWith("OggS\0"u8) => FileType.Ogg,
        { Length: < 12 } => FileType.Unknown,
        _ when head.StartsWith("RIFF"u8) && head[8..].StartsWith("WEBP"u8) => FileType.WebP,
        _ when head.StartsWith("RIFF"u8) && head[8..].StartsWith("AVI "u8) => FileType.Avi,
        [(byte)'B', (byte)'M', _, _, _, _, _, _, _, _, _, _, _, _, _, 0, 0, 0, ..] => FileType.Bmp,
        _ when head[4..].StartsWith("ftyp"u8) =>
            OfBrands(head[8..(int)Math.Clamp(BinaryPrimitives.ReadUInt32BigEndian(head), 12, (uint)head.Length)]),

        // Old QuickTime files have no ftyp box.
        _ when head[0] < ' ' && Chunk.Tag(head[4..]) is "moov" or "mdat" or "wide" or "free" or "skip" => FileType.Mp4,
        _ when IsTransportStream(head, 0) || IsTransportStream(head, 4) => FileType.MpegTs,
        _ when IsTga(head) => FileType.Tga,
        _ when IsSvg(head) => FileType.Svg,
        _ => FileType.Unknown,
    };

    private static FileType OfBrands(ReadOnlySpan<byte> brands)
    {
        if (brands.IndexOf("avif"u8) >= 0 || brands.IndexOf("avis"u8) >= 0)
        {
            return FileType.Avif;
        }

        bool isHeic = brands.IndexOf("heic"u8) >= 0 || brands.IndexOf("heix"u8) >= 0 || brands.IndexOf("mif1"u8) >= 0;
        return isHeic ? FileType.Heic : FileType.Mp4;
    }

    private static bool IsTransportStream(ReadOnlySpan<byte> head, int prefix)
    {
        int packets = 0;
        for (int at = prefix; at < head.Length; at += prefix + TransportPacket, packets++)
        {
            if (head[at] != TransportSync)
            {
                return false;
            }
        }

        return packets >= 3;
    }

    // TGA has no signature, so its header must make sense: the palette, the kind of image, the size, the depth and the flags.
    private static bool IsTga(ReadOnlySpan<byte> head) =>
        head is ([_, 1, 1 or 9, ..] or [_, 0 or 1, 2 or 3 or 10 or 11, ..]) and { Length: >= 18 }
        && head[7] is 0 or 15 or 16 or 24 or 32
        && head[12..14] is not [0, 0] && head[14..16] is not [0, 0]
        && head[16] is 1 or 8 or 15 or 16 or 24 or 32
        && head[17] < 0x40;

    private static bool IsSvg(ReadOnlySpan<byte> head)
    {
        Encoding encoding = head switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        ReadOnlySpan<char> text = encoding.GetString(head).AsSpan().TrimStart('\uFEFF').TrimStart();
        return text.StartsWith('<') && !text.Contains("<html", StringComparison.OrdinalIgnoreCase)
            && (text.Contains("<svg", StringComparison.Ordinal) || text.Contains("DOCTYPE svg", StringComparison.Ordinal));
    }
}
