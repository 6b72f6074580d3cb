using System.Numerics;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Linear filters. Pixels beyond the border repeat the nearest one.</summary>
internal static class LinearFilter
{
    /// <summary>Correlates with two centred kernels of odd length. <paramref name="into"/> must not be the input.</summary>
    public static FloatPlane Separable(FloatPlane plane, float[] across, float[] down, Compute compute, FloatPlane? into = null)
    {
        int width = plane.Width, height = plane.Height, margin = across.Length / 2;
        FloatPlane result = into ?? new(width, height);
        int[] columns = [.. Enumerable.Range(0, across.Length)];

        compute.ForRows(width, height, (first, end) =>
        {
            float[] padded = new float[width + (2 * margin)];
            int[] rows = new int[down.Length];
            for (int y = first; y < end; y++)
            {
                for (int i = 0; i < rows.Length; i++)
                {
                    rows[i] = Math.Clamp(y + i - (down.Length / 2), 0, height - 1) * width;
                }

                WeightedSum(plane.Values, rows, down, padded.AsSpan(margin, width));
                for (int i = 0; i < margin; i++)
                {
                    (padded[i], padded[margin + width + i]) = (padded[margin], padded[margin + width - 1]);
                }

                WeightedSum(padded, columns, across, result.Row(y));
            }
        });
        return result;
    }

    /// <summary>sums[x] = Σ weights[i] · values[offsets[i] + x], added in the same order at any vector width.</summary>
    public static unsafe void WeightedSum(float[] values, int[] offsets, float[] weights, Span<float> sums)
    {
        foreach (int offset in offsets)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)offset + (long)sums.Length, values.Length);
        }

        int lanes = Vector<float>.Count, x = 0;
        fixed (float* input = values, output = sums)
        {
            x = Vector512.IsHardwareAccelerated ? WideSums(input, offsets, weights, output, sums.Length) : 0;

            // Four sums at once hide the latency of an addition.
            for (; x <= sums.Length - (4 * lanes); x += 4 * lanes)
            {
                Vector<float> a = default, b = default, c = default, d = default;
                for (int i = 0; i < offsets.Length; i++)
                {
                    var weight = new Vector<float>(weights[i]);
                    var run = (Vector<float>*)(input + offsets[i] + x);
                    a += weight * run[0];
                    b += weight * run[1];
                    c += weight * run[2];
                    d += weight * run[3];
                }

                var target = (Vector<float>*)(output + x);
                (target[0], target[1], target[2], target[3]) = (a, b, c, d);
            }

            // The last vector overlaps the one before it.
            for (; x < sums.Length && sums.Length >= lanes; x += lanes)
            {
                int start = Math.Min(x, sums.Length - lanes);
                Vector<float> sum = default;
                for (int i = 0; i < offsets.Length; i++)
                {
                    sum += new Vector<float>(weights[i]) * *(Vector<float>*)(input + offsets[i] + start);
                }

                *(Vector<float>*)(output + start) = sum;
            }

            for (; x < sums.Length; x++)
            {
                float sum = 0;
                for (int i = 0; i < offsets.Length; i++)
                {
                    sum += weights[i] * input[offsets[i] + x];
                }

                output[x] = sum;
            }
        }
    }

    /// <summary>The same at 512 bits, which <see cref="Vector{T}"/> does not use. Returns how many sums it made: all or none.</summary>
    private static unsafe int WideSums(float* values, int[] offsets, float[] weights, float* sums, int count)
    {
        int group = 4 * Vector512<float>.Count;
        for (int x = 0; x < count && count >= group; x += group)
        {
            float* first = values + Math.Min(x, count - group);
            Vector512<float> a = default, b = default, c = default, d = default;
            for (int i = 0; i < offsets.Length; i++)
            {
                var weight = Vector512.Create(weights[i]);
                var run = (Vector512<float>*)(first + offsets[i]);
                a += weight * run[0];
                b += weight * run[1];
                c += weight * run[2];
                d += weight * run[3];
            }

            var target = (Vector512<float>*)(sums + (first - values));
            (target[0], target[1], target[2], target[3]) = (a, b, c, d);
        }

        return count >= group ? count : 0;
    }
}
