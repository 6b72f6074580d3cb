using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Artistic;

/// <summary>The mean and deviation of one quantity over a picture.</summary>
internal readonly record struct Spread(float Mean, float Deviation)
{
    /// <summary>
    /// Eq 9: the map that gives this quantity the other's spread. The gain is bounded, so that a flat photo's noise is
    /// not blown up and a flat painting does not wipe out the subject.
    /// </summary>
    public Normalization To(Spread other)
    {
        float gain = Math.Clamp((other.Deviation + 1) / (Deviation + 1), 0.4f, 2.5f);
        return new(gain, other.Mean - (gain * Mean));
    }
}

internal readonly record struct Normalization(float Gain, float Offset)
{
    public float Of(float value) => (Gain * value) + Offset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Of(Vector<float> values) => (Gain * values) + new Vector<float>(Offset);
}

/// <summary>The colour statistics of a picture's visible pixels, from a sample of them.</summary>
internal sealed record ColorStatistics(Spread Luminance, Spread I, Spread Q, Spread Saturation, Yiq[] Samples)
{
    private const int SamplesAcross = 128, MostSamples = 2048, MostDraws = 32 * MostSamples;

    public static ColorStatistics Of(Image image)
    {
        double[] sums = new double[4], squares = new double[4];
        double total = 0;
        for (int y = 0; y < image.Height; y += Math.Max(1, image.Height / SamplesAcross))
        {
            for (int x = 0; x < image.Width; x += Math.Max(1, image.Width / SamplesAcross))
            {
                var color = Yiq.At(image.Pixels, 4 * ((y * image.Width) + x));
                double weight = image[x, y, 3] + 1e-3;
                total += weight;
                Vector4 values = new(color.Y, color.I, color.Q, color.Saturation);
                for (int i = 0; i < 4; i++)
                {
                    double value = values[i];
                    sums[i] += weight * value;
                    squares[i] += weight * value * value;
                }
            }
        }

        Spread SpreadOf(int i)
        {
            double mean = sums[i] / total;
            return new((float)mean, (float)Math.Sqrt(Math.Max(0, (squares[i] / total) - (mean * mean))));
        }

        return new(SpreadOf(0), SpreadOf(1), SpreadOf(2), SpreadOf(3), SamplesOf(image));
    }

    /// <summary>The luminance that this share of the pixels are darker than.</summary>
    public float Tone(double share) => Quantile.Of(Array.ConvertAll(Samples, color => FastMath.Round(color.Y)), share);

    /// <summary>At least one colour, in no order. A pixel's chance follows its opacity.</summary>
    private static Yiq[] SamplesOf(Image image)
    {
        var samples = new Yiq[MostSamples];
        int count = 0;
        for (int draw = 0; draw < MostDraws && count < samples.Length; draw++)
        {
            int at = 4 * PositionHash.Pick((int)image.Size.Area, draw);
            samples[count] = Yiq.At(image.Pixels, at);
            if (PositionHash.Pick(byte.MaxValue, draw, seed: 1) < image.Pixels[at + 3])
            {
                count++;
            }
        }

        return samples[..Math.Max(1, count)];
    }
}
