using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>
/// Correlates rows of a picture with two centred kernels of odd length. Pixels beyond the border repeat the nearest one. Each thread
/// needs its own.
/// </summary>
internal sealed class LinearFilter(float[] across, float[] down, Size size)
{
    private readonly float[] _padded = new float[size.Width + across.Length - 1];
    private readonly int[] _columns = new int[across.Length];
    private readonly int[] _rows = new int[down.Length];

    /// <summary>Filters a whole plane. <paramref name="into"/> must not be the input.</summary>
    public static FloatPlane Separable(FloatPlane plane, float[] across, float[] down, Compute compute, FloatPlane? into = null)
    {
        FloatPlane result = into ?? new(plane.Width, plane.Height);
        compute.ForRows(plane.Width, plane.Height, (first, end) =>
        {
            var filter = new LinearFilter(across, down, plane.Size);
            for (int y = first; y < end; y++)
            {
                filter.Row<float>(plane.Values, y, result.Row(y));
            }
        });
        return result;
    }

    /// <summary>sums[x] = Σ weights[i] · values[offsets[i] + x], of bytes or floats, added in the same order at any vector width.</summary>
    public static unsafe void WeightedSum<T>(
        ReadOnlySpan<T> values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, Span<float> sums)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, offsets.Length);
        foreach (int offset in offsets)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)offset + (long)sums.Length, values.Length);
        }

        fixed (T* input = values)
        fixed (float* output = sums)
        {
            if (typeof(T) == typeof(float) && Vector512.IsHardwareAccelerated && sums.Length >= 4 * Vector512<float>.Count)
            {
                WideSums((float*)input, offsets, weights, output, sums.Length);
            }
            else if (sums.Length >= 4 * Vector<float>.Count)
            {
                VectorSums(input, offsets, weights, output, sums.Length);
            }
            else
            {
                ScalarSums(input, offsets, weights, output, sums.Length);
            }
        }
    }

    /// <summary>Filters one row of a picture of bytes or floats.</summary>
    public void Row<T>(ReadOnlySpan<T> values, int y, Span<float> result)
        where T : unmanaged
    {
        int width = size.Width, margin = across.Length / 2;
        for (int i = 0; i < _rows.Length; i++)
        {
            _rows[i] = FastMath.Clamp(y + i - (down.Length / 2), size.Height - 1) * width;
        }

        for (int i = 0; i < _columns.Length; i++)
        {
            _columns[i] = i;
        }

        float[] padded = _padded;
        WeightedSum(values, _rows, down, padded.AsSpan(margin, width));
        for (int i = 0; i < margin; i++)
        {
            (padded[i], padded[margin + width + i]) = (padded[margin], padded[margin + width - 1]);
        }

        WeightedSum<float>(padded, _columns, across, result);
    }

    private static unsafe void ScalarSums<T>(T* values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, float* sums, int count)
        where T : unmanaged
    {
        for (int x = 0; x < count; x++)
        {
            float sum = 0;
            for (int i = 0; i < offsets.Length; i++)
            {
                T* value = values + offsets[i] + x;
                sum += weights[i] * (typeof(T) == typeof(byte) ? *(byte*)value : *(float*)value);
            }

            sums[x] = sum;
        }
    }

    // Four sums at once hide the latency of an addition. The last group overlaps the one before it.
    private static unsafe void VectorSums<T>(T* values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, float* sums, int count)
        where T : unmanaged
    {
        int lanes = Vector<float>.Count, group = 4 * lanes;
        for (int x = 0; x < count; x += group)
        {
            int first = Math.Min(x, count - group);
            Vector<float> a = default, b = default, c = default, d = default;
            for (int i = 0; i < offsets.Length; i++)
            {
                var weight = new Vector<float>(weights[i]);
                T* run = values + first + offsets[i];
                a += weight * Load(run);
                b += weight * Load(run + lanes);
                c += weight * Load(run + (2 * lanes));
                d += weight * Load(run + (3 * lanes));
            }

            var target = (Vector<float>*)(sums + first);
            (target[0], target[1], target[2], target[3]) = (a, b, c, d);
        }
    }

    /// <summary>The same at 512 bits, which <see cref="Vector{T}"/> does not use.</summary>
    private static unsafe void WideSums(float* values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, float* sums, int count)
    {
        int group = 4 * Vector512<float>.Count;
        for (int x = 0; x < count; x += group)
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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<float> Load<T>(T* values)
        where T : unmanaged
    {
        if (typeof(T) == typeof(float))
        {
            return *(Vector<float>*)values;
        }

        if (Avx2.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            return Vector.ConvertToSingle(Avx2.ConvertToVector256Int32((byte*)values).AsVector());
        }

        Vector<float> floats = default;
        for (int part = 0; part < Vector<float>.Count / Vector128<float>.Count; part++)
        {
            ((Vector4*)&floats)[part] = PixelVector.Unpack(((uint*)values)[part]);
        }

        return floats;
    }
}
