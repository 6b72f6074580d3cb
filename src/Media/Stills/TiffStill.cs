using Likewise.Engine.Imaging;

namespace Likewise.Media.Stills;

/// <summary>The first page of a TIFF. ffmpeg decodes it, but heeds neither its orientation, its profile nor premultiplied alpha.</summary>
internal sealed class TiffStill : Still
{
    private const int AssociatedAlpha = 1;
    private const int MaxFieldBytes = 16 << 20;

    private readonly Stream _content;
    private readonly bool _bigEndian;
    private readonly Dictionary<Tag, (int Width, long Count, long At)> _fields = [];
    private readonly byte[] _profile;
    private readonly bool _premultiplied;

    public TiffStill(Stream content)
    {
        _content = content;
        _bigEndian = Bytes(0, 1)[0] == 'M';
        long directory = Number(Bytes(4, 4));
        for (long i = 0, count = Number(Bytes(directory, 2)); i < count; i++)
        {
            long at = directory + 2 + (12 * i);
            ReadOnlySpan<byte> field = Bytes(at, 12);
            int width = Number(field[2..4]) switch { 3 => 2, 4 => 4, _ => 1 };
            long values = Number(field[4..8]);
            _fields[(Tag)Number(field[..2])] = (width, values, width * values <= 4 ? at + 8 : Number(field[8..]));
        }

        StoredSize = new((int)First(Tag.Width), (int)First(Tag.Height));
        Orientation = Orientation.FromExif(First(Tag.Orientation));
        _profile = Bytes(Tag.Profile);
        _premultiplied = First(Tag.ExtraSamples) == AssociatedAlpha;
        if (Numbers(Tag.StripOffsets).Zip(Numbers(Tag.StripSizes)).Any(strip => strip.First + strip.Second > content.Length))
        {
            throw new EndOfStreamException();
        }
    }

    private enum Tag
    {
        Width = 256,
        Height = 257,
        StripOffsets = 273,
        Orientation = 274,
        StripSizes = 279,
        ExtraSamples = 338,
        Profile = 34675,
    }

    protected override void DecodeStored(Image stored, ColorHandling color, CancellationToken cancellation)
    {
        FfmpegStill.Decode(_content, FileType.Tiff, stored, _premultiplied ? "format=gbrap,unpremultiply=inplace=1" : "null", cancellation);
        ColorProfiles.ToSrgb(stored, color == ColorHandling.ToSrgb ? _profile : null);
    }

    private long First(Tag tag) => Numbers(tag).FirstOrDefault();

    private IEnumerable<long> Numbers(Tag tag) =>
        _fields.TryGetValue(tag, out var field) ? Bytes(tag).Chunk(field.Width).Select(bytes => Number(bytes)) : [];

    private byte[] Bytes(Tag tag) =>
        _fields.TryGetValue(tag, out var field) ? Bytes(field.At, (int)Math.Min(field.Width * field.Count, MaxFieldBytes)) : [];

    private byte[] Bytes(long at, int count)
    {
        _content.Position = at + count <= _content.Length ? at : throw new EndOfStreamException();
        byte[] bytes = new byte[count];
        _content.ReadExactly(bytes);
        return bytes;
    }

    private long Number(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[_bigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }
}
