using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>A glyph's silhouette when it is dragged by some pixels, as in block letters, or only moved, as in a drop shadow.</summary>
internal sealed record Extrusion(Vector2 Shift, bool IsDragged)
{
    private const int Directions = 16, Lengths = 8, Bins = 64, Depth = 2;

    /// <summary>The most of the error that an extrusion may leave: once it is fitted, and on the coarse grid that it starts from.</summary>
    private const float Worthwhile = 0.4f, Promising = 0.7f;

    /// <summary>The mean squared error below which there is nothing to explain.</summary>
    private const float Negligible = 30;

    /// <summary>In pixels: the steps of the fit that look at every sample, down to the last.</summary>
    private const float FineStep = 1.6f, FinestStep = 0.2f;

    public float Length => MathF.Sqrt(FastMath.SquaredLength(Shift));

    /// <summary>
    /// The extrusion whose distances best explain the colours of some pixels. Null unless it does far better than this one.
    /// </summary>
    public Extrusion? FindBetter(GlyphShape shape, Image style, int[] indexes, float reach, Compute compute)
    {
        Pixels pixels = new(style, indexes), few = new(style, indexes[..(indexes.Length / 8)]);
        float before = Error(shape.SignedDistance, pixels);
        if (before < Negligible)
        {
            return null;
        }

        var tried = new Extrusion[2 * Directions * Lengths];
        for (int i = 0; i < tried.Length; i++)
        {
            var (sine, cosine) = Math.SinCos(Math.Tau * (i / 2 / Lengths) / Directions);
            float length = reach * (1 + (i / 2 % Lengths)) / Lengths;
            tried[i] = new(new(MathF.Round((float)cosine * length), MathF.Round((float)sine * length)), i % 2 == 0);
        }

        var best = Best(tried, few);
        if (best.Error > Promising * Error(shape.SignedDistance, few))
        {
            return null;
        }

        for (float step = reach / Lengths; step > FinestStep; step /= 2)
        {
            // Long steps are told apart by a few pixels.
            Vector2 center = best.Best.Shift;
            var around = new Extrusion[9];
            for (int i = 0; i < around.Length; i++)
            {
                around[i] = best.Best with { Shift = center + (step * new Vector2((i % 3) - 1, (i / 3) - 1)) };
            }

            best = Best(around, step > FineStep ? few : pixels);
        }

        return best.Error < Worthwhile * before ? best.Best : null;

        (Extrusion Best, float Error) Best(Extrusion[] candidates, Pixels sample)
        {
            float[] errors = new float[candidates.Length];
            compute.For(errors.Length, i => errors[i] = candidates[i].Error(shape.SignedDistance, sample));
            int least = 0;
            for (int i = 1; i < errors.Length; i++)
            {
                if (errors[i] < errors[least])
                {
                    least = i;
                }
            }

            return (candidates[least], errors[least]);
        }
    }

    /// <summary>The mean squared difference of some pixels' colours from the mean colour at their distance.</summary>
    private float Error(FloatPlane plane, Pixels pixels)
    {
        Span<uint> bins = stackalloc uint[pixels.Colors.Length];
        int steps = IsDragged ? 1 + (int)(Length / 4) : 0;
        Vector2 stride = Shift / Math.Max(1, steps);
        for (int i = 0; i < bins.Length; i += Vector<float>.Count)
        {
            Vector<float> x = PixelLanes.Load(pixels.X, i), y = PixelLanes.Load(pixels.Y, i), distances = new(Bins - 1 - Depth);
            for (int step = 0; step <= steps; step++)
            {
                Vector2 back = step < steps ? stride * step : Shift;
                distances = FastMath.Min(distances, plane.Sample(x - new Vector<float>(back.X), y - new Vector<float>(back.Y)));
            }

            PixelLanes.Store(FastMath.Truncate(FastMath.Max(distances + new Vector<float>(Depth), default)), bins, i);
        }

        Span<Vector4> sums = stackalloc Vector4[Bins];
        Span<int> counts = stackalloc int[Bins];
        for (int i = 0; i < bins.Length; i++)
        {
            sums[(int)bins[i]] += pixels.Colors[i];
            counts[(int)bins[i]]++;
        }

        double error = pixels.Energy;
        for (int bin = 0; bin < Bins; bin++)
        {
            error -= ColorMath.Energy(sums[bin]) / Math.Max(1, counts[bin]);
        }

        return (float)(error / bins.Length);
    }

    /// <summary>Each pixel's distance from the silhouette. A drag is the union of ever more copies, which each pass doubles.</summary>
    public FloatPlane Distances(FloatPlane glyph, Compute compute)
    {
        int passes = IsDragged ? int.Log2(1 + (int)Length) + 1 : 1;
        FloatPlane distances = glyph;
        var planes = new FloatPlane?[2];
        for (int pass = 0; pass < passes; pass++)
        {
            FloatPlane from = distances, to = distances = planes[pass % 2] ??= new(from.Width, from.Height);
            Vector2 shift = Shift * (1 << pass) / ((1 << passes) - 1);
            compute.ForEachRow(from.Width, from.Height, y =>
            {
                ShiftRow(from, shift, y, to.Row(y));
                if (IsDragged)
                {
                    KeepLeast(from.Row(y), to.Row(y));
                }
            });
        }

        return distances;
    }

    /// <summary>One row of the plane, moved. Away from its ends, every pixel has the same four weights.</summary>
    private static void ShiftRow(FloatPlane plane, Vector2 shift, int y, Span<float> row)
    {
        int right = (int)MathF.Floor(-shift.X), down = (int)MathF.Floor(-shift.Y);
        int first = Math.Clamp(-right, 0, row.Length), end = Math.Clamp(row.Length - 1 - right, first, row.Length);
        if (end > first)
        {
            float u = -shift.X - right, v = -shift.Y - down;
            int upper = (FastMath.Clamp(y + down, plane.Height - 1) * row.Length) + first + right;
            int lower = (FastMath.Clamp(y + down + 1, plane.Height - 1) * row.Length) + first + right;
            LinearFilter.WeightedSum<float>(
                plane.Values, [upper, upper + 1, lower, lower + 1], [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v], row[first..end]);
        }

        row[..first].Fill(plane.Sample(0, y - shift.Y));
        row[end..].Fill(plane.Sample(row.Length - 1, y - shift.Y));
    }

    private static void KeepLeast(ReadOnlySpan<float> others, Span<float> row)
    {
        for (int x = 0; x < row.Length; x += Vector<float>.Count)
        {
            PixelLanes.Store(FastMath.Min(PixelLanes.Load(others, x), PixelLanes.Load(row, x)), row, x);
        }
    }

    private sealed class Pixels
    {
        public Pixels(Image style, int[] indexes)
        {
            (X, Y, Colors) = (new float[indexes.Length], new float[indexes.Length], new Vector4[indexes.Length]);
            for (int i = 0; i < indexes.Length; i++)
            {
                (Y[i], X[i]) = Math.DivRem(indexes[i], style.Width);
                Colors[i] = PixelVector.Unpack(style.Words()[indexes[i]]);
                Energy += ColorMath.Energy(Colors[i]);
            }
        }

        public float[] X { get; }

        public float[] Y { get; }

        public Vector4[] Colors { get; }

        public double Energy { get; }
    }
}
