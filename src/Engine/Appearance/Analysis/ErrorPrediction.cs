using System.Numerics;
using Likewise.Engine.Appearance.Materials;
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

    /// <summary>ε_S, the χ² distance scaled to 255. The picture is what the lesson makes of its own source.</summary>
    public static FloatPlane Predict(Lesson lesson, Image recolored, Compute compute)
    {
        var (source, style) = (lesson.Source, lesson.Style);
        Size half = style.Size.Scaled(0.5);
        var (matched, regions) = compute.Both(
            () => MatchContrast(recolored.Clone(), style, compute),
            () => new Superpixels(Resampler.Resize(source.Picture, half, compute), Resampler.Resize(style, half, compute), compute));
        var (wanted, got) = Textons.Label(style, matched, compute);
        float[] errors = GroupedErrors(Histograms(wanted, style.Width, regions), Histograms(got, style.Width, regions), compute);
        FloatPlane errorMap = Overgrown(lesson, compute);
        compute.ForEachRow(style.Width, style.Height, y =>
        {
            for (int x = 0; x < style.Width; x++)
            {
                errorMap[x, y] = FastMath.Max(errorMap[x, y], errors[regions.At(x / 2, y / 2)]);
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

    // Green twigs on a green sky have much the textons of leaves, but no recolouring puts leaves where there was sky.
    private static FloatPlane Overgrown(Lesson lesson, Compute compute)
    {
        var (width, height) = lesson.Style.Size;
        var covered = new FloatPlane(width, height);
        compute.ForEachRow(width, (int)(lesson.Source.Horizon.Height * height), y =>
        {
            for (int i = y * width; i < (y + 1) * width; i++)
            {
                covered.Values[i] = lesson.Overgrowth(i);
            }
        });
        return Blur.Box(covered, 3, compute);
    }

    // A change of light scales a texture's contrast, and differently from place to place.
    private static Image MatchContrast(Image recolored, Image style, Compute compute)
    {
        (float[] Detail, float[] Mean, float[] Energy) Measure(Image picture)
        {
            FloatPlane luma = Planes.Luminance(picture, compute), mean = Blur.Box(luma, 6, compute), energy = new(luma.Width, luma.Height);
            float[] detail = luma.Values, means = mean.Values, energies = energy.Values;
            for (int i = 0; i < detail.Length; i++)
            {
                energies[i] = Math.Abs(detail[i] -= means[i]);
            }

            return (detail, means, Blur.Box(energy, 12, compute).Values);
        }

        var (got, wanted) = (Measure(recolored), Measure(style));
        Span<uint> pixels = recolored.Words();
        for (int i = 0; i < pixels.Length; i++)
        {
            float gain = FastMath.Clamp(wanted.Energy[i] / (got.Energy[i] + 0.01f), LeastGain, MostGain);
            float change = (got.Detail[i] * (gain - 1)) + wanted.Mean[i] - got.Mean[i];
            pixels[i] = PixelVector.Pack(PixelVector.Unpack(pixels[i]) + new Vector4(change, change, change, 0));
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
