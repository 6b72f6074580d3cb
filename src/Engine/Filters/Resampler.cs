using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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

        var result = Image.Uninitialized(size, image.Channels);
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

    /// <summary>Shrinks an image that has more than so many pixels.</summary>
    public static Image AtMost(Image image, double area, Compute compute) => Resize(image, image.Size.AtMost(area), compute);

    /// <summary>Resizes a picture with straight alpha, so that the colour of transparent pixels cannot bleed.</summary>
    public static Image ResizePicture(Image picture, Size size, Compute compute)
    {
        if (picture.Size == size)
        {
            return picture;
        }

        Image resized = Resize(picture.Premultiplied(), size, compute);
        Transparency.Unpremultiply(resized.Pixels);
        return resized;
    }

    /// <summary>Resizes without mixing pixels, as labels need.</summary>
    public static Image Nearest(Image image, Size size)
    {
        var resized = Image.Uninitialized(size, image.Channels);
        int[] columns = Table.Of(size.Width * image.Channels, i =>
            ((int)(((i / image.Channels) + 0.5) * image.Width / size.Width) * image.Channels) + (i % image.Channels));

        for (int y = 0; y < size.Height; y++)
        {
            Span<byte> from = image.Row((int)((y + 0.5) * image.Height / size.Height)), to = resized.Row(y);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[columns[i]];
            }
        }

        return resized;
    }

    // T is byte or float. Every sum is added in the same order at any vector width.
    private static void Resize<T>(T[] input, Size from, T[] output, Size to, int channels, Compute compute)
        where T : struct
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
        where T : struct
    {
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(sums);
        int done = 0;
        if (typeof(T) == typeof(byte))
        {
            foreach (Vector<byte> bytes in MemoryMarshal.Cast<T, Vector<byte>>(row))
            {
                Vector<ushort> lower = Vector.WidenLower(bytes), upper = Vector.WidenUpper(bytes);
                vectors[done++] += weight * Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(lower)));
                vectors[done++] += weight * Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(lower)));
                vectors[done++] += weight * Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(upper)));
                vectors[done++] += weight * Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(upper)));
            }
        }
        else
        {
            foreach (Vector<float> values in MemoryMarshal.Cast<T, Vector<float>>(row))
            {
                vectors[done++] += weight * values;
            }
        }

        for (int i = done * Vector<float>.Count; i < row.Length; i++)
        {
            sums[i] += weight * (typeof(T) == typeof(byte) ? (byte)(object)row[i] : (float)(object)row[i]);
        }
    }

    private static void FilterRow<T>(float[] row, Taps[] across, int channels, Span<T> output)
        where T : struct
    {
        if (typeof(T) == typeof(byte) && channels == Image.Rgba)
        {
            FilterPixels(MemoryMarshal.Cast<float, Vector128<float>>(row), across, MemoryMarshal.Cast<T, uint>(output));
            return;
        }

        float rounding = typeof(T) == typeof(byte) ? 0.5f : 0;
        for (int c = 0; c < channels; c++)
        {
            for (int x = 0; x < across.Length; x++)
            {
                int at = (across[x].First * channels) + c;
                float sum = rounding;
                foreach (float weight in across[x].Weights)
                {
                    sum += weight * row[at];
                    at += channels;
                }

                output[(x * channels) + c] = typeof(T) == typeof(byte) ? (T)(object)(byte)Math.Clamp((int)sum, 0, 255) : (T)(object)sum;
            }
        }
    }

    private static void FilterPixels(ReadOnlySpan<Vector128<float>> row, Taps[] across, Span<uint> output)
    {
        for (int x = 0; x < across.Length; x++)
        {
            var (at, weights) = across[x];
            var sum = Vector128.Create(0.5f);
            foreach (float weight in weights)
            {
                sum += weight * row[at++];
            }

            output[x] = PixelVector.Narrow(PixelVector.Levels(sum));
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
