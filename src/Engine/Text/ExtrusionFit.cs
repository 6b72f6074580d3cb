using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>Finds the extrusions of a glyph that a style shows.</summary>
internal static class ExtrusionFit
{
    private const int Directions = 16, Lengths = 8, Bins = 64, Depth = 2;

    /// <summary>The most of the error that an extrusion may leave: once it is fitted, and on the coarse grid that it starts from.</summary>
    private const float Worthwhile = 0.4f, Promising = 0.7f;

    /// <summary>The mean squared error below which there is nothing to explain.</summary>
    private const float Negligible = 30;

    /// <summary>In pixels: the steps of the fit that look at every sample, down to the last.</summary>
    private const float FineStep = 1.6f, FinestStep = 0.2f;

    /// <summary>
    /// The extrusion whose distances best explain the colours of some pixels. Null unless it does far better than a known one.
    /// </summary>
    public static Extrusion? FindBetter(Extrusion known, GlyphShape shape, Image style, int[] indexes, float reach, Compute compute)
    {
        Pixels pixels = new(style, indexes), few = new(style, indexes[..(indexes.Length / 8)]);
        float before = Error(known, shape.SignedDistance, pixels);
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

        var best = Best(tried, one => Error(one, shape.SignedDistance, few), compute);
        if (best.Error > Promising * Error(known, shape.SignedDistance, few))
        {
            return null;
        }

        for (float step = reach / Lengths; step > FinestStep; step /= 2)
        {
            // Long steps are told apart by a few pixels.
            Pixels sample = step > FineStep ? few : pixels;
            best = Best(Around(best.Best, step), one => Error(one, shape.SignedDistance, sample), compute);
        }

        return best.Error < Worthwhile * before ? best.Best : null;
    }

    /// <summary>
    /// An extrusion fitted anew, by its outline alone, to some pixels beside a glyph without a rim. A soft shadow pulls the first fit
    /// too far, and outweighs the corners, which alone tell a short drag from a move.
    /// </summary>
    public static Extrusion ByOutline(Extrusion rough, GlyphShape shape, Image style, int[] indexes, Compute compute)
    {
        var pixels = new Pixels(style, indexes);
        Extrusion best = rough;
        for (float step = FineStep / 2; step > FinestStep / 2; step /= 2)
        {
            Extrusion[] tried = [.. Around(best, step), .. Around(best with { IsDragged = !best.IsDragged }, step)];
            best = Best(tried, one => OutlineError(one, shape.SignedDistance, pixels), compute).Best;
        }

        return best;
    }

    private static (Extrusion Best, float Error) Best(Extrusion[] candidates, Func<Extrusion, float> errorOf, Compute compute)
    {
        float[] errors = new float[candidates.Length];
        compute.For(errors.Length, i => errors[i] = errorOf(candidates[i]));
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

    private static Extrusion[] Around(Extrusion middle, float step)
    {
        var around = new Extrusion[9];
        for (int i = 0; i < around.Length; i++)
        {
            around[i] = middle with { Shift = middle.Shift + (step * new Vector2((i % 3) - 1, (i / 3) - 1)) };
        }

        return around;
    }

    private static void Measure(Extrusion extrusion, FloatPlane plane, Pixels pixels, Span<float> distances)
    {
        int steps = extrusion.IsDragged ? 1 + (int)(extrusion.Length / 4) : 0;
        Vector2 stride = extrusion.Shift / Math.Max(1, steps);
        for (int i = 0; i < distances.Length; i += Vector<float>.Count)
        {
            Vector<float> x = PixelLanes.Load(pixels.X, i), y = PixelLanes.Load(pixels.Y, i), least = new(float.MaxValue);
            for (int step = 0; step <= steps; step++)
            {
                Vector2 back = step < steps ? stride * step : extrusion.Shift;
                least = FastMath.Min(least, plane.Sample(x - new Vector<float>(back.X), y - new Vector<float>(back.Y)));
            }

            PixelLanes.Store(least, distances, i);
        }
    }

    /// <summary>The mean squared difference of some pixels' colours from the mean colour at their distance.</summary>
    private static float Error(Extrusion extrusion, FloatPlane plane, Pixels pixels)
    {
        Span<float> distances = stackalloc float[pixels.Colors.Length];
        Measure(extrusion, plane, pixels, distances);
        Span<Vector4> sums = stackalloc Vector4[Bins];
        Span<int> counts = stackalloc int[Bins];
        for (int i = 0; i < distances.Length; i++)
        {
            int bin = FastMath.Truncate(FastMath.Clamp(distances[i] + Depth, 0, Bins - 1));
            sums[bin] += pixels.Colors[i];
            counts[bin]++;
        }

        double error = pixels.Energy;
        for (int bin = 0; bin < Bins; bin++)
        {
            error -= ColorMath.Energy(sums[bin]) / Math.Max(1, counts[bin]);
        }

        return (float)(error / distances.Length);
    }

    /// <summary>The lower, the more of some pixels' variance is explained by a line through their colours over their coverage.</summary>
    private static float OutlineError(Extrusion extrusion, FloatPlane plane, Pixels pixels)
    {
        Span<float> distances = stackalloc float[pixels.Colors.Length];
        Measure(extrusion, plane, pixels, distances);
        Vector4 colors = default, products = default;
        float coverages = 0, squares = 0;
        for (int i = 0; i < distances.Length; i++)
        {
            float coverage = FastMath.Clamp(0.5f - distances[i], 0, 1);
            (colors, products) = (colors + pixels.Colors[i], products + (coverage * pixels.Colors[i]));
            (coverages, squares) = (coverages + coverage, squares + (coverage * coverage));
        }

        float mean = coverages / distances.Length;
        return -ColorMath.Energy(products - (mean * colors)) / FastMath.Max(1, squares - (mean * coverages));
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
