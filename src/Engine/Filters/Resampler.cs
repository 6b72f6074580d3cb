using System.Numerics;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Filters;

/// <summary>Resizes with a Catmull-Rom filter, widened when shrinking so that fine detail averages out.</summary>
public static class Resampler
{
    /// <summary>Returns the image itself when it has that size. Channels are filtered apart, alpha too.</summary>
    public static Image Resize(Image image, Size size, Compute compute)
    {
        if (image.Size == size)
        {
            return image;
        }

        var result = Image.Uninitialized(size.Width, size.Height, image.Channels);
        Resize(image.Pixels, image.Size, result.Pixels, size, image.Channels, compute);
        return result;
    }

    /// <summary>Returns the plane itself when it has that size.</summary>
    public static FloatPlane Resize(FloatPlane plane, Size size, Compute compute)
    {
        if (plane.Size == size)
        {
            return plane;
        }

        var result = new FloatPlane(size.Width, size.Height);
        Resize(plane.Values, plane.Size, result.Values, size, 1, compute);
        return result;
    }

    private static void Resize<T>(T[] input, Size from, T[] output, Size to, int channels, Compute compute)
        where T : struct, INumber<T>
    {
        Taps[] across = Taps.For(from.Width, to.Width), down = Taps.For(from.Height, to.Height);
        int inputRow = from.Width * channels;
        compute.ForRows(Math.Max(from.Width, to.Width), to.Height, (first, end) =>
        {
            float[] blended = new float[inputRow];
            for (int y = first; y < end; y++)
            {
                Array.Clear(blended);
                for (int i = 0; i < down[y].Weights.Length; i++)
                {
                    AddScaled<T>(input.AsSpan((down[y].First + i) * inputRow, inputRow), down[y].Weights[i], blended);
                }

                FilterRow(blended, across, channels, output.AsSpan(y * to.Width * channels, to.Width * channels));
            }
        });
    }

    private static void AddScaled<T>(ReadOnlySpan<T> row, float weight, Span<float> sums)
        where T : struct, INumber<T>
    {
        for (int i = 0; i < row.Length; i++)
        {
            sums[i] += weight * float.CreateTruncating(row[i]);
        }
    }

    private static void FilterRow<T>(float[] row, Taps[] across, int channels, Span<T> output)
        where T : struct, INumber<T>
    {
        float rounding = typeof(T) == typeof(byte) ? 0.5f : 0;
        for (int x = 0; x < across.Length; x++)
        {
            var (first, weights) = across[x];
            for (int c = 0; c < channels; c++)
            {
                float sum = rounding;
                for (int i = 0; i < weights.Length; i++)
                {
                    sum += weights[i] * row[((first + i) * channels) + c];
                }

                output[(x * channels) + c] = T.CreateSaturating(sum);
            }
        }
    }

    private readonly record struct Taps(int First, float[] Weights)
    {
        public static Taps[] For(int from, int to)
        {
            double step = (double)from / to, stretch = Math.Max(1, step);
            var taps = new Taps[to];
            for (int i = 0; i < to; i++)
            {
                double centre = ((i + 0.5) * step) - 0.5;
                int first = Math.Max(0, (int)Math.Ceiling(centre - (2 * stretch)));
                int last = Math.Min(from - 1, (int)Math.Floor(centre + (2 * stretch)));
                float[] weights = new float[last - first + 1];
                float total = 0;
                for (int k = 0; k < weights.Length; k++)
                {
                    total += weights[k] = (float)CatmullRom(Math.Abs(first + k - centre) / stretch);
                }

                for (int k = 0; k < weights.Length; k++)
                {
                    weights[k] /= total;
                }

                taps[i] = new(first, weights);
            }

            return taps;
        }

        private static double CatmullRom(double t) =>
            t < 1 ? (((1.5 * t) - 2.5) * t * t) + 1 : t < 2 ? (((((-0.5 * t) + 2.5) * t) - 4) * t) + 2 : 0;
    }
}
