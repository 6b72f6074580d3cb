using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

/// <summary>What the boxes of a HEIC or AVIF file say of its primary image (ISO 23008-12).</summary>
internal sealed class HeifHeader
{
    public HeifHeader(Stream file)
    {
        Box meta = Box.InFile(file).ToList().Find(box => box.Type == "meta");
        List<Box> boxes = [.. meta.Children(file, skip: 4)];
        List<Box> tables = [.. boxes.Find(box => box.Type == "iprp").Children(file)];
        List<Box> properties = [.. tables.Find(box => box.Type == "ipco").Children(file)];
        byte[] primary = boxes.Find(box => box.Type == "pitm").Read(file);
        long item = Number(primary, 4, Number(primary, 0, 1) == 0 ? 2 : 4);
        IsPlain = !properties.Any(box => box.Type == "auxC");
        bool coded = false;
        foreach (int index in PropertiesOf(item, tables.Find(box => box.Type == "ipma").Read(file)).Where(i =>
            i >= 0 && i < properties.Count))
        {
            coded |= properties[index].Type == "av1C";
            Apply(properties[index].Type, properties[index].Read(file));
        }

        IsPlain &= coded;
    }

    /// <summary>The size once cropped and turned.</summary>
    public Size Size { get; private set; }

    /// <summary>The size before cropping, which is what a decoder allocates.</summary>
    public Size CodedSize { get; private set; }

    /// <summary>Whether it is a single AV1 picture: no tiles, alpha, crop or turn.</summary>
    public bool IsPlain { get; private set; }

    public byte[]? Profile { get; private set; }

    private static IEnumerable<int> PropertiesOf(long item, byte[] table)
    {
        int idWidth = Number(table, 0, 1) == 0 ? 2 : 4, indexWidth = 1 + (int)(Number(table, 3, 1) & 1);
        for (int at = 8; at < table.Length;)
        {
            bool wanted = Number(table, at, idWidth) == item;
            long count = Number(table, at + idWidth, 1);
            for (at += idWidth + 1; count-- > 0; at += indexWidth)
            {
                if (wanted)
                {
                    // The top bit marks an essential property, and indices count from 1.
                    yield return (int)(Number(table, at, indexWidth) & ((1 << ((8 * indexWidth) - 1)) - 1)) - 1;
                }
            }
        }
    }

    private static long Number(byte[] bytes, int at, int width) =>
        at + width <= bytes.Length ? bytes[at..(at + width)].Aggregate(0L, (value, next) =>
            (value << 8) | next) : throw new EndOfStreamException();

    private static int Fraction(byte[] bytes, int at) =>
        (int)Math.Round((double)Number(bytes, at, 4) / Math.Max(1, Number(bytes, at + 4, 4)));

    private void Apply(string property, byte[] content)
    {
        IsPlain &= property is not ("clap" or "irot" or "imir");
        switch (property)
        {
            case "ispe":
                Size = CodedSize = new((int)Number(content, 4, 4), (int)Number(content, 8, 4));
                break;
            case "clap":
                Size = new(Fraction(content, 0), Fraction(content, 8));
                break;
            case "irot" when Number(content, 0, 1) % 2 == 1:
                Size = new(Size.Height, Size.Width);
                break;
            case "colr" when content.Length > 4 && Box.Tag(content) is "prof" or "rICC":
                Profile = content[4..];
                break;
        }
    }
}
