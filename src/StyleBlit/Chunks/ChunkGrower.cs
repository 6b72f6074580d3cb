namespace Likewise.StyleBlit;

/// <summary>Covers a mosaic's empty cells with chunks (Moravcová 2019, algorithms 3 to 5).</summary>
/// <param name="options">The threshold, the growth and the seed.</param>
/// <param name="cellSide">The side of a cell in pixels.</param>
/// <param name="capacity">The cells of the largest mosaic.</param>
internal sealed class ChunkGrower(ChunkOptions options, int cellSide, int capacity)
{
    private const int SeedSpacing = 8;

    private readonly Run[] _runs = new Run[capacity];
    private readonly int _threshold = options.Threshold;
    private readonly int _boxSide = options.Growth == ChunkGrowth.Box ? Math.Max(1, options.BoxSize / cellSide) : 0;

    /// <summary>
    /// Covers the empty cells of an area. Unless the mosaic is fresh, the chunks in some of its rows are checked and mended.
    /// </summary>
    public void Cover<TGuides>(Mosaic mosaic, Box area, Box checkedRows, ref TGuides guides, bool isFresh)
        where TGuides : struct, IGuidePair
    {
        // A cell may grow a little worse than the threshold, or noise would flip it at every frame.
        int limit = _threshold + (_threshold / 5);
        if (!isFresh)
        {
            ChunkUpkeep.Release(mosaic, checkedRows, ref guides, limit, _threshold / 2);
        }

        Fill(mosaic, area, ref guides, isFresh ? 0 : 1 + (_threshold / 10));
        if (!isFresh)
        {
            ChunkUpkeep.Tidy(mosaic, checkedRows, ref guides, limit);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Fill<TGuides>(Mosaic mosaic, Box area, ref TGuides guides, int gain)
        where TGuides : struct, IGuidePair
    {
        // Scan-line order alone puts each seed on the rim of its chunk. Scattered seeds go first, and sit in the middle of theirs.
        for (int y = area.Top / SeedSpacing; y * SeedSpacing < area.Bottom; y++)
        {
            for (int x = area.Left / SeedSpacing; x * SeedSpacing < area.Right; x++)
            {
                uint bits = Kernel.Hash(options.Seed, x, y);
                int seedX = (x * SeedSpacing) + (int)(bits % SeedSpacing), seedY = (y * SeedSpacing) + (int)((bits >> 8) % SeedSpacing);
                if (area.Contains(seedX, seedY) && mosaic.Row(seedY)[seedX] == Mosaic.Empty)
                {
                    Plant(mosaic, area, ref guides, seedX, seedY, gain);
                }
            }
        }

        for (int y = area.Top; y < area.Bottom; y++)
        {
            Span<int> row = mosaic.Row(y)[..area.Right];
            for (int x = area.Left, skip; (skip = row[x..].IndexOf(Mosaic.Empty)) >= 0;)
            {
                Plant(mosaic, area, ref guides, x += skip, y, gain);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Plant<TGuides>(Mosaic mosaic, Box area, ref TGuides guides, int x, int y, int gain)
        where TGuides : struct, IGuidePair
    {
        // Where even the best match is poor, the plain threshold would leave a dust of single cells.
        int offset = guides.Lookup(x, y);
        var chunk = new Chunk(offset, Math.Max(_threshold, Mosaic.Error(ref guides, x, y, offset) + (_threshold / 4) + 1), gain);
        var (dx, dy, source) = (Mosaic.X(offset), Mosaic.Y(offset), guides.Source);
        Box reach = area.Within(new(source.Left - dx, source.Top - dy, source.Right - dx, source.Bottom - dy));
        if (_boxSide == 0)
        {
            GrowFreely(mosaic, reach, ref guides, x, y, chunk);
        }
        else
        {
            var (left, top) = (x - (_boxSide / 2), y - (_boxSide / 2));
            GrowInBox(mosaic, reach.Within(new(left, top, left + _boxSide, top + _boxSide)), ref guides, chunk);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void GrowInBox<TGuides>(Mosaic mosaic, Box box, ref TGuides guides, Chunk chunk)
        where TGuides : struct, IGuidePair
    {
        for (int y = box.Top; y < box.Bottom; y++)
        {
            Span<int> row = mosaic.Row(y);
            for (int x = box.Left; x < box.Right; x++)
            {
                Take(row, ref guides, x, y, chunk);
            }
        }
    }

    // The cells that algorithm 5 reaches with its queue, found a run at a time.
    [MethodImpl(Kernel.Hot)]
    private void GrowFreely<TGuides>(Mosaic mosaic, Box reach, ref TGuides guides, int seedX, int seedY, Chunk chunk)
        where TGuides : struct, IGuidePair
    {
        int waiting = 0;
        mosaic.Row(seedY)[seedX] = chunk.Offset;
        _runs[waiting++] = Widen(mosaic.Row(seedY), reach, ref guides, seedX, seedY, chunk);
        while (waiting > 0)
        {
            Run run = _runs[--waiting];
            for (int y = run.Y - 1; y <= run.Y + 1; y += 2)
            {
                Span<int> row = y >= reach.Top && y < reach.Bottom ? mosaic.Row(y) : default;
                for (int x = run.First; x <= run.Last && !row.IsEmpty; x++)
                {
                    if (Take(row, ref guides, x, y, chunk))
                    {
                        x = (_runs[waiting++] = Widen(row, reach, ref guides, x, y, chunk)).Last + 1;
                    }
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static Run Widen<TGuides>(Span<int> row, Box reach, ref TGuides guides, int x, int y, Chunk chunk)
        where TGuides : struct, IGuidePair
    {
        int first = x, last = x;
        while (first > reach.Left && Take(row, ref guides, first - 1, y, chunk))
        {
            first--;
        }

        while (last + 1 < reach.Right && Take(row, ref guides, last + 1, y, chunk))
        {
            last++;
        }

        return new((short)first, (short)last, (short)y);
    }

    [MethodImpl(Kernel.Inline)]
    private static bool Take<TGuides>(Span<int> row, ref TGuides guides, int x, int y, Chunk chunk)
        where TGuides : struct, IGuidePair
    {
        int held = row[x];
        if (held != Mosaic.Empty && (chunk.Gain == 0 || held == Mosaic.Outside || held == chunk.Offset))
        {
            return false;
        }

        int error = Mosaic.Error(ref guides, x, y, chunk.Offset);
        if (error >= chunk.Limit || (held != Mosaic.Empty && error + chunk.Gain > Mosaic.Error(ref guides, x, y, held)))
        {
            return false;
        }

        row[x] = chunk.Offset;
        return true;
    }

    /// <param name="Offset">The offset of its cells.</param>
    /// <param name="Limit">The error that stops it.</param>
    /// <param name="Gain">
    /// If not 0, it also takes over cells that it fits this much better. Otherwise the small gaps of each frame of a video
    /// would be filled by ever smaller chunks.
    /// </param>
    private readonly record struct Chunk(int Offset, int Limit, int Gain);

    private readonly record struct Run(short First, short Last, short Y);
}
