namespace Likewise.StyleBlit;

/// <summary>Carries a mosaic from one frame to the next. What still fits stays, so the paint holds still.</summary>
internal static class ChunkUpkeep
{
    /// <summary>Empties the cells whose error has reached the limit, unless no seed would lower it by the given gain.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Release<TGuides>(Mosaic mosaic, Box area, ref TGuides guides, int limit, int gain)
        where TGuides : struct, IGuidePair
    {
        for (int y = area.Top; y < area.Bottom; y++)
        {
            var (first, end) = mosaic.Inside(y);
            Span<int> row = mosaic.Row(y)[..end];
            for (int x = first; (x = NextMisfit(row, ref guides, x, y, limit)) < end; x++)
            {
                if (Mosaic.Error(ref guides, x, y, row[x]) >= Mosaic.Error(ref guides, x, y, guides.Lookup(x, y)) + gain)
                {
                    row[x] = Mosaic.Empty;
                }
            }
        }
    }

    /// <summary>
    /// Gives specks and spurs to the chunk around them, if it fits under the limit. Every change shortens the seams,
    /// so a still picture comes to rest.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void Tidy<TGuides>(Mosaic mosaic, Box area, ref TGuides guides, int limit)
        where TGuides : struct, IGuidePair
    {
        for (int y = area.Top + 1; y < area.Bottom - 1; y++)
        {
            Span<int> above = mosaic.Row(y - 1), row = mosaic.Row(y), below = mosaic.Row(y + 1);
            var (first, end) = mosaic.Inside(y);
            for (int x = first + 1; x + 4 < end; x += 4)
            {
                var own = Vector128.Create<int>(row[x..]);
                Vector128<int> friends = Same(own, above[x..]) + Same(own, below[x..])
                    + Same(own, row[(x - 1)..]) + Same(own, row[(x + 1)..]);
                uint lonely = Vector128.LessThan(friends, Vector128.Create(2)).ExtractMostSignificantBits();
                for (; lonely != 0; lonely &= lonely - 1)
                {
                    int at = x + BitOperations.TrailingZeroCount(lonely);
                    Adopt(ref row[at], Vector128.Create(above[at], row[at - 1], row[at + 1], below[at]), ref guides, at, y, limit);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Adopt<TGuides>(ref int cell, Vector128<int> neighbors, ref TGuides guides, int x, int y, int limit)
        where TGuides : struct, IGuidePair
    {
        int most = cell == Mosaic.Outside ? 4 : Count(neighbors, cell);
        for (int side = 0; side < 4; side++)
        {
            int offset = neighbors[side], count = Count(neighbors, offset);
            if (count > most && offset != Mosaic.Outside && guides.Source.Contains(x + Mosaic.X(offset), y + Mosaic.Y(offset))
                && Mosaic.Error(ref guides, x, y, offset) < limit)
            {
                (cell, most) = (offset, count);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<int> Same(Vector128<int> own, ReadOnlySpan<int> others) => -Vector128.Equals(own, Vector128.Create(others));

    [MethodImpl(Kernel.Inline)]
    private static int Count(Vector128<int> neighbors, int offset) =>
        BitOperations.PopCount(Vector128.Equals(neighbors, Vector128.Create(offset)).ExtractMostSignificantBits());

    [MethodImpl(Kernel.Hot)]
    private static int NextMisfit<TGuides>(ReadOnlySpan<int> row, ref TGuides guides, int x, int y, int limit)
        where TGuides : struct, IGuidePair
    {
        while (x < row.Length && (row[x] <= Mosaic.Empty || Mosaic.Error(ref guides, x, y, row[x]) < limit))
        {
            x++;
        }

        return x;
    }
}
