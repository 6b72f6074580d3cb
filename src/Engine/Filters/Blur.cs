using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Filters;

/// <summary>Pixels beyond the border repeat the nearest one. The plane to write into must not be the input.</summary>
internal static class Blur
{
    // Up to here, vector sums of every tap beat a scalar running sum.
    private const int LargestDirectRadius = 12;

    /// <summary>The narrowest blur, with a variance of half a pixel squared.</summary>
    public static readonly float[] Binomial = [0.25f, 0.5f, 0.25f];

    /// <summary>Time grows with sigma, so shrink the plane first for a very wide blur.</summary>
    public static FloatPlane Gaussian(FloatPlane plane, double sigma, Compute compute, FloatPlane? into = null)
    {
        float[] kernel = GaussianKernel(sigma);
        return LinearFilter.Separable(plane, kernel, kernel, compute, into);
    }

    /// <summary>A Gaussian cut off at three sigmas, which sums to 1.</summary>
    public static float[] GaussianKernel(double sigma)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sigma);
        int radius = (int)Math.Ceiling(3 * sigma);
        float[] kernel = new float[(2 * radius) + 1];
        float total = 0;
        for (int i = -radius; i <= radius; i++)
        {
            total += kernel[i + radius] = (float)Math.Exp(-i * i / (2 * sigma * sigma));
        }

        return Array.ConvertAll(kernel, weight => weight / total);
    }

    /// <summary>The mean of the square of side 2 · radius + 1, in a time that does not grow with the radius.</summary>
    public static FloatPlane Box(FloatPlane plane, int radius, Compute compute, FloatPlane? into = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(radius);
        if (radius <= LargestDirectRadius)
        {
            float[] kernel = new float[(2 * radius) + 1];
            Array.Fill(kernel, 1f / kernel.Length);

            return LinearFilter.Separable(plane, kernel, kernel, compute, into);
        }

        // Each band starts its sums afresh, so it is made tall enough to pay for that.
        FloatPlane result = into ?? new(plane.Width, plane.Height);
        int band = 8 * radius;
        compute.For(
            (plane.Height + band - 1) / band, i => SlideBox(plane, radius, i * band, Math.Min(plane.Height, (i + 1) * band), result));
        return result;
    }

    /// <summary>The same for RGBA, rounded. The radius is at most 7, so that sums fit in 16 bits.</summary>
    public static Image Box(Image image, int radius, Compute compute)
    {
        var result = Image.Uninitialized(image.Size);
        Box(image, radius, result, compute);
        return result;
    }

    /// <inheritdoc cref="Box(Image, int, Compute)"/>
    public static void Box(ImageView image, int radius, ImageView into, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)radius, 7u);
        compute.ForRows(Math.Min(image.Width, 256), image.Height, (first, end) => SlideBox(image, radius, first, end, into));
    }

    // Red and blue are summed in the halves of one word, and green and alpha in those of another.
    private static void SlideBox(ImageView image, int radius, int first, int end, ImageView result)
    {
        int width = image.Width, length = width + (2 * radius) + Vector<int>.Count;
        uint[] even = new uint[length], odd = new uint[length];
        Vector<int> bytes = new(0xFF_00FF);
        for (int y = first - (2 * radius); y < end; y++)
        {
            Span<uint> entering = image.Words(Math.Clamp(y + radius, 0, image.Height - 1));
            Span<uint> leaving = image.Words(Math.Max(y - radius - 1, 0));
            for (int x = 0; x < width; x += Vector<int>.Count)
            {
                Vector<int> added = Load(entering, x), taken = y > first ? Load(leaving, x) : default;
                Store(Load(even, radius + x) + (added & bytes) - (taken & bytes), even, radius + x);
                Store(Load(odd, radius + x) + ((added >>> 8) & bytes) - ((taken >>> 8) & bytes), odd, radius + x);
            }

            if (y >= first)
            {
                AverageAcross(even, odd, radius, result.Words(y));
            }
        }
    }

    private static void AverageAcross(uint[] even, uint[] odd, int radius, Span<uint> row)
    {
        Debug.Assert(odd.Length == even.Length && even.Length >= row.Length + (2 * radius) + Vector<int>.Count);
        for (int i = 0, last = radius + row.Length - 1; i < radius; i++)
        {
            (even[i], odd[i], even[last + 1 + i], odd[last + 1 + i]) = (even[radius], odd[radius], even[last], odd[last]);
        }

        float share = 1f / ((2 * radius) + 1) / ((2 * radius) + 1);
        ref int evens = ref Unsafe.As<uint, int>(ref even[0]), odds = ref Unsafe.As<uint, int>(ref odd[0]);
        for (int x = 0; x < row.Length; x += Vector<int>.Count)
        {
            Vector<int> redBlue = default, greenAlpha = default;
            for (nuint at = (nuint)x, last = (nuint)(x + (2 * radius)); at <= last; at++)
            {
                redBlue += Vector.LoadUnsafe(ref evens, at);
                greenAlpha += Vector.LoadUnsafe(ref odds, at);
            }

            Store(Means(redBlue, share) | (Means(greenAlpha, share) << 8), row, x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Means(Vector<int> pairs, float share) =>
        Levels(Vector.ConvertToSingle(pairs & new Vector<int>(0xFFFF)) * share)
        | (Levels(Vector.ConvertToSingle(pairs >>> 16) * share) << 16);

    private static void SlideBox(FloatPlane plane, int radius, int first, int end, FloatPlane result)
    {
        int lastX = plane.Width - 1, lastY = plane.Height - 1;
        double scale = 1 / Math.Pow((2.0 * radius) + 1, 2);
        double[] columns = new double[plane.Width];
        for (int y = first - radius - 1; y < first + radius; y++)
        {
            Span<float> row = plane.Row(Math.Clamp(y, 0, lastY));
            for (int x = 0; x < columns.Length; x++)
            {
                columns[x] += row[x];
            }
        }

        for (int y = first; y < end; y++)
        {
            Span<float> entering = plane.Row(Math.Min(y + radius, lastY)), leaving = plane.Row(Math.Max(y - radius - 1, 0));
            for (int x = 0; x < columns.Length; x++)
            {
                columns[x] += (double)entering[x] - leaving[x];
            }

            double sum = 0;
            for (int x = -radius - 1; x < radius; x++)
            {
                sum += columns[Math.Clamp(x, 0, lastX)];
            }

            Span<float> means = result.Row(y);
            for (int x = 0; x < means.Length; x++)
            {
                sum += columns[Math.Min(x + radius, lastX)] - columns[Math.Max(x - radius - 1, 0)];
                means[x] = (float)(sum * scale);
            }
        }
    }
}
