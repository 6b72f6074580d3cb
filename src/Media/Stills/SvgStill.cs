using System.Text;
using System.Xml;
using System.Xml.Linq;
using ImageMagick;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Stills;

/// <summary>An SVG, drawn on transparency. The renderer gets a copy in which nothing refers to anything outside it.</summary>
internal sealed class SvgStill : Still
{
    private const int MaxDepth = 200;

    private readonly Stream _content;
    private readonly MediaLimits _limits;
    private readonly SvgHeader _header;

    public SvgStill(Stream content, MediaLimits limits, Size? size)
    {
        (_content, _limits, _header) = (content, limits, new(content));
        StoredSize = size ?? _header.Size;
    }

    public override ImageHeader Header => _header.CostAt(Size, _limits);

    protected override void DecodeStored(Image stored, DecodeOptions options, CancellationToken cancellation)
    {
        byte[] drawing = SafeCopy(options.Warn);
        using MagickImage image = MagickLibrary.NewImage();
        var settings = new MagickReadSettings { Format = MagickFormat.Rsvg, BackgroundColor = MagickColors.Transparent };

        // An embedded photo is longer than the 10 MB that the parser otherwise allows an attribute.
        settings.SetDefine(MagickFormat.Svg, "parse-huge", true);
        MagickLibrary.Run(image, FileType.Svg, () => image.Read(drawing, settings));
        MagickLibrary.CopyPixels(image, FileType.Svg, stored);
    }

    private static bool NestsTooDeep(XmlReader reader)
    {
        while (reader.Read())
        {
            if (reader.Depth > MaxDepth)
            {
                return true;
            }
        }

        return false;
    }

    private byte[] SafeCopy(Action<MediaWarning>? warn)
    {
        XElement root = Parse();
        if (SvgLinks.RemoveOuter(root))
        {
            warn?.Invoke(new("link_ignored", "refers to other files, which are never opened; embed them in the SVG"));
        }

        SvgLinks.CheckInner(root, _limits);

        // The renderer knows only the older spelling of a link, and only with this prefix.
        XNamespace xlink = "http://www.w3.org/1999/xlink";
        root.SetAttributeValue(XNamespace.Xmlns + "xlink", xlink.NamespaceName);
        foreach (XAttribute link in root.Descendants().Attributes("href").ToList())
        {
            link.Parent!.SetAttributeValue(xlink + "href", link.Value);
            link.Remove();
        }

        if (_header.MissingViewBox is { } viewBox)
        {
            root.SetAttributeValue("viewBox", viewBox);
        }

        // Sizes in a style would override those in attributes.
        root.SetAttributeValue("style", $"{(string?)root.Attribute("style")};width:{Size.Width}px;height:{Size.Height}px");
        root.SetAttributeValue("width", Size.Width);
        root.SetAttributeValue("height", Size.Height);
        return Encoding.UTF8.GetBytes(root.ToString(SaveOptions.DisableFormatting));
    }

    private XElement Parse()
    {
        if (SvgHeader.Read(_content, NestsTooDeep))
        {
            throw new MediaException($"is an SVG file whose elements nest more than {MaxDepth} deep");
        }

        XElement root = SvgHeader.Read(_content, XDocument.Load).Root!;
        foreach (XElement element in root.DescendantsAndSelf().Where(element => element.Name.Namespace == XNamespace.None))
        {
            element.Attribute("xmlns")?.Remove();
            element.Name = XName.Get(element.Name.LocalName, SvgHeader.Namespace);
        }

        return root;
    }
}
