namespace Likewise.Media.Stills;

internal enum TiffTag
{
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    StripOffsets = 273,
    Orientation = 274,
    RowsPerStrip = 278,
    StripSizes = 279,
    PlanarConfiguration = 284,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileSizes = 325,
    ExtraSamples = 338,
    JpegTables = 347,
    Profile = 34675,
}

/// <summary>The fields of a TIFF's first page. Reading past the file's end throws <see cref="EndOfStreamException"/>.</summary>
internal sealed class TiffDirectory
{
    private const int EntryBytes = 12;
    private const int ShortType = 3;
    private const int LongType = 4;
    private const int MaxFieldBytes = 16 << 20;

    private readonly Stream _content;
    private readonly bool _bigEndian;
    private readonly SortedDictionary<TiffTag, Field> _fields = [];

    public TiffDirectory(Stream content)
    {
        _content = content;
        _bigEndian = Bytes(0, 1)[0] == 'M';
        long directory = Number(Bytes(4, 4));
        for (long i = 0, count = Number(Bytes(directory, 2)); i < count; i++)
        {
            long at = directory + 2 + (EntryBytes * i);
            byte[] entry = Bytes(at, EntryBytes);
            int width = Number(entry.AsSpan(2, 2)) switch { ShortType => 2, LongType => 4, 5 or 10 or 12 => 8, _ => 1 };
            long length = width * Number(entry.AsSpan(4, 4)), start = length <= 4 ? at + 8 : Number(entry.AsSpan(8));
            _fields[(TiffTag)Number(entry.AsSpan(0, 2))] =
                start + length <= content.Length ? new(entry, width, start, length) : throw new EndOfStreamException();
        }
    }

    /// <summary>A field's first value, or 0 without it.</summary>
    public int this[TiffTag tag] => (int)Math.Min(Numbers(tag).FirstOrDefault(), int.MaxValue);

    public IEnumerable<long> Numbers(TiffTag tag) =>
        _fields.TryGetValue(tag, out Field? field) ? Bytes(tag).Chunk(field.Width).Select(bytes => Number(bytes)) : [];

    public byte[] Bytes(TiffTag tag) =>
        _fields.TryGetValue(tag, out Field? field) ? Bytes(field.Start, Math.Min(field.Length, MaxFieldBytes)) : [];

    public byte[] Bytes(long at, long count)
    {
        _content.Position = at + count <= _content.Length && count <= Array.MaxLength ? at : throw new EndOfStreamException();
        byte[] bytes = new byte[count];
        _content.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Copies the file with a new directory, in which its tiles are the strips of one tall picture.</summary>
    public void WriteTilesAsStrips(Stream copy, int tiles)
    {
        var entries = new SortedDictionary<TiffTag, byte[]>(
            _fields.Where(field => field.Key is < TiffTag.TileWidth or > TiffTag.TileSizes).ToDictionary(field =>
                field.Key, field => field.Value.Entry[2..]))
        {
            [TiffTag.Width] = OneLong(this[TiffTag.TileWidth]),
            [TiffTag.Height] = OneLong(this[TiffTag.TileHeight] * tiles),
            [TiffTag.RowsPerStrip] = OneLong(this[TiffTag.TileHeight]),
            [TiffTag.StripOffsets] = _fields[TiffTag.TileOffsets].Entry[2..],
            [TiffTag.StripSizes] = _fields[TiffTag.TileSizes].Entry[2..],
        };
        _content.Position = 0;
        _content.CopyTo(copy);
        copy.Write(
            [.. Encode(entries.Count, 2), .. entries.SelectMany(entry => Encode((long)entry.Key, 2).Concat(entry.Value)), .. Encode(0, 4)]);
        copy.Position = 4;
        copy.Write([.. Encode(_content.Length, 4)]);

        byte[] OneLong(long value) => [.. Encode(LongType, 2), .. Encode(1, 4), .. Encode(value, 4)];
    }

    private IEnumerable<byte> Encode(long value, int width) =>
        Enumerable.Range(0, width).Select(i => (byte)(value >> (8 * (_bigEndian ? width - 1 - i : i))));

    private long Number(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[_bigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    private sealed record Field(byte[] Entry, int Width, long Start, long Length);
}
