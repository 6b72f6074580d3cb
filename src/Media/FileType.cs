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

    /// <summary>PSD or PSB.</summary>
    Psd,

    /// <summary>PPM, PGM, PBM or PAM.</summary>
    Pnm,
    Tga,
    Exr,
    JpegXl,
    Svg,

    /// <summary>An MPEG transport stream: TS, MTS or M2TS.</summary>
    MpegTs,

    /// <summary>An MPEG program stream, such as MPG or VOB, or bare MPEG video.</summary>
    Mpeg,
    Mxf,

    /// <summary>WMV or any other ASF file.</summary>
    Wmv,
    Flv,
    Ogg,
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

    /// <summary>The media type to serve such a file as. An SVG gets none of its own, since a browser would run its scripts.</summary>
    public static string ContentType(this FileType type) => type switch
    {
        FileType.Unknown or FileType.Svg => "application/octet-stream",
        FileType.Zip => "application/zip",
        FileType.Psd => "image/vnd.adobe.photoshop",
        FileType.Pnm => "image/x-portable-anymap",
        FileType.Tga => "image/x-tga",
        FileType.Exr => "image/x-exr",
        FileType.JpegXl => "image/jxl",
        FileType.Avi => "video/x-msvideo",
        FileType.MpegTs => "video/mp2t",
        FileType.Mxf => "application/mxf",
        FileType.Wmv => "video/x-ms-wmv",
        FileType.Flv => "video/x-flv",
        _ => $"{(type.IsVideo() ? "video" : "image")}/{type.ToString().ToLowerInvariant()}",
    };

    /// <summary>The media type of a file that Likewise wrote, and so named truly.</summary>
    public static string ContentTypeOfOutput(string name) => Path.GetExtension(name) switch
    {
        ".mov" => "video/quicktime",
        ".ttf" => "font/ttf",
        ".woff2" => "font/woff2",
        ".json" => "application/json",
        ".txt" => "text/plain; charset=utf-8",
        var extension => ContentType(
            Enum.TryParse(typeof(FileType), extension.TrimStart('.'), ignoreCase: true, out object? type) ? (FileType)type : default),
    };

    /// <summary>The type of a seekable stream, which is left at its start.</summary>
    /// <exception cref="MediaException">The stream is empty.</exception>
    public static FileType Of(Stream content)
    {
        Span<byte> head = stackalloc byte[Signatures.Length];
        content.Position = 0;
        head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        content.Position = 0;
        if (head.IsEmpty)
        {
            throw new MediaException("is empty");
        }

        return Signatures.Match(head);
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
        FileType.WebP or FileType.WebM or FileType.Ogg => type.ToString(),
        FileType.Zip => "zip",
        FileType.Pnm => "PPM",
        FileType.JpegXl => "JPEG XL",
        FileType.MpegTs => "MPEG-TS",
        _ => type.ToString().ToUpperInvariant(),
    };

    /// <summary>Whether it is a container for video, as opposed to a picture format that may be animated.</summary>
    public static bool IsVideo(this FileType type) => type is FileType.Mp4 or FileType.WebM or FileType.Avi
        or FileType.MpegTs or FileType.Mpeg or FileType.Mxf or FileType.Wmv or FileType.Flv or FileType.Ogg;

    internal static MediaException Truncated(this FileType type) => new($"is a truncated {type.Name()} file");

    internal static MediaException Damaged(this FileType type, Exception? inner = null) => new($"is a damaged {type.Name()} file", inner);

    /// <summary>For a decoder's failure that does not say which of the two it met.</summary>
    internal static MediaException TruncatedOrDamaged(this FileType type, Exception? inner = null) =>
        new($"is a truncated or damaged {type.Name()} file", inner);
}
