using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>Sorts a picture's pixels into a few classes of like colour, by k-means.</summary>
internal static class ColorClasses
{
    private const int Samples = 4000, Rounds = 12;

    /// <summary>One channel: each pixel's class.</summary>
    public static Image Of(ColorSlopes picture, int count)
    {
        Vector4[] samples = Array.ConvertAll(PositionHash.Picks(picture.Colors.Length, Samples), pixel => picture.Colors[pixel]);
        Vector4[] means = Spread(samples, count);
        for (int round = 0; round < Rounds; round++)
        {
            var sums = new Vector4[count];
            int[] counts = new int[count];
            foreach (Vector4 sample in samples)
            {
                int nearest = Nearest(means, sample);
                sums[nearest] += sample;
                counts[nearest]++;
            }

            for (int i = 0; i < count; i++)
            {
                means[i] = counts[i] > 0 ? sums[i] / counts[i] : means[i];
            }
        }

        return new(picture.Size.Width, picture.Size.Height, 1, Array.ConvertAll(picture.Colors, color => (byte)Nearest(means, color)));
    }

    /// <summary>Starts each class at the colour, of a few dozen, that brings the samples nearest to one.</summary>
    private static Vector4[] Spread(Vector4[] samples, int count)
    {
        const int Tries = 48;
        var means = new Vector4[count];
        float[] gaps = new float[samples.Length / 4];
        Array.Fill(gaps, float.MaxValue);
        for (int i = 0; i < count; i++)
        {
            double least = double.MaxValue;
            foreach (Vector4 tried in samples.AsSpan(i * Tries, Tries))
            {
                double sum = 0;
                for (int sample = 0; sample < gaps.Length; sample++)
                {
                    sum += FastMath.Min(gaps[sample], ColorMath.Energy(samples[sample] - tried));
                }

                if (sum < least)
                {
                    (least, means[i]) = (sum, tried);
                }
            }

            for (int sample = 0; sample < gaps.Length; sample++)
            {
                gaps[sample] = FastMath.Min(gaps[sample], ColorMath.Energy(samples[sample] - means[i]));
            }
        }

        return means;
    }

    private static int Nearest(Vector4[] means, Vector4 color)
    {
        var (nearest, least) = (0, float.MaxValue);
        for (int i = 0; i < means.Length; i++)
        {
            if (ColorMath.Energy(color - means[i]) is var gap && gap < least)
            {
                (nearest, least) = (i, gap);
            }
        }

        return nearest;
    }
}
