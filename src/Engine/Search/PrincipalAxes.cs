using System.Diagnostics;
using System.Numerics;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>Principal component analysis of byte channels. Each channel is an array of its samples.</summary>
internal static class PrincipalAxes
{
    /// <summary>The variances, largest first, and their unit directions among the channels as their terms weigh them.</summary>
    public static (double[] Variances, double[][] Directions) Of(float[][] values, FeatureTerm[] channels, Compute compute)
    {
        int count = values[0].Length;
        float[] ones = new float[count];
        Array.Fill(ones, 1);
        double[] means = Array.ConvertAll(values, channel => Dot(channel, ones) / count);
        double[][] covariance = Array.ConvertAll(values, _ => new double[values.Length]);
        compute.For(values.Length, i =>
        {
            for (int j = i; j < values.Length; j++)
            {
                covariance[i][j] = covariance[j][i] =
                    ((Dot(values[i], values[j]) / count) - (means[i] * means[j])) * channels[i].Factor * channels[j].Factor;
            }
        });
        return SymmetricEigen.Decompose(covariance);
    }

    /// <summary>The interval that the weighted sum of the channels covers.</summary>
    public static (float Low, float High) Extent(float[] factors, float[][] values)
    {
        Debug.Assert(Array.TrueForAll(values, channel => channel.Length == values[0].Length));
        Vector<float> lows = new(float.MaxValue), highs = new(float.MinValue);
        int x = 0, count = values[0].Length;
        for (; x + Vector<float>.Count <= count; x += Vector<float>.Count)
        {
            Vector<float> sum = default;
            for (int i = 0; i < factors.Length; i++)
            {
                sum += factors[i] * Vector.LoadUnsafe(ref values[i][x]);
            }

            (lows, highs) = (Vector.MinNative(lows, sum), Vector.MaxNative(highs, sum));
        }

        float low = float.MaxValue, high = float.MinValue;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        for (; x < count; x++)
        {
            float sum = 0;
            for (int i = 0; i < factors.Length; i++)
            {
                sum += factors[i] * values[i][x];
            }

            (low, high) = (Math.Min(low, sum), Math.Max(high, sum));
        }

        return (low, high);
    }

    // Floats hold the sum of 256 products of bytes exactly, so the vector width cannot change the result.
    private static double Dot(float[] x, float[] y)
    {
        const int Exact = 256;
        Debug.Assert(y.Length == x.Length);
        double total = 0;
        int i = 0;
        while (i + Exact <= x.Length)
        {
            Vector<float> sums = default;
            for (int end = i + Exact; i < end; i += Vector<float>.Count)
            {
                sums += Vector.LoadUnsafe(ref x[i]) * Vector.LoadUnsafe(ref y[i]);
            }

            total += Vector.Sum(sums);
        }

        for (; i < x.Length; i++)
        {
            total += x[i] * y[i];
        }

        return total;
    }
}
