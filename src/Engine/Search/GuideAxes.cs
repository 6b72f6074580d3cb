using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>A direction among the weighted guide channels, and the interval that the guides cover along it.</summary>
internal sealed record GuideAxis(FeatureTerm[] Terms, double Middle, double Range);

/// <summary>
/// Guides repeat themselves: grey ones three times, render passes one another. Their principal axes keep the distances
/// in fewer channels. Only the source's variation counts, since any other adds the same cost to every candidate.
/// </summary>
internal static class GuideAxes
{
    /// <summary>Axes are dropped while their root mean square together stays under this, in weighted levels.</summary>
    private const double NegligibleSpread = 2;

    /// <summary>An axis along which any sample strays further than this marks a small feature, and stays.</summary>
    private const double NegligibleExtreme = 24;

    /// <summary>No sample is further from the next, so that a feature of a patch's size cannot fall between them.</summary>
    private const int MaxPitch = 5;

    public static GuideAxis[] Find(IReadOnlyList<Guide> guides, int styleChannels, Compute compute)
    {
        FeatureTerm[] channels = WeightedChannels(guides, compute);
        GuideAxis[] plain = Array.ConvertAll(channels, term =>
            new GuideAxis([term], term.Factor * byte.MaxValue / 2.0, term.Factor * byte.MaxValue));
        if (styleChannels + channels.Length <= 6)
        {
            return plain;
        }

        var samples = new float[2][][];
        compute.For(2, side => samples[side] = Sample(channels, [.. guides.Select(guide => side == 0 ? guide.Source : guide.Target)]));
        var (variances, directions) = PrincipalAxes.Of(samples[0], channels, compute);
        var axes = new GuideAxis[channels.Length];
        double[] sourceRanges = new double[channels.Length];
        compute.For(axes.Length, i => (axes[i], sourceRanges[i]) = Measure(directions[i], channels, samples));

        int kept = axes.Length;
        for (double dropped = 0; kept > 0; kept--)
        {
            dropped += variances[kept - 1];
            if (dropped > NegligibleSpread * NegligibleSpread || sourceRanges[kept - 1] > 2 * NegligibleExtreme)
            {
                break;
            }
        }

        // Pixels are padded, so axes that fill the padding are free.
        kept = FeatureMap.PixelBytesFor(styleChannels + kept) - styleChannels;
        return kept < plain.Length ? axes[..kept] : plain;
    }

    private static FeatureTerm[] WeightedChannels(IReadOnlyList<Guide> guides, Compute compute)
    {
        bool[] opaque = new bool[2 * guides.Count];
        compute.For(opaque.Length, i => opaque[i] = (i % 2 == 0 ? guides[i / 2].Source : guides[i / 2].Target).IsOpaqueRgba());
        var terms = new List<FeatureTerm>();
        for (int i = 0; i < guides.Count; i++)
        {
            int count = opaque[2 * i] && opaque[(2 * i) + 1] ? 3 : guides[i].Source.Channels;
            for (int channel = 0; channel < count && guides[i].Weight > 0; channel++)
            {
                terms.Add(new(1 + i, channel, (float)Math.Sqrt(guides[i].Weight / count)));
            }
        }

        return [.. terms];
    }

    /// <summary>Each channel's values on a lattice, sheared so that thin lines cannot run between its points.</summary>
    private static float[][] Sample(FeatureTerm[] channels, Image[] images)
    {
        Size size = images[0].Size;
        int pitch = Math.Clamp((int)Math.Sqrt(size.Area / 4096.0), 1, Math.Min(MaxPitch, size.ShortSide));
        int columns = size.Width / pitch, rows = size.Height / pitch;
        float[][] values = Array.ConvertAll(channels, _ => new float[columns * rows]);
        for (int row = 0; row < rows; row++)
        {
            int y = (row * pitch) + PositionHash.Pick(pitch, row);
            for (int i = 0; i < channels.Length; i++)
            {
                Image image = images[channels[i].Image - 1];
                ReadOnlySpan<byte> pixels = image.Row(y)[((row % pitch * image.Channels) + channels[i].Channel)..];
                Span<float> output = values[i].AsSpan(row * columns, columns);
                for (int column = 0, stride = pitch * image.Channels; column < output.Length; column++)
                {
                    output[column] = pixels[column * stride];
                }
            }
        }

        return values;
    }

    private static (GuideAxis Axis, double SourceRange) Measure(double[] direction, FeatureTerm[] channels, float[][][] samples)
    {
        var terms = new List<FeatureTerm>();
        float[] factors = new float[channels.Length];
        for (int i = 0; i < channels.Length; i++)
        {
            if (Math.Abs(direction[i]) > 1e-3)
            {
                terms.Add(channels[i] with { Factor = factors[i] = (float)(direction[i] * channels[i].Factor) });
            }
        }

        var (source, target) = (PrincipalAxes.Extent(factors, samples[0]), PrincipalAxes.Extent(factors, samples[1]));
        double low = Math.Min(source.Low, target.Low), high = Math.Max(source.High, target.High);
        return (new([.. terms], (low + high) / 2, high - low), source.High - source.Low);
    }
}
