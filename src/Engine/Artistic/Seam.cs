using System.Runtime.CompilerServices;
using Likewise.StyleBlit;

namespace Likewise.Engine.Artistic;

/// <summary>The minimum cut with feathering (Chang et al., section 4).</summary>
internal static class Seam
{
    private const int Whole = 256;
    private const int CutMargin = 2;

    /// <summary>Blends a patch, whose boundary zone begins at <paramref name="from"/> in the painting, into the canvas.</summary>
    public static void Paste(PaintingProblem problem, Patch patch, Spot from)
    {
        int overlap = patch.Overlap, span = overlap + patch.Side, paintingWidth = problem.Painting.Width,
            canvasWidth = problem.Canvas.Width;
        int source = (from.Y * paintingWidth) + from.X;
        int target = problem.At(patch.Left - overlap, patch.Top - overlap);
        Span<uint> painting = problem.Painting.Words()[source..];
        Span<uint> canvas = problem.Canvas.Words()[target..];

        // Both zones are stored with the cut running down their rows, so the upper one is transposed.
        Span<int> left = stackalloc int[span * overlap], upper = stackalloc int[span * overlap];
        Errors(painting, 1, paintingWidth, canvas, 1, canvasWidth, overlap, left);
        Errors(painting, paintingWidth, 1, canvas, canvasWidth, 1, overlap, upper);
        ToWeights(left, overlap, patch.Left > 0);
        ToWeights(upper, overlap, patch.Top > 0);
        Span<int> unkept = stackalloc int[span];
        for (int y = 0; y < span; y++)
        {
            Span<uint> fresh = painting.Slice(y * paintingWidth, span), old = canvas.Slice(y * canvasWidth, span);
            Span<int> origins = problem.Origins.Length == 0 ? unkept : problem.Origins.AsSpan(target + (y * canvasWidth), span);
            int blended = y < overlap ? span : overlap, origin = source + (y * paintingWidth);
            for (int x = 0; x < blended; x++)
            {
                int weight = ((x < overlap ? left[(y * overlap) + x] : Whole) * (y < overlap ? upper[(x * overlap) + y] : Whole)) >> 8;
                old[x] = weight == Whole ? fresh[x] : Rgba.Mix(old[x], fresh[x], (uint)weight);
                origins[x] += (origin + x - origins[x]) & (((Whole / 2) - 1 - weight) >> 31);
            }

            for (int x = blended; x < span; x++)
            {
                (old[x], origins[x]) = (fresh[x], origin + x);
            }
        }
    }

    /// <summary>Eq 15: the column, in each row, of the connected path of least error. It overwrites the errors.</summary>
    public static int[] Cut(Span<int> errors, int width)
    {
        // The outermost columns are left out: a cut there leaves no room to feather, and shows as a straight edge.
        int[] path = new int[errors.Length / width];
        int first = CutMargin, last = width - 1 - first;
        for (int row = 1; row < path.Length; row++)
        {
            Span<int> above = errors.Slice((row - 1) * width, width), sums = errors.Slice(row * width, width);
            above[first - 1] = above[last + 1] = int.MaxValue;
            for (int column = first; column <= last; column++)
            {
                sums[column] += Least(above[column], Least(above[column - 1], above[column + 1]));
            }
        }

        for (int row = path.Length - 1, from = first, to = last; row >= 0; row--)
        {
            int best = (from + to) / 2;
            for (int column = from; column <= to; column++)
            {
                if (errors[(row * width) + column] < errors[(row * width) + best])
                {
                    best = column;
                }
            }

            (path[row], from, to) = (best, best - 1, best + 1);
        }

        return path;
    }

    /// <summary>The new patch's weight by Eq 17, corrected: 0 at the old edge, a half on the cut and 1 at the new edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Feather(int column, int cut, int width) =>
        column <= cut ? 0.5f * column / cut : 1 - (0.5f * (width - 1 - column) / (width - 1 - cut));

    // Without a branch, which the errors would make unpredictable.
    private static int Least(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    // Eq 14.
    private static void Errors(Span<uint> a, int acrossA, int alongA, Span<uint> b, int acrossB, int alongB, int width, Span<int> errors)
    {
        for (int row = 0, i = 0; i < errors.Length; row++)
        {
            for (int column = 0; column < width; column++, i++)
            {
                uint p = a[(row * alongA) + (column * acrossA)], q = b[(row * alongB) + (column * acrossB)];
                int red = (byte)p - (byte)q, green = (byte)(p >> 8) - (byte)(q >> 8), blue = (byte)(p >> 16) - (byte)(q >> 16);
                errors[i] = (red * red) + (green * green) + (blue * blue);
            }
        }
    }

    private static void ToWeights(Span<int> errors, int width, bool hasNeighbor)
    {
        int[] cut = Cut(errors, width);
        for (int row = 0, i = 0; row < cut.Length; row++)
        {
            for (int column = 0; column < width; column++, i++)
            {
                errors[i] = hasNeighbor ? FastMath.Truncate(Whole * Feather(column, cut[row], width)) : Whole;
            }
        }
    }
}
