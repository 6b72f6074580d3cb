namespace Likewise.Media.Fonts;

/// <summary>
/// Rebuilds the tables glyf and loca from the separate streams of WOFF2, section 5.1. Hints are dropped, as none is used.
/// </summary>
internal sealed class Woff2Outlines : IDisposable
{
    private const int BoxLength = 8;

    private readonly FontWriter _glyphs = new();
    private readonly FontReader _pointCounts, _flags, _steps, _components;

    public Woff2Outlines(byte[] transformed)
    {
        var table = new FontReader(transformed);
        table.Bytes(4);
        int count = table.UInt16();
        table.Bytes(2);
        var lengths = new FontReader(table.Bytes(7 * 4));
        FontReader NextStream() => new(table.Bytes(lengths.Int32()));
        FontReader contourCounts = NextStream();
        (_pointCounts, _flags, _steps, _components) = (NextStream(), NextStream(), NextStream(), NextStream());
        FontReader boxes = NextStream();
        ArraySegment<byte> hasBox = boxes.Bytes(4 * ((count + 31) / 32));

        var locations = new FontWriter();
        locations.Int32(0);
        for (int glyph = 0; glyph < count; glyph++)
        {
            int contours = (short)contourCounts.UInt16(), start = (int)_glyphs.Length;
            if (contours != 0)
            {
                _glyphs.Int16(contours);
                if (contours > 0)
                {
                    WriteSimple(contours);
                }
                else
                {
                    WriteComposite();
                }

                if ((hasBox[glyph / 8] & (0x80 >> (glyph % 8))) != 0)
                {
                    boxes.Bytes(BoxLength).CopyTo(_glyphs.GetBuffer(), start + 2);
                }

                _glyphs.Align();
            }

            LeftEdges.Add(contours == 0 ? 0 : new FontReader(new(_glyphs.GetBuffer(), start + 2, 2)).UInt16());
            locations.Int32((int)_glyphs.Length);
        }

        (Glyphs, Locations) = (_glyphs.ToArray(), locations.ToArray());
    }

    public byte[] Glyphs { get; }

    public byte[] Locations { get; }

    public List<int> LeftEdges { get; } = [];

    public void Dispose() => _glyphs.Dispose();

    private void WriteSimple(int contours)
    {
        int[] ends = new int[contours];
        for (int i = 0, points = 0; i < contours; i++)
        {
            points += _pointCounts.Count();
            if (points > ushort.MaxValue)
            {
                throw new InvalidDataException();
            }

            ends[i] = points - 1;
        }

        ArraySegment<byte> flags = _flags.Bytes(ends[^1] + 1);
        int[] across = new int[flags.Count], down = new int[flags.Count];
        int[] box = [int.MaxValue, int.MaxValue, int.MinValue, int.MinValue];
        for (int i = 0, x = 0, y = 0; i < flags.Count; i++)
        {
            (across[i], down[i]) = Step(flags[i] & 0x7F);
            (x, y) = (x + across[i], y + down[i]);
            (box[0], box[1], box[2], box[3]) = (Math.Min(box[0], x), Math.Min(box[1], y), Math.Max(box[2], x), Math.Max(box[3], y));
        }

        _steps.Count();
        _glyphs.Int16([.. box, .. ends, 0]);

        // Every step is written in full, so a flag says only whether its point is on the curve.
        _glyphs.Write([.. flags.Select(flag => (byte)(flag < 0x80 ? 1 : 0))]);
        _glyphs.Int16([.. across, .. down]);
    }

    // The table of section 5.2. The low two bits are the signs, except where a step is along one axis.
    private (int X, int Y) Step(int kind)
    {
        int first = _steps.Byte(), second = kind >= 84 ? _steps.Byte() : 0;
        var (x, y) = kind switch
        {
            < 10 => (0, (kind / 2 * 256) + first),
            < 20 => (((kind - 10) / 2 * 256) + first, 0),
            < 84 => (1 + ((kind - 20) / 16 * 16) + (first >> 4), 1 + ((kind - 20) % 16 / 4 * 16) + (first & 15)),
            < 120 => (1 + ((kind - 84) / 12 * 256) + first, 1 + ((kind - 84) % 12 / 4 * 256) + second),
            < 124 => ((first << 4) | (second >> 4), ((second & 15) << 8) | _steps.Byte()),
            _ => ((first << 8) | second, _steps.UInt16()),
        };
        return ((kind & 1) != 0 ? x : -x, (kind & (kind < 10 ? 1 : 2)) != 0 ? y : -y);
    }

    private void WriteComposite()
    {
        const int WordArguments = 0x1, Scale = 0x8, MoreComponents = 0x20, TwoScales = 0x40, Matrix = 0x80, Hints = 0x100;
        _glyphs.Write(new byte[BoxLength]);
        bool hasHints = false;
        for (int flags = MoreComponents; (flags & MoreComponents) != 0;)
        {
            flags = _components.UInt16();
            hasHints |= (flags & Hints) != 0;
            _glyphs.Int16(flags & ~Hints);
            int placement = (flags & WordArguments) != 0 ? 4 : 2;
            int transform = (flags & (Scale | TwoScales | Matrix)) switch { 0 => 0, Scale => 2, TwoScales => 4, _ => 8 };
            _glyphs.Write(_components.Bytes(2 + placement + transform));
        }

        if (hasHints)
        {
            _steps.Count();
        }
    }
}
