namespace Likewise.StyleBlit;

/// <summary>Paints a mosaic. Each pixel is the mean of what its neighbours' chunks would put there, which changes only the seams.</summary>
internal static unsafe class SeamVote
{
    /// <summary>Paints the cells that are not outside.</summary>
    /// <param name="mosaic">The offsets, in pixels.</param>
    /// <param name="shift">0 for cells of one pixel, 1 for cells of 2x2.</param>
    /// <param name="radius">The reach of the vote in pixels.</param>
    /// <param name="style">Where the colours come from.</param>
    /// <param name="result">Where they go.</param>
    /// <param name="rows">Which of its rows are painted.</param>
    [MethodImpl(Kernel.Hot)]
    public static void Paint(Mosaic mosaic, int shift, int radius, Picture style, Picture result, Range? rows = null)
    {
        var (first, count) = (rows ?? Range.All).GetOffsetAndLength(mosaic.Height << shift);
        for (int y = first; y < first + count; y++)
        {
            Span<uint> row = result.Row(y);
            ReadOnlySpan<int> offsets = mosaic.Row(y >> shift);
            int top = Math.Max(0, y - radius) >> shift, bottom = Math.Min(mosaic.Height - 1, (y + radius) >> shift);
            for (int x = 0; x < mosaic.Width << shift; x++)
            {
                int own = offsets[x >> shift], differs = 0;
                if (own == Mosaic.Outside)
                {
                    continue;
                }

                int left = Math.Max(0, x - radius) >> shift, right = Math.Min(mosaic.Width - 1, (x + radius) >> shift);
                for (int line = top; line <= bottom; line++)
                {
                    foreach (int offset in mosaic.Row(line)[left..(right + 1)])
                    {
                        differs |= offset ^ own;
                    }
                }

                row[x] = differs == 0 ? Shown(style, x, y, own) : Vote(mosaic, shift, radius, style, x, y);
            }
        }
    }

    /// <summary>
    /// A radius of 0 or 1 for cells of 2x2, four pixels at a time: the four that meet at a corner of the cells all hear from the
    /// same four cells. Offsets must keep a cell clear of the style's edge, and the rim of the painted area is left out.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void PaintCorners(Mosaic mosaic, int radius, Picture style, Picture result)
    {
        nint width = style.Width, stride = result.Width;
        var (near, beside, far) = radius == 0 ? (256u, 0u, 0u) : (114u, 57u, 28u);
        Vector128<ushort> forA = Rgba.Spread(Vector128.Create(near, beside, beside, far));
        Vector128<ushort> forB = Rgba.Spread(Vector128.Create(beside, near, far, beside));
        Vector128<ushort> forC = Rgba.Spread(Vector128.Create(beside, far, near, beside));
        Vector128<ushort> forD = Rgba.Spread(Vector128.Create(far, beside, beside, near));
        fixed (uint* source = style.Pixels, target = result.Pixels)
        {
            for (int y = 0; y + 1 < mosaic.Height; y++)
            {
                ReadOnlySpan<int> upper = mosaic.Row(y), lower = mosaic.Row(y + 1);
                var (first, end) = mosaic.Inside(y);
                for (int x = first; x + 1 < end; x++)
                {
                    int a = upper[x], b = upper[x + 1], c = lower[x], d = lower[x + 1];
                    if (a == Mosaic.Outside || b == Mosaic.Outside || c == Mosaic.Outside || d == Mosaic.Outside)
                    {
                        continue;
                    }

                    nint at = (((2 * y) + 1) * width) + (2 * x) + 1;
                    uint* to = target + (((2 * y) + 1) * stride) + (2 * x) + 1;
                    Kernel.Prefetch(source + at + Distance(a, width) + ((2 + (x & 1)) * width));
                    if (((a ^ c) | (a ^ b) | (a ^ d)) == 0 && x + 4 < end && Uniform(upper, lower, x + 1, a))
                    {
                        uint* from = source + at + Distance(a, width);
                        Unsafe.CopyBlockUnaligned(to, from, 32);
                        Unsafe.CopyBlockUnaligned(to + stride, from + width, 32);
                        x += 3;
                        continue;
                    }

                    Vector128<uint> block = Block(source + at, width, a);
                    if (((a ^ b) | (a ^ c) | (a ^ d)) != 0)
                    {
                        Vector128<uint> second = Block(source + at, width, b);
                        Vector128<uint> third = Block(source + at, width, c), fourth = Block(source + at, width, d);
                        block = Rgba.Join(
                            (Rgba.Even(block) * forA) + (Rgba.Even(second) * forB) + (Rgba.Even(third) * forC) + (Rgba.Even(fourth) * forD),
                            (Rgba.Odd(block) * forA) + (Rgba.Odd(second) * forB) + (Rgba.Odd(third) * forC) + (Rgba.Odd(fourth) * forD));
                    }

                    *(double*)to = block.AsDouble()[0];
                    *(double*)(to + stride) = block.AsDouble()[1];
                }
            }
        }

        // No corner holds the outermost pixels.
        result.Row(1).CopyTo(result.Row(0));
        result.Row(result.Height - 2).CopyTo(result.Row(result.Height - 1));
        for (int y = 0; y < result.Height; y++)
        {
            Span<uint> row = result.Row(y);
            (row[0], row[^1]) = (row[1], row[^2]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static bool Uniform(ReadOnlySpan<int> upper, ReadOnlySpan<int> lower, int x, int offset) =>
        ((Vector128.Create(upper[x..]) ^ Vector128.Create(offset))
            | (Vector128.Create(lower[x..]) ^ Vector128.Create(offset))) == Vector128<int>.Zero;

    [MethodImpl(Kernel.Inline)]
    private static nint Distance(int offset, nint width) => (Mosaic.Y(offset) * width) + Mosaic.X(offset);

    [MethodImpl(Kernel.Inline)]
    private static Vector128<uint> Block(uint* at, nint width, int offset)
    {
        at += Distance(offset, width);
        return Vector128.Create(*(double*)at, *(double*)(at + width)).AsUInt32();
    }

    [MethodImpl(Kernel.Inline)]
    private static uint Shown(Picture style, int x, int y, int offset) => style.Nearest(x + Mosaic.X(offset), y + Mosaic.Y(offset));

    [MethodImpl(Kernel.Hot)]
    private static uint Vote(Mosaic mosaic, int shift, int radius, Picture style, int x, int y)
    {
        Vector4 sum = default, color = default;
        int votes = 0, last = Mosaic.Outside;
        for (int voterY = Math.Max(0, y - radius); voterY <= y + radius && voterY >> shift < mosaic.Height; voterY++)
        {
            ReadOnlySpan<int> offsets = mosaic.Row(voterY >> shift);
            for (int voterX = Math.Max(0, x - radius); voterX <= x + radius && voterX >> shift < offsets.Length; voterX++)
            {
                int offset = offsets[voterX >> shift];
                if (offset != Mosaic.Outside)
                {
                    color = offset == last ? color : Rgba.Unpack(Shown(style, x, y, offset));
                    (sum, votes, last) = (sum + color, votes + 1, offset);
                }
            }
        }

        return Rgba.Pack(sum / votes);
    }
}
