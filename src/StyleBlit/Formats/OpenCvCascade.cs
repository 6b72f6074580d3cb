using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Likewise.StyleBlit;

/// <summary>Reads OpenCV's XML for upright Haar cascades whose trees have one or two nodes.</summary>
internal static class OpenCvCascade
{
    public static HaarCascade Read(Stream stream)
    {
        XElement root = Child(Load(stream), "cascade");
        int side = Whole(Numbers(root, "width", 1)[0], HaarCascade.MaxSide);
        if (Child(root, "featureType").Value.Trim() != "HAAR" || Numbers(root, "height", 1)[0] != side)
        {
            throw Unusable("it is not a Haar cascade with a square window");
        }

        HaarRectangle[][] features = [.. Child(root, "features").Elements().Select(ReadFeature)];
        var (stages, nodes) = (new List<HaarStage>(), new List<HaarNode>());
        foreach (XElement stage in Child(root, "stages").Elements())
        {
            int before = nodes.Count;
            nodes.AddRange(Child(stage, "weakClassifiers").Elements().SelectMany(tree => ReadTree(tree, features)));
            stages.Add(new(nodes.Count - before, Numbers(stage, "stageThreshold", 1)[0]));
        }

        var cascade = new HaarCascade(side, [.. stages], [.. nodes]);
        return cascade.Fault() is { } fault ? throw Unusable(fault) : cascade;
    }

    private static XElement Load(Stream stream)
    {
        try
        {
            using var reader = XmlReader.Create(
                stream, new() { DtdProcessing = DtdProcessing.Prohibit, MaxCharactersInDocument = 16 << 20 });
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw Unusable($"it is not well-formed XML at line {error.LineNumber}");
        }
    }

    private static HaarRectangle[] ReadFeature(XElement feature)
    {
        XElement[] rectangles = [.. Child(feature, "rects").Elements()];
        return rectangles.Length is < 1 or > 3 || feature.Element("tilted")?.Value.Trim() is not (null or "0")
            ? throw Unusable("a feature is tilted, or has over three rectangles")
            : [.. rectangles.Select(ReadRectangle), default, default];
    }

    private static HaarRectangle ReadRectangle(XElement rectangle) =>
        Numbers(rectangle) is [var x, var y, var width, var height, var weight]
            ? new((byte)Whole(x, 255), (byte)Whole(y, 255), (byte)Whole(width, 255), (byte)Whole(height, 255), weight)
            : throw Unusable("a rectangle does not have five numbers");

    private static IEnumerable<HaarNode> ReadTree(XElement tree, HaarRectangle[][] features)
    {
        float[] nodes = Numbers(Child(tree, "internalNodes")), leaves = Numbers(tree, "leafValues", (nodes.Length / 4) + 1);
        if (nodes.Length is not (4 or 8) || (nodes.Length == 8 && (nodes[0] == 1) == (nodes[1] == 1)))
        {
            throw Unusable("a tree does not have one or two nodes");
        }

        // A node is its two branches, a feature and a threshold. A branch names a later node, or a leaf by its negative.
        for (int at = 0; at < nodes.Length; at += 4)
        {
            float Branch(float name) => name == 1 && at + 4 < nodes.Length ? float.NaN : leaves[Whole(-name, leaves.Length - 1)];
            HaarRectangle[] feature = features[Whole(nodes[at + 2], features.Length - 1)];
            yield return new(feature[0], feature[1], feature[2], nodes[at + 3], Branch(nodes[at]), Branch(nodes[at + 1]));
        }
    }

    private static XElement Child(XElement parent, string name) => parent.Element(name) ?? throw Unusable($"it has no <{name}>");

    private static float[] Numbers(XElement parent, string name, int count) =>
        Numbers(Child(parent, name)) is var numbers
            && numbers.Length == count ? numbers : throw Unusable($"<{name}> needs {count} numbers");

    private static float[] Numbers(XElement element) =>
    [
        .. element.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(text =>
            float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
                ? value
                : throw Unusable("it has text in place of a number")),
    ];

    private static int Whole(float value, int highest) => value >= 0 && value <= highest
        ? (int)value
        : throw Unusable("a size or an index is out of range");

    private static InvalidDataException Unusable(string cause) => new($"The OpenCV cascade cannot be used: {cause}.");
}
