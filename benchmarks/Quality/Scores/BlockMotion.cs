using System.Numerics;

namespace Likewise.Quality.Scores;

/// <summary>A small square of a frame, and the way to where it was in the frame before.</summary>
internal readonly record struct BlockMotion(int Left, int Top, Vector2 Offset)
{
    private const int Side = 12;
    private const float MostMismatch = 4;

    private static readonly float[] SearchSteps = [8, 4, 2, 1, 0.5f, 0.25f];

    /// <summary>The squares that can be followed, which leaves out what has just come into view or changed its shape.</summary>
    public static BlockMotion[] Between(Picture before, Picture after)
    {
        Picture from = before.Blur(1), to = after.Blur(1);
        int columns = after.Width / Side, rows = after.Height / Side;
        return
        [
            .. Enumerable.Range(0, columns * rows).AsParallel().AsOrdered()
                .Select(i => new BlockMotion(i % columns * Side, i / columns * Side, Vector2.Zero).Search(from, to))
                .Where(block => block.Change(from, to) < MostMismatch),
        ];
    }

    /// <summary>The mean difference between the square and where it was, at every second pixel.</summary>
    public float Change(Picture before, Picture after)
    {
        Vector3 sum = Vector3.Zero;
        for (int y = Top; y < Top + Side; y++)
        {
            for (int x = Left + (y % 2); x < Left + Side; x += 2)
            {
                sum += Vector3.Abs(after[x, y] - before.Sample(new Vector2(x, y) + Offset));
            }
        }

        return Picture.Mean(sum) / (Side * Side / 2);
    }

    /// <summary>Moves to the best of eight neighbours, in ever smaller steps.</summary>
    private BlockMotion Search(Picture before, Picture after)
    {
        BlockMotion best = this;
        float least = Change(before, after);
        foreach (float step in SearchSteps)
        {
            Vector2 middle = best.Offset;
            for (int i = 0; i < 9; i++)
            {
                BlockMotion tried = this with { Offset = middle + (step * new Vector2((i % 3) - 1, (i / 3) - 1)) };
                float change = tried.Change(before, after);
                if (change < least)
                {
                    (best, least) = (tried, change);
                }
            }
        }

        return best;
    }
}
