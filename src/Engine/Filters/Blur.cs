using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Pixels beyond the border repeat the nearest one. The plane to write into must not be the input.</summary>
internal static class Blur
{
    // Up to here, vector sums of every tap beat a scalar running sum.
    private const int LargestDirectRadius = 12;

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
