using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Analysis;

/// <summary>
/// Where colour transfer fails on the example itself, which is where the target will need new texture (Okura et al. 2015,
/// section 4.1).
/// </summary>
internal static class ErrorPrediction
{
    private const float Bandwidth = 0.09f, LeastGain = 0.3f, MostGain = 1.3f;
    private const double Area = 250_000;

    /// <summary>ε_S, the χ² distance scaled to 255, on a picture no larger than the analysis needs.</summary>
    public static FloatPlane Predict(Image source, Image style, Compute compute)
    {
        (source, style) = (Resampler.AtMost(source, Area, compute), Resampler.AtMost(style, Area, compute));
        Size half = style.Size.Scaled(0.5);
        var (recolored, regions) = compute.Both(
            () => MatchContrast(
                new LocalColorTransfer(source, style, null, ColorFit.Close, compute).Apply(source, compute), style, compute),
            () => new Superpixels(Resampler.Resize(source, half, compute), Resampler.Resize(style, half, compute), compute));
        var (wanted, got) = Textons.Label(style, recolored, compute);
        float[] errors = GroupedErrors(Histograms(wanted, style.Width, regions), Histograms(got, style.Width, regions), compute);
        var errorMap = new FloatPlane(style.Width, style.Height);
        compute.ForEachRow(style.Width, style.Height, y =>
        {
            for (int x = 0; x < style.Width; x++)
            {
                errorMap[x, y] = errors[regions.At(x / 2, y / 2)];
            }
        });

        var guided = new MappedPicture<IPredictedError>(style, errorMap, 255, compute);
        CrossBilateral.Filter(guided, compute);
        return guided.Map(compute);
    }

    /// <summary>From 0 for equal histograms to 1 for those with no word in common.</summary>
    public static float ChiSquared(float[] a, float[] b)
    {
        float sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] + b[i] > 0 ? (a[i] - b[i]) * (a[i] - b[i]) / (a[i] + b[i]) : 0;
        }

        return sum / 2;
    }

    // A change of light scales a texture's contrast, which the affine maps can only learn from pixels that line up exactly.
    private static Image MatchContrast(Image recolored, Image style, Compute compute)
    {
        (FloatPlane Detail, FloatPlane Energy) Measure(Image picture)
        {
            FloatPlane detail = Planes.Luminance(picture, compute), energy = Blur.Box(detail, 6, compute);
            for (int i = 0; i < detail.Values.Length; i++)
            {
                energy.Values[i] = Math.Abs(detail.Values[i] -= energy.Values[i]);
            }

            return (detail, Blur.Box(energy, 12, compute));
        }

        var (detail, got) = Measure(recolored);
        FloatPlane wanted = Measure(style).Energy;
        for (int i = 0; i < detail.Values.Length; i++)
        {
            float change = detail.Values[i] * (Math.Clamp(wanted.Values[i] / (got.Values[i] + 0.01f), LeastGain, MostGain) - 1);
            for (int c = 4 * i; c < (4 * i) + 3; c++)
            {
                recolored.Pixels[c] = Planes.ToByte(recolored.Pixels[c] + change);
            }
        }

        return recolored;
    }

    private static float[][] Histograms(byte[] words, int width, Superpixels regions)
    {
        float[][] histograms = Array.ConvertAll(new float[regions.Count][], _ => new float[Textons.Count]);
        for (int y = 0, i = 0; i < words.Length; y++)
        {
            for (int x = 0; x < width; x++)
            {
                histograms[regions.At(x / 2, y / 2)][words[i++]]++;
            }
        }

        return Array.ConvertAll(histograms, histogram =>
        {
            float total = Math.Max(1, histogram.Sum());
            return Array.ConvertAll(histogram, count => count / total);
        });
    }

    // Regions that look alike, before and after, share their median error, which outvotes noise and misalignment.
    private static float[] GroupedErrors(float[][] wanted, float[][] got, Compute compute)
    {
        // The histograms are stacked, so the bandwidth is widened to stay the same for each.
        int[] groups =
            MeanShift.Group([.. wanted.Select((histogram, i) => (float[])[.. histogram, .. got[i]])], Bandwidth * MathF.Sqrt(2), compute);
        float[] errors = new float[groups.Length];
        int[] regions = [.. Enumerable.Range(0, groups.Length)];
        foreach (int first in Array.FindAll(regions, region => groups[region] == region))
        {
            int[] group = Array.FindAll(regions, region => groups[region] == first);
            float[] own = Array.ConvertAll(group, region => ChiSquared(wanted[region], got[region]));
            Array.Sort(own);
            foreach (int region in group)
            {
                errors[region] = own[own.Length / 2];
            }
        }

        return errors;
    }
}
