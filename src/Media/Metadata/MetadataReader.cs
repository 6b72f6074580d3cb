using System.Buffers.Binary;
using System.Text;
using MetadataExtractor;
using MetadataExtractor.Formats.Exif;
using MetadataExtractor.Formats.Iptc;
using MetadataExtractor.Formats.Jfif;
using MetadataExtractor.Formats.Jpeg;
using MetadataExtractor.Formats.Photoshop;
using MetadataExtractor.Formats.Xmp;
using MetadataExtractor.IO;
using Directory = MetadataExtractor.Directory;

namespace Likewise.Media.Metadata;

/// <summary>Finds a still's credit and resolution in EXIF, XMP, IPTC or its format's own fields.</summary>
public static class MetadataReader
{
    private const int MostCharacters = 2000, MostPngBytes = 8 << 20, ChunkOverhead = 1000;
    private const double CentimetersPerInch = 2.54;

    /// <summary>A file whose metadata is damaged has none, since its pixels may still be good.</summary>
    public static PhotoMetadata Read(Stream content)
    {
        FileType type = FileTypes.Of(content);
        content.Position = 0;
        try
        {
            return type switch
            {
                FileType.Png => OfPng(content),
                FileType.Jpeg => OfJpeg(content),
                FileType.WebP or FileType.Tiff or FileType.Heic or FileType.Avif or FileType.Psd =>
                    Of(ImageMetadataReader.ReadMetadata(content)),
                _ => PhotoMetadata.None,
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library names no kinds of fault, and throws several of the runtime's.
            return PhotoMetadata.None;
        }
    }

    // Loading a reader takes longer than reading, so each is made only for a segment that needs it.
    private static PhotoMetadata OfJpeg(Stream jpeg)
    {
        List<Directory> directories = [];
        foreach (JpegSegment segment in JpegSegmentReader.ReadSegments(new SequentialStreamReader(jpeg)))
        {
            IJpegSegmentMetadataReader? reader = segment.Type switch
            {
                JpegSegmentType.App0 => new JfifReader(),
                JpegSegmentType.App1 when segment.Bytes.AsSpan().StartsWith("Exif"u8) => new ExifReader(),
                JpegSegmentType.App1 => new XmpReader(),
                JpegSegmentType.AppD => new PhotoshopReader(),
                _ => null,
            };
            directories.AddRange(reader?.ReadJpegSegments([segment]) ?? []);
        }

        return Of(directories);
    }

    // The library would inflate a PNG's compressed texts without limit, so it is given only the plain ones.
    private static PhotoMetadata OfPng(Stream png)
    {
        List<Directory> directories = [];
        Dictionary<string, string> texts = [];
        double? dpi = null;
        long unread = MostPngBytes;
        foreach (Chunk chunk in Chunk.AllInPng(png))
        {
            if (chunk.Type is not ("pHYs" or "eXIf" or "tEXt" or "iTXt") || chunk.End - chunk.Start > unread)
            {
                continue;
            }

            byte[] content = chunk.Read(png);
            unread -= content.Length + ChunkOverhead;
            switch (chunk.Type)
            {
                case "pHYs" when content is [_, _, _, _, _, _, _, _, 1]:
                    dpi = Math.Round(BinaryPrimitives.ReadUInt32BigEndian(content) * CentimetersPerInch / 100, 1);
                    break;
                case "eXIf":
                    directories.AddRange(new ExifReader().Extract(new ByteArrayReader(content), exifStartOffset: 0));
                    break;
                case "tEXt" when Encoding.Latin1.GetString(content).Split('\0') is [var keyword, var text]:
                    texts[keyword] = text;
                    break;
                case "iTXt" when Encoding.UTF8.GetString(content).Split('\0') is [var keyword, "", "", _, _, var text]:
                    texts[keyword] = text;
                    break;
            }
        }

        if (texts.TryGetValue("XML:com.adobe.xmp", out string? xmp))
        {
            directories.Add(new XmpReader().Extract(Encoding.UTF8.GetBytes(xmp)));
        }

        PhotoMetadata found = directories.Count > 0 ? Of(directories) : PhotoMetadata.None;
        return found with
        {
            Copyright = First(texts.GetValueOrDefault("Copyright"), found.Copyright),
            Author = First(texts.GetValueOrDefault("Author"), found.Author),
            Dpi = Plausible(dpi) ?? found.Dpi,
        };
    }

    private static PhotoMetadata Of(IReadOnlyList<Directory> directories)
    {
        ExifIfd0Directory? exif = directories.OfType<ExifIfd0Directory>().FirstOrDefault();
        IptcDirectory? iptc = directories.OfType<IptcDirectory>().FirstOrDefault();
        IDictionary<string, string>? xmp = directories.OfType<XmpDirectory>().FirstOrDefault()?.GetXmpProperties();
        JfifDirectory? jfif = directories.OfType<JfifDirectory>().FirstOrDefault();

        // EXIF counts its units from 1 and JFIF from 0, and the inch is EXIF's default.
        double? dpi = Dpi(exif, ExifDirectoryBase.TagXResolution, (Number(exif, ExifDirectoryBase.TagResolutionUnit) ?? 2) - 1)
            ?? Dpi(jfif, JfifDirectory.TagResX, Number(jfif, JfifDirectory.TagUnits));
        return new(
            First(Property("dc:rights[1]"), Text(exif, ExifDirectoryBase.TagCopyright), iptc?.GetString(IptcDirectory.TagCopyrightNotice)),
            First(Property("dc:creator[1]"), Text(exif, ExifDirectoryBase.TagArtist), iptc?.GetString(IptcDirectory.TagByLine)),
            dpi)
        {
            IsFromCamera = exif?.ContainsTag(ExifDirectoryBase.TagModel) == true,
        };

        string? Property(string name) => xmp is not null && xmp.TryGetValue(name, out string? value) ? value : null;
    }

    /// <summary>EXIF's text is meant to be ASCII. People's is UTF-8, or else Latin-1.</summary>
    private static string? Text(Directory? exif, int tag)
    {
        if (exif?.GetObject(tag) is not StringValue { Bytes: var bytes })
        {
            return null;
        }

        return (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    private static double? Number(Directory? directory, int tag) =>
        directory is not null && directory.TryGetDouble(tag, out double value) ? value : null;

    private static double? Dpi(Directory? directory, int tag, double? unit) => unit switch
    {
        1 => Plausible(Number(directory, tag)),
        2 => Plausible(Number(directory, tag) * CentimetersPerInch),
        _ => null,
    };

    private static double? Plausible(double? dpi) => dpi is > 1 and <= ushort.MaxValue ? dpi : null;

    /// <summary>The first that says anything, as one line.</summary>
    private static string? First(params string?[] texts) => texts.OfType<string>().Select(AsLine).FirstOrDefault(text => text.Length > 0);

    private static string AsLine(string text) => new string(Array.ConvertAll(
        text.ToCharArray(0, Math.Min(text.Length, MostCharacters)), letter => char.IsControl(letter) ? ' ' : letter)).Trim();
}
