using System.Buffers.Binary;

namespace Likewise.Media;

public enum FileType
{
    Unknown,
    Png,
    Jpeg,
    WebP,
    Gif,
    Bmp,
    Tiff,
    Avif,
    Heic,

    /// <summary>MP4 or MOV.</summary>
    Mp4,

    /// <summary>WebM or any other Matroska file.</summary>
    WebM,
    Avi,
    Zip,
}

/// <summary>Tells what a file is from its first bytes. Names and extensions count for nothing.</summary>
public static class FileTypes
{
    /// <exception cref="MediaException">The file is empty or cannot be opened.</exception>
    public static FileType Of(string path)
    {
        using FileStream file = Open(path);
        return Of(file);
    }

    internal static FileType Of(Stream content)
    {
        Span<byte> head = stackalloc byte[64];
        content.Position = 0;
        head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        content.Position = 0;
        return head.IsEmpty ? throw new MediaException("is empty") : Of(head);
    }

    internal static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            throw new MediaException(error is UnauthorizedAccessException ? "cannot be opened as a file" : "does not exist", error);
        }
    }

    internal static string Name(this FileType type) => type switch
    {
        FileType.WebP or FileType.WebM => type.ToString(),
        FileType.Zip => "zip",
        _ => type.ToString().ToUpperInvariant(),
    };

    internal static MediaException Truncated(this FileType type) => new($"is a truncated {type.Name()} file");

    internal static MediaException Damaged(this FileType type, Exception? inner = null) => new($"is a damaged {type.Name()} file", inner);

    private static FileType Of(ReadOnlySpan<byte> head) => head switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => FileType.Png,
        [0xFF, 0xD8, 0xFF, ..] => FileType.Jpeg,
        [0x1A, 0x45, 0xDF, 0xA3, ..] => FileType.WebM,
        _ when head.StartsWith("GIF87a"u8) || head.StartsWith("GIF89a"u8) => FileType.Gif,
        _ when head.StartsWith("II*\0"u8) || head.StartsWith("MM\0*"u8) => FileType.Tiff,
        _ when head.StartsWith("PK\x03\x04"u8) || head.StartsWith("PK\x05\x06"u8) => FileType.Zip,
        { Length: < 12 } => FileType.Unknown,
        _ when head.StartsWith("RIFF"u8) && head[8..].StartsWith("WEBP"u8) => FileType.WebP,
        _ when head.StartsWith("RIFF"u8) && head[8..].StartsWith("AVI "u8) => FileType.Avi,
        [(byte)'B', (byte)'M', _, _, _, _, _, _, _, _, _, _, _, _, _, 0, 0, 0, ..] => FileType.Bmp,
        _ => OfFirstBox(head),
    };

    // Old QuickTime files have no ftyp box.
    private static FileType OfFirstBox(ReadOnlySpan<byte> head) => Box.Tag(head[4..]) switch
    {
        "ftyp" => OfBrands(head[8..(int)Math.Clamp(BinaryPrimitives.ReadUInt32BigEndian(head), 12, (uint)head.Length)]),
        "moov" or "mdat" or "wide" or "free" or "skip" when head[0] < ' ' => FileType.Mp4,
        _ => FileType.Unknown,
    };

    private static FileType OfBrands(ReadOnlySpan<byte> brands) =>
        brands.IndexOf("avif"u8) >= 0 ? FileType.Avif
        : brands.IndexOf("heic"u8) >= 0 || brands.IndexOf("heix"u8) >= 0 || brands.IndexOf("mif1"u8) >= 0 ? FileType.Heic
        : FileType.Mp4;
}
