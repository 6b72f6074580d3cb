using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using ImageMagick;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>An SVG, drawn on transparency. The renderer gets a copy in which nothing refers to anything outside it.</summary>
internal sealed class SvgStill : Still
{
    private const int MaxCharacters = 32 << 20;
    private const int MaxDepth = 200;

    /// <summary>The long side of a drawing that has a shape but no size.</summary>
    private const double UsualSide = 1024;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg", XLink = "http://www.w3.org/1999/xlink";

    private readonly XElement _root;
    private readonly MediaLimits _limits;
    private readonly long _length;

    public SvgStill(Stream content, MediaLimits limits, Size? size)
    {
        (_root, _limits, _length) = (Parse(content), limits, content.Length);
        double? width = Pixels("width"), height = Pixels("height");
        string viewBox = _root.Attribute("viewBox")?.Value ?? "";
        double[] box = [.. viewBox.Split([' ', ',', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(Number)];
        if (box is [_, _, > 0 and var across, > 0 and var down])
        {
            double scale = (width / across) ?? (height / down) ?? (UsualSide / Math.Max(across, down));
            (width, height) = (width ?? (scale * across), height ?? (scale * down));
        }
        else
        {
            // As in a browser.
            (width, height) = (width ?? 300, height ?? 150);
            _root.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {width} {height}"));
        }

        StoredSize = size ?? new(Side(width.Value), Side(height.Value));

        static int Side(double pixels) => (int)Math.Max(1, Math.Round(pixels));
    }

    public override ImageHeader Header => new(Size, (80 << 20) + (40 * _length) + (Size.Area * 20), 0.1 + (5e-7 * _length) + (Size.Area * 8e-8));

    protected override void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation)
    {
        if (SvgLinks.RemoveOuter(_root))
        {
            options.Warn?.Invoke(new("link_ignored", "refers to other files, which are never opened; embed them in the SVG"));
        }

        SvgLinks.CheckInner(_root, _limits);

        // The renderer knows only the older spelling of a link, and only with this prefix.
        _root.SetAttributeValue(XNamespace.Xmlns + "xlink", XLink.NamespaceName);
        foreach (XAttribute link in _root.Descendants().Attributes("href").ToList())
        {
            link.Parent!.SetAttributeValue(XLink + "href", link.Value);
        }

        // Sizes in a style would override those in attributes.
        _root.SetAttributeValue("style", $"{(string?)_root.Attribute("style")};width:{stored.Width}px;height:{stored.Height}px");
        _root.SetAttributeValue("width", stored.Width);
        _root.SetAttributeValue("height", stored.Height);
        byte[] drawing = Encoding.UTF8.GetBytes(_root.ToString(SaveOptions.DisableFormatting));
        using MagickImage image = MagickLibrary.NewImage();
        var settings = new MagickReadSettings { Format = MagickFormat.Rsvg, BackgroundColor = MagickColors.Transparent };
        MagickLibrary.Run(image, FileType.Svg, () => image.Read(drawing, settings), cancellation);
        MagickLibrary.CopyPixels(image, FileType.Svg, stored);
    }

    // Illustrator names its namespaces by entities, so a document type is read; without a resolver, nothing is fetched for it.
    private static XElement Parse(Stream content)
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
            RefuseExcess(content, settings);
            content.Position = 0;
            using var reader = XmlReader.Create(content, settings);
            XElement root = XDocument.Load(reader).Root!;
            foreach (XElement element in root.DescendantsAndSelf().Where(element => element.Name.Namespace == XNamespace.None))
            {
                element.Attribute("xmlns")?.Remove();
                element.Name = Svg + element.Name.LocalName;
            }

            return root.Name == Svg + "svg" ? root : throw new MediaException("is XML, but not an SVG image");
        }
        catch (XmlException error)
        {
            throw FileType.Svg.TruncatedOrDamaged(error);
        }
    }

    private static void RefuseExcess(Stream content, XmlReaderSettings settings)
    {
        if (content.Length > MaxCharacters)
        {
            throw new MediaException($"is an SVG file of {content.Length} bytes; the limit is {MaxCharacters}");
        }

        using var reader = XmlReader.Create(content, settings);
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                throw new MediaException($"is an SVG file whose elements nest more than {MaxDepth} deep");
            }
        }
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number : 0;

    /// <summary>Null for a length that is absent or relative.</summary>
    private double? Pixels(string attribute)
    {
        string length = ((string?)_root.Attribute(attribute) ?? "").Trim();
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
