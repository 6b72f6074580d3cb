using System.Globalization;
using System.Text;
using System.Xml;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>An SVG's size, from its root element, and what drawing it will cost, from a count of words. No tree is built.</summary>
internal sealed class SvgHeader
{
    public const string Namespace = "http://www.w3.org/2000/svg";

    private const int MaxCharacters = 32 << 20;

    /// <summary>The long side of a drawing that has a shape but no size.</summary>
    private const double UsualSide = 1024;

    private readonly long _length;
    private readonly long _tags;
    private readonly long _filtered;
    private readonly long _slowEffects;
    private readonly long _pictures;

    public SvgHeader(Stream content)
    {
        if (content.Length > MaxCharacters)
        {
            throw new MediaException($"is an SVG file of {content.Length} bytes; the limit is {MaxCharacters}");
        }

        _length = content.Length;
        (double? width, double? height, double[] box) = Read(content, ReadRoot);
        if (box is [_, _, > 0 and var across, > 0 and var down])
        {
            double scale = (width / across) ?? (height / down) ?? (UsualSide / Math.Max(across, down));
            (width, height) = (width ?? (scale * across), height ?? (scale * down));
        }
        else
        {
            // As in a browser.
            (width, height) = (width ?? 300, height ?? 150);
            MissingViewBox = FormattableString.Invariant($"0 0 {width} {height}");
        }

        Size = new((int)Math.Max(1, Math.Round(width.Value)), (int)Math.Max(1, Math.Round(height.Value)));

        // A word that two blocks share is missed, which an estimate can bear.
        content.Position = 0;
        using var text = new StreamReader(content, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, 1 << 14, leaveOpen: true);
        char[] block = new char[1 << 15];
        while (block.AsSpan(0, text.ReadBlock(block)) is { IsEmpty: false } words)
        {
            _tags += words.Count('<');
            _filtered += words.Count("filter=") + words.Count("filter:") + words.Count("mask=") + words.Count("mask:");
            _slowEffects += words.Count("<feTurbulence") + words.Count("Lighting ")
                + words.Count("<feMorphology") + words.Count("<feConvolve");
            _pictures += words.Count("data:im");
        }
    }

    public Size Size { get; }

    /// <summary>The view box that its size implies, if it states none.</summary>
    public string? MissingViewBox { get; }

    /// <summary>Reads the file from its start. Nothing is fetched for its document type, in which Illustrator names namespaces.</summary>
    public static T Read<T>(Stream content, Func<XmlReader, T> read)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = 1 << 20,
            MaxCharactersInDocument = MaxCharacters,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
        };
        try
        {
            content.Position = 0;
            using var reader = XmlReader.Create(content, settings);
            return read(reader);
        }
        catch (XmlException error)
        {
            throw FileType.Svg.TruncatedOrDamaged(error);
        }
    }

    /// <summary>Every filter is taken to cover the canvas. The child's allowance stops what a style sheet or a copy hides.</summary>
    public ImageHeader CostAt(Size size, MediaLimits limits)
    {
        // Each group with an opacity, a mask or a filter is drawn on a canvas of its own. An embedded picture's size is not known here.
        long bytes = (size.Area * (_filtered > 0 ? 96 : 40)) + (_tags * 1200) + (_length * (_pictures > 0 ? 30 : 60))
            + (_pictures > 0 ? (long)(Math.Min(limits.MaxMegapixels, 25) * 12e6) : 0);
        double seconds = (_tags * 5e-6) + (_length * 2e-7) + (size.Area * (3e-8 + (_filtered * 6e-8) + (_slowEffects * 5e-7)));
        return new(size, bytes, 0.02 + seconds);
    }

    private static (double? Width, double? Height, double[] ViewBox) ReadRoot(XmlReader reader)
    {
        reader.MoveToContent();
        if (reader is not { LocalName: "svg", NamespaceURI: "" or Namespace })
        {
            throw new MediaException("is XML, but not an SVG image");
        }

        string[] box = (reader["viewBox"] ?? "").Split([' ', ',', '\t', '\n'], 5, StringSplitOptions.RemoveEmptyEntries);
        return (Pixels(reader["width"]), Pixels(reader["height"]), Array.ConvertAll(box, Number));
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number : 0;

    /// <summary>Null for a length that is absent or relative.</summary>
    private static double? Pixels(string? attribute)
    {
        string length = (attribute ?? "").Trim();
        string unit = length.Length > 2 && char.IsAsciiLetter(length[^1]) ? length[^2..] : "";
        double pixels = Number(length[..^unit.Length]) * unit switch
        {
            "" or "px" => 1,
            "in" => 96,
            "cm" => 96 / 2.54,
            "mm" => 96 / 25.4,
            "pt" => 96 / 72.0,
            "pc" => 16,
            _ => 0,
        };
        return pixels > 0 ? pixels : null;
    }
}
