using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Likewise.Media.Stills;

/// <summary>What an SVG refers to. Nothing outside it may be opened, and nothing inside it may cost without bound.</summary>
internal static partial class SvgLinks
{
    private const int MaxDrawn = 500_000;
    private const int MaxDepth = 400;

    /// <summary>Tells whether there was any outer link that would have been drawn.</summary>
    public static bool RemoveOuter(XElement root)
    {
        bool found = false;
        foreach (XElement element in root.DescendantsAndSelf().ToList())
        {
            foreach (XAttribute attribute in element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration).ToList())
            {
                if (attribute.Name.LocalName != "href")
                {
                    attribute.Value = WithoutLinks(attribute.Value);
                }
                else if (!InnerLink().IsMatch(attribute.Value))
                {
                    found |= element.Name.LocalName != "a";
                    attribute.Remove();
                }
            }

            if (element.Name.LocalName == "style")
            {
                element.Value = WithoutLinks(element.Value);
            }
            else if (element.Name.LocalName == "include")
            {
                element.Remove();
            }
        }

        return found;

        // An escape could spell a link in a way that the pattern does not know.
        string WithoutLinks(string css) => OuterCssLink().Replace(css.Replace("\\", ""), link =>
        {
            found = true;
            return link.Value[0] == '@' ? " " : "none";
        });
    }

    /// <summary>Holds embedded pictures to the limits, and refuses parts that repeat each other into millions.</summary>
    public static void CheckInner(XElement root, MediaLimits limits)
    {
        foreach (XAttribute link in root.Descendants().Attributes()
            .Where(link => link.Name.LocalName == "href" && !link.Value.TrimStart().StartsWith('#')))
        {
            byte[] content = new byte[link.Value.Length];
            string encoded = Uri.UnescapeDataString(link.Value[(link.Value.IndexOf(',') + 1)..]);
            if (!Convert.TryFromBase64String(encoded, content, out int length))
            {
                throw FileType.Svg.Damaged();
            }

            using var picture = Still.OpenUnconfined(new MemoryStream(content, 0, length), limits);
        }

        ILookup<string?, XElement> byId = root.DescendantsAndSelf().ToLookup(element => (string?)element.Attribute("id"));
        ILookup<string, string> rules = root.Descendants().Where(element => element.Name.LocalName == "style")
            .SelectMany(sheet => sheet.Value.Split('}')).Select(rule => rule.Split('{', 2))
            .Where(rule => rule.Length == 2)
            .SelectMany(rule => Selector().Matches(rule[0]).Select(name => (Name: name.Value, Body: rule[1])))
            .ToLookup(rule => rule.Name, rule => rule.Body);
        var counts = new Dictionary<XElement, long>();
        Drawn(root, 0);

        long Drawn(XElement element, int depth)
        {
            // A part that is being counted is not drawn within itself.
            if (!counts.TryAdd(element, 0))
            {
                return counts[element];
            }

            string[] classes = element.Attribute("class")?.Value.Split(' ') ?? [];
            string[] names = ["*", element.Name.LocalName, element.Attribute("id")?.Value ?? "", .. classes];
            long count = 1;
            foreach (XElement part in element.Attributes()
                .Select(attribute => attribute.Name.LocalName == "href" ? $"url({attribute.Value})" : attribute.Value)
                .Concat(names.SelectMany(name => rules[name]))
                .SelectMany(text => InnerCssLink().Matches(text)).SelectMany(link => byId[link.Groups[1].Value])
                .Concat(element.Elements()))
            {
                if (depth > MaxDepth || (count += Drawn(part, depth + 1)) > MaxDrawn)
                {
                    throw new MediaException($"is an SVG file that draws more than {MaxDrawn} parts, or parts within parts without end");
                }
            }

            return counts[element] = count;
        }
    }

    /// <summary>A part of the same file, or embedded pixels. An embedded SVG could have links of its own.</summary>
    [GeneratedRegex(@"^\s*(#|data:(image|img)/(png|jpe?g|gif|webp)[;,])", RegexOptions.IgnoreCase)]
    private static partial Regex InnerLink();

    [GeneratedRegex("""@import(?:[^;"'(]|"[^"]*"|'[^']*'|\([^)]*\))*;?|url\((?!\s*["']?#)[^)]*\)?""", RegexOptions.IgnoreCase)]
    private static partial Regex OuterCssLink();

    [GeneratedRegex("""url\(\s*["']?#([^"')\s]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex InnerCssLink();

    /// <summary>An element's name, class or id.</summary>
    [GeneratedRegex(@"[\w-]+|\*")]
    private static partial Regex Selector();
}
