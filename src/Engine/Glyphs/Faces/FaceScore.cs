using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>
/// How well a mask would do as the plain glyph of a styled picture. Bevels, rims, glows and shadows all follow the letters' face, so
/// the face is the shape that accounts for the most of the picture's edges with the least and smoothest outline.
/// </summary>
/// <param name="Value">The logarithm of a product of ratios. Only those of one picture compare.</param>
/// <param name="Support">From 0 to 1: how much of the outline lies on an edge.</param>
/// <param name="Explained">From 0 to 1: how much of the slopes near the outline follows from the distance and the side alone.</param>
/// <param name="Rim">From 0 to 1: the hardest edge that runs all round inside the outline.</param>
internal sealed record FaceScore(double Value, double Support, double Explained, double Rim)
{
    /// <summary>The pixels inside and outside the outline over which an effect is followed.</summary>
    private const int Depth = 12, Reach = 20;

    private const int Sides = 4;

    /// <summary>Added to a bin's count, so that a few pixels cannot agree by chance.</summary>
    private const int Doubt = 20;

    /// <summary>A swing that compression gives to what is still.</summary>
    private const int Calm = 20;

    /// <param name="mask">The candidate.</param>
    /// <param name="picture">The styled picture.</param>
    /// <param name="restless">How far each pixel is from being calm ink. In a still it is the same everywhere.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public static FaceScore Of(Image mask, ColorSlopes picture, Image restless, Compute compute)
    {
        float[] distances = new GlyphOutline(mask, compute).SignedDistance.Values;
        var slopes = new Vector4[Sides * (Depth + Reach + 1)];
        int[] counts = new int[slopes.Length];
        double total = 1, parallel = 0, length = 1, support = 0, bends = 0, area = 1, depths = 1, inner = 0, innerArea = 1, unrest = 0;
        int width = mask.Width;
        for (int y = 2; y < mask.Height - 2; y++)
        {
            for (int i = (y * width) + 2; i < ((y + 1) * width) - 2; i++)
            {
                float distance = distances[i];
                if (distance >= Reach)
                {
                    continue;
                }

                Vector2 outwards = new(distances[i + 1] - distances[i - 1], distances[i + width] - distances[i - width]);
                outwards /= FastMath.Max(1.5f, MathF.Sqrt(FastMath.SquaredLength(outwards)));
                Vector4 slope = (picture.Across[i] * outwards.X) + (picture.Down[i] * outwards.Y);
                float across = ColorMath.Energy(slope);
                float along = ColorMath.Energy((picture.Down[i] * outwards.X) - (picture.Across[i] * outwards.Y));
                int bin = (Sides * FastMath.Truncate(FastMath.Max(0, distance + Depth))) + SideOf(outwards);
                slopes[bin] += slope;
                counts[bin]++;
                (parallel, total) = (parallel + across - along, total + across + along);
                if (MathF.Abs(distance) < 1)
                {
                    float around = distances[i - 2] + distances[i + 2] + distances[i - (2 * width)] + distances[i + (2 * width)];
                    length += 0.5;
                    support += 0.5 * FastMath.Max(0, across - along);
                    bends += 0.5 * MathF.Abs(around - (4 * distance));
                }

                if (distance < 0)
                {
                    (area, depths, unrest) = (area + 1, depths - distance, unrest + restless.Pixels[i]);
                }

                if (distance < -2.5f)
                {
                    (inner, innerArea) = (inner + across + along, innerArea + 1);
                }
            }
        }

        // The slopes that follow from the distance and the side alone.
        double explained = 1;
        for (int bin = 0; bin < slopes.Length; bin++)
        {
            explained += ColorMath.Energy(slopes[bin]) / (counts[bin] + Doubt);
        }

        // Least for strokes of one width, and more for blots.
        double unevenness = depths * length / (area * area);
        (support, bends) = ((support / length) + 0.01, (bends / length) + 0.01);
        int pieces = Region.Find(mask).Count;
        double gain = (3 * Math.Log(explained * Math.Max(1, parallel))) + (2 * Math.Log(support));
        double cost = (2 * Math.Log(length)) + Math.Log(area) + (1.5 * Math.Log(unevenness * bends)) + (0.75 * Math.Log(pieces))
            + (Math.Log((inner / innerArea) + 0.05) / 3);

        // An animated effect more often plays around its letters than in them.
        cost += Math.Log((unrest / area) + Calm);
        return new(gain - cost, support, explained / total, InnerRim(slopes, counts));
    }

    /// <summary>A bevel's sides cancel, unlike a rim's.</summary>
    private static double InnerRim(Vector4[] slopes, int[] counts)
    {
        const int Clear = 4;
        int around = counts[(Sides * (Depth - 1))..(Sides * Depth)].Sum() + Doubt;
        float hardest = 0;
        for (int bin = 0; bin < Sides * (Depth - Clear); bin += Sides)
        {
            int count = Math.Max(around, counts[bin] + counts[bin + 1] + counts[bin + 2] + counts[bin + 3]);
            hardest = MathF.Max(hardest, ColorMath.Energy((slopes[bin] + slopes[bin + 1] + slopes[bin + 2] + slopes[bin + 3]) / count));
        }

        return MathF.Sqrt(hardest);
    }

    private static int SideOf(Vector2 outwards) =>
        (MathF.Abs(outwards.X) > MathF.Abs(outwards.Y) ? 0 : 2) + (outwards.X > -outwards.Y ? 1 : 0);
}
