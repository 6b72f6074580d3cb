using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>A stretch of one row, from <paramref name="Left"/> to before <paramref name="Right"/>.</summary>
internal readonly record struct PixelRun(int Y, int Left, int Right)
{
    public int Length => Right - Left;

    /// <summary>Its bytes in an image.</summary>
    public Span<byte> In(Image image) => image.Row(Y)[(Left * image.Channels)..(Right * image.Channels)];
}

/// <summary>Pixels of a mask that are joined by their sides.</summary>
internal sealed class Region
{
    public List<PixelRun> Runs { get; } = [];

    public long Area { get; private set; }

    /// <summary>The number of pixel sides along its outline, holes included.</summary>
    public long Perimeter { get; private set; }

    /// <summary>How many of those lie on the picture's edge.</summary>
    public int Border { get; private set; }

    public int Left { get; private set; } = int.MaxValue;

    public int Right { get; private set; }

    public int Top => Runs[0].Y;

    public Size Extent => new(Right - Left, Runs[^1].Y + 1 - Top);

    /// <summary>The width of a stroke that has this area and outline.</summary>
    public double Thickness => 2.0 * Area / Perimeter;

    /// <summary>The regions of a mask's ink, or of the rest, the largest first.</summary>
    public static List<Region> Find(Image mask, bool ofInk = true)
    {
        List<PixelRun> runs = [];
        List<int> parents = [], covered = [];
        for (int y = 0, above = 0; y < mask.Height; y++)
        {
            int rowStart = runs.Count;
            Span<byte> row = mask.Row(y);
            for (int left = Next(row, 0, ofInk), right; left < row.Length; left = Next(row, right, ofInk))
            {
                right = Next(row, left, !ofInk);
                parents.Add(runs.Count);
                covered.Add(0);
                while (above < rowStart && runs[above].Right <= left)
                {
                    above++;
                }

                for (int i = above; i < rowStart && runs[i].Left < right; i++)
                {
                    covered[^1] += Math.Min(right, runs[i].Right) - Math.Max(left, runs[i].Left);
                    int first = Root(parents, i), second = Root(parents, runs.Count);
                    parents[Math.Max(first, second)] = Math.Min(first, second);
                }

                runs.Add(new(y, left, right));
            }

            above = rowStart;
        }

        List<Region> regions = [];
        var owners = new Region[runs.Count];
        for (int i = 0; i < runs.Count; i++)
        {
            if (parents[i] == i)
            {
                regions.Add(owners[i] = new());
            }

            owners[Root(parents, i)].Add(runs[i], covered[i], mask.Size);
        }

        regions.Sort((first, second) => second.Area.CompareTo(first.Area));
        return regions;
    }

    public void Fill(Image mask, byte value)
    {
        foreach (PixelRun run in Runs)
        {
            run.In(mask).Fill(value);
        }
    }

    /// <summary>The mean of a one-channel image over the region.</summary>
    public double MeanOf(Image levels)
    {
        long sum = 0;
        foreach (PixelRun run in Runs)
        {
            foreach (byte level in run.In(levels))
            {
                sum += level;
            }
        }

        return (double)sum / Area;
    }

    private static int Next(ReadOnlySpan<byte> row, int x, bool ink)
    {
        // A level's top bit says whether it is ink.
        uint others = ink ? 0u : ushort.MaxValue;
        while (x + Vector128<byte>.Count <= row.Length && Vector128.Create(row[x..]).ExtractMostSignificantBits() == others)
        {
            x += Vector128<byte>.Count;
        }

        while (x < row.Length && row[x] >= GlyphMask.Half != ink)
        {
            x++;
        }

        return x;
    }

    private static int Root(List<int> parents, int run)
    {
        while (parents[run] != run)
        {
            run = parents[run] = parents[parents[run]];
        }

        return run;
    }

    private void Add(PixelRun run, int covered, Size picture)
    {
        Runs.Add(run);
        Area += run.Length;
        Perimeter += 2 + (2 * (run.Length - covered));
        Border += (run.Left == 0 ? 1 : 0) + (run.Right == picture.Width ? 1 : 0)
            + (run.Y == 0 ? run.Length : 0) + (run.Y == picture.Height - 1 ? run.Length : 0);
        (Left, Right) = (Math.Min(Left, run.Left), Math.Max(Right, run.Right));
    }
}
