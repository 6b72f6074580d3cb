using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>
/// Finds what stands in front of a ground that gets new texture, such as a trunk on a lawn. The paper's prediction works on regions,
/// and paints it over. It is whatever stands out from the ground far more than anything that the example's change has covered.
/// </summary>
internal static class Foreground
{
    private const double OutlineArea = 400_000, ExampleArea = 100_000, GroundArea = 2500;

    /// <summary>The sigmas of a ground's extent, in its own pixels, and of the grain that does not count, at 100,000 pixels.</summary>
    private const double Surroundings = 4, Grain = 0.9;

    /// <summary>The distance in colour beyond which a place hardly counts towards the ground's colour.</summary>
    private const float Unlike = 35;

    /// <summary>A thing stands out so many times more than this share of what the example covers, and by at least so many levels.</summary>
    private const float Times = 2.8f, CoveredShare = 0.7f, Least = 70;

    /// <summary>From 0 to 1 over the target, at a size of its own.</summary>
    /// <param name="source">The example before the change.</param>
    /// <param name="covered">Over the source, from 0 to 1: where it got new texture.</param>
    /// <param name="target">The photo to change.</param>
    /// <param name="need">The same over the target, as predicted.</param>
    /// <param name="compute">Threads.</param>
    public static FloatPlane Find(Image source, FloatPlane covered, Image target, FloatPlane need, Compute compute)
    {
        var (known, found) = compute.Both(
            () => Prominence(Resampler.AtMost(source, ExampleArea, compute), covered, compute),
            () => Prominence(Resampler.AtMost(target, OutlineArea, compute), need, compute));
        float[] isCovered = Resampler.Resize(covered, known.Size, compute).Values;
        List<int> sampled = [];
        for (int pixel = 0; pixel + 7 <= isCovered.Length; pixel += 7)
        {
            if (isCovered[pixel] > 0.5f)
            {
                sampled.Add((int)known.Values[pixel]);
            }
        }

        int[] levels = [.. sampled];
        float threshold = MathF.Max(Least, levels.Length == 0 ? 0 : Times * Quantile.Of(levels, CoveredShare));

        // Closing joins the light and dark parts of a crown.
        int unit = Math.Max(1, (int)Math.Round(Math.Sqrt(found.Size.Area / 150_000.0)));
        float[] values = found.Values;
        Image things = PixelMask.Where(found.Size, i => values[i] > threshold);
        byte[] inside = Morphology.Erode(Morphology.Dilate(things, 3 * unit), 4 * unit).Pixels;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = inside[i] != 0 ? 1 : Matte.Ramp(values[i], 0.85f * threshold, 1.15f * threshold);
        }

        // A speck, such as a gap between leaves, is part of the ground's own texture.
        float[] bulk = Blur.Box(found, 10 * unit, compute).Values;
        for (int i = 0; i < bulk.Length; i++)
        {
            found.Values[i] *= Matte.Ramp(bulk[i], 0.08f, 0.13f);
        }

        return found;
    }

    /// <summary>Each pixel's distance in colour from the prevailing colour of the ground around it.</summary>
    private static FloatPlane Prominence(Image photo, FloatPlane ground, Compute compute)
    {
        FloatPlane[] small = Planes.Split(Resampler.AtMost(photo, GroundArea, compute), 3, compute), prevailing = small;
        float[] isGround = Resampler.Resize(ground, small[0].Size, compute).Values;
        for (int round = 0; round < 4; round++)
        {
            float[] distances = Distances(small, prevailing).Values;
            var weights = new FloatPlane(small[0].Size, i =>
            {
                float strays = distances[i] * distances[i] / (Unlike * Unlike);
                return (MathF.Max(0, isGround[i]) + 0.02f) / (1 + (strays * strays));
            });

            prevailing = Array.ConvertAll(small, channel => WeightedMean(channel, weights, compute));
        }

        double grain = Grain * Math.Sqrt(photo.Size.Area / 100_000.0);
        return Distances(
            Array.ConvertAll(Planes.Split(photo, 3, compute), channel => Blur.Gaussian(channel, grain, compute)),
            Array.ConvertAll(prevailing, channel => Resampler.Resize(channel, photo.Size, compute)));
    }

    private static FloatPlane WeightedMean(FloatPlane plane, FloatPlane weights, Compute compute)
    {
        var products = new FloatPlane(plane.Size, i => plane.Values[i] * weights.Values[i]);
        FloatPlane sums = Blur.Gaussian(products, Surroundings, compute), totals = Blur.Gaussian(weights, Surroundings, compute);
        return new(plane.Size, i => sums.Values[i] / totals.Values[i]);
    }

    private static FloatPlane Distances(FloatPlane[] first, FloatPlane[] second)
    {
        var distances = new FloatPlane(first[0].Width, first[0].Height);
        float[] values = distances.Values;
        for (int channel = 0; channel < first.Length; channel++)
        {
            float[] one = first[channel].Values, other = second[channel].Values;
            for (int i = 0; i < values.Length; i += Vector<float>.Count)
            {
                Vector<float> gap = PixelLanes.Load(one, i) - PixelLanes.Load(other, i);
                PixelLanes.Store(channel == 0 ? gap * gap : PixelLanes.Load(values, i) + (gap * gap), values, i);
            }
        }

        Planes.TakeRoots(values);

        return distances;
    }
}
