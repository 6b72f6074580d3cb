using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Text;

/// <summary>A glyph's silhouette when it is dragged by some pixels, as in block letters, or only moved, as in a drop shadow.</summary>
internal sealed record Extrusion(Vector2 Shift, bool IsDragged)
{
    private const int Directions = 16, Lengths = 8, Bins = 64;

    /// <summary>The most of the error that an extrusion may leave: once it is fitted, and on the coarse grid that it starts from.</summary>
    private const float Worthwhile = 0.4f, Promising = 0.7f;

    /// <summary>The mean squared error below which there is nothing to explain.</summary>
    private const float Negligible = 30;

    public float Length => MathF.Sqrt(FastMath.SquaredLength(Shift));

    /// <summary>
    /// The extrusion whose distances best explain the colours of some pixels. Null unless it does far better than this one.
    /// </summary>
    public Extrusion? FindBetter(GlyphShape shape, Image style, int[] pixels, float reach, Compute compute)
    {
        int[] few = pixels[..(pixels.Length / 8)];
        float before = Error(shape, style, pixels);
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
        if (best.Error > Promising * Error(shape, style, few))
        {
            return null;
        }

        for (float step = reach / Lengths; step > 0.2f; step /= 2)
        {
            Vector2 centre = best.Best.Shift;
            best = Best(Table.Of(9, i => best.Best with { Shift = centre + (step * new Vector2((i % 3) - 1, (i / 3) - 1)) }), pixels);
        }

        return best.Error < Worthwhile * before ? best.Best : null;

        (Extrusion Best, float Error) Best(Extrusion[] candidates, int[] sample)
        {
            float[] errors = new float[candidates.Length];
            compute.For(errors.Length, i => errors[i] = candidates[i].Error(shape, style, sample));
            int least = Table.Cheapest(errors.Length, i => errors[i]);
            return (candidates[least], errors[least]);
        }
    }

    /// <summary>The mean squared difference of some pixels' colours from the mean colour at their distance.</summary>
    private float Error(GlyphShape shape, Image style, int[] pixels)
    {
        Span<Vector4> sums = stackalloc Vector4[Bins];
        Span<int> counts = stackalloc int[Bins];
        int steps = IsDragged ? 1 + (int)(Length / 4) : 0;
        Vector2 stride = Shift / Math.Max(1, steps);
        FloatPlane plane = shape.SignedDistance;
        Span<uint> colors = style.Words();
        double error = 0;
        foreach (int pixel in pixels)
        {
            var (y, x) = Math.DivRem(pixel, style.Width);
            float distance = plane.Sample(x - Shift.X, y - Shift.Y);
            for (int step = 0; step < steps; step++)
            {
                distance = FastMath.Min(distance, plane.Sample(x - (stride.X * step), y - (stride.Y * step)));
            }

            int bin = FastMath.Truncate(FastMath.Clamp(distance + 2, 0, Bins - 1));
            Vector4 color = PixelVector.Unpack(colors[pixel]);
            (sums[bin], counts[bin], error) = (sums[bin] + color, counts[bin] + 1, error + ColorMath.Energy(color));
        }

        for (int bin = 0; bin < Bins; bin++)
        {
            error -= ColorMath.Energy(sums[bin]) / Math.Max(1, counts[bin]);
        }

        return (float)(error / pixels.Length);
    }

    /// <summary>Each pixel's distance from the silhouette. A drag is the union of ever more copies, which each pass doubles.</summary>
    public FloatPlane Distances(GlyphShape shape, Compute compute)
    {
        FloatPlane distances = shape.SignedDistance;
        if (!IsDragged)
        {
            return Shifted(distances, Shift, keepsOwn: false, compute);
        }

        int passes = int.Log2(1 + (int)Length) + 1;
        for (int pass = 0; pass < passes; pass++)
        {
            distances = Shifted(distances, Shift * (1 << pass) / ((1 << passes) - 1), keepsOwn: true, compute);
        }

        return distances;
    }

    private static FloatPlane Shifted(FloatPlane plane, Vector2 shift, bool keepsOwn, Compute compute)
    {
        var result = new FloatPlane(plane.Width, plane.Height);
        int right = (int)MathF.Floor(-shift.X), down = (int)MathF.Floor(-shift.Y);
        compute.ForEachRow(plane.Width, plane.Height, y =>
        {
            float across = -shift.X - right, lowerShare = -shift.Y - down;
            Span<float> upper = plane.Row(FastMath.Clamp(y + down, plane.Height - 1)), own = plane.Row(y), row = result.Row(y);
            Span<float> lower = plane.Row(FastMath.Clamp(y + down + 1, plane.Height - 1));
            int from = FastMath.Clamp(right, row.Length - 1);
            float before = FastMath.Lerp(upper[from], lower[from], lowerShare);
            for (int x = 0; x < row.Length; x++)
            {
                from = FastMath.Clamp(x + right + 1, row.Length - 1);
                float after = FastMath.Lerp(upper[from], lower[from], lowerShare);
                (row[x], before) = (FastMath.Min(keepsOwn ? own[x] : float.MaxValue, FastMath.Lerp(before, after, across)), after);
            }
        });
        return result;
    }
}
