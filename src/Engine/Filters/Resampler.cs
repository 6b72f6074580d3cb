using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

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
    internal static FloatPlane Resize(FloatPlane plane, Size size, Compute compute)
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
        int[] columns = [.. Enumerable.Range(0, size.Width * image.Channels).Select(i =>
            ((int)(((i / image.Channels) + 0.5) * image.Width / size.Width) * image.Channels) + (i % image.Channels))];
        for (int y = 0, last = -1; y < size.Height; y++)
        {
            int row = (int)((y + 0.5) * image.Height / size.Height);
            Span<byte> from = image.Row(row), to = resized.Row(y);
            if (row == last)
            {
                resized.Row(y - 1).CopyTo(to);
                continue;
            }

            last = row;
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[columns[i]];
            }
        }

        return resized;
    }

    // T is byte or float. Every sum is added in the same order at any vector width.
    private static unsafe void Resize<T>(T[] input, Size from, T[] output, Size to, int channels, Compute compute)
        where T : unmanaged
    {
        Taps across = new(from.Width, to.Width), down = new(from.Height, to.Height);
        int inputRow = from.Width * channels, outputRow = to.Width * channels;
        compute.ForRows(Math.Max(from.Width, to.Width), to.Height, (first, end) =>
        {
            byte[] scratch = ArrayPool<byte>.Shared.Rent(inputRow * sizeof(float));
            fixed (byte* room = scratch)
            fixed (float* downWeights = down.Weights)
            fixed (T* inputs = input, outputs = output)
            {
                float* blended = (float*)room;
                for (int y = first; y < end; y++)
                {
                    BlendRows(inputs + ((nint)down.Firsts[y] * inputRow), inputRow, downWeights + (y * down.Count), down.Count, blended);
                    if (typeof(T) == typeof(byte) && channels == Image.Rgba)
                    {
                        FilterPixels((Vector128<float>*)blended, across, (uint*)(outputs + ((nint)y * outputRow)));
                    }
                    else if (typeof(T) == typeof(float) && across.Count == Vector128<float>.Count)
                    {
                        EnlargeRow(blended, across, (float*)outputs + ((nint)y * outputRow));
                    }
                    else
                    {
                        FilterRow(blended, across, channels, outputs + ((nint)y * outputRow));
                    }
                }
            }

            ArrayPool<byte>.Shared.Return(scratch);
        });
    }

    private static unsafe void BlendRows<T>(T* rows, nint length, float* weights, int count, float* sums)
        where T : unmanaged
    {
        nint x = 0;
        for (; x + Vector<byte>.Count <= length; x += Vector<byte>.Count)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            T* row = rows + x;
            for (int i = 0; i < count; i++, row += length)
            {
                var weight = new Vector<float>(weights[i]);
                if (typeof(T) == typeof(byte))
                {
                    a += weight * Widened((byte*)row);
                    b += weight * Widened((byte*)row + Vector<float>.Count);
                    c += weight * Widened((byte*)row + (2 * Vector<float>.Count));
                    d += weight * Widened((byte*)row + (3 * Vector<float>.Count));
                }
                else
                {
                    var values = (Vector<float>*)row;
                    a += weight * values[0];
                    b += weight * values[1];
                    c += weight * values[2];
                    d += weight * values[3];
                }
            }

            var blended = (Vector<float>*)(sums + x);
            (blended[0], blended[1], blended[2], blended[3]) = (a, b, c, d);
        }

        for (; x < length; x++)
        {
            float sum = 0;
            for (int i = 0; i < count; i++)
            {
                sum += weights[i] * (typeof(T) == typeof(byte) ? ((byte*)rows)[x + (i * length)] : ((float*)rows)[x + (i * length)]);
            }

            sums[x] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector<float> Widened(byte* bytes)
    {
        if (Avx2.IsSupported && Vector<float>.Count == Vector256<float>.Count)
        {
            return Vector.ConvertToSingle(Avx2.ConvertToVector256Int32(bytes).AsVector());
        }

        Vector<float> floats = default;
        for (int part = 0; part < Vector<float>.Count / Vector128<float>.Count; part++)
        {
            ((Vector4*)&floats)[part] = PixelVector.Unpack(((uint*)bytes)[part]);
        }

        return floats;
    }

    // A plane that is enlarged has one vector of weights for each value.
    private static unsafe void EnlargeRow(float* row, Taps across, float* output)
    {
        fixed (float* allWeights = across.Weights)
        {
            var weights = (Vector128<float>*)allWeights;
            foreach (int first in across.Firsts)
            {
                Vector128<float> terms = Vector128.Load(row + first) * *weights++;
                terms += Vector128.Shuffle(terms, Vector128.Create(2, 3, 0, 1));
                *output++ = terms.ToScalar() + terms.GetElement(1);
            }
        }
    }

    private static unsafe void FilterRow<T>(float* row, Taps across, nint channels, T* output)
        where T : unmanaged
    {
        fixed (float* allWeights = across.Weights)
        {
            for (nint c = 0, count = across.Count; c < channels; c++)
            {
                float* weights = allWeights;
                T* to = output + c;
                foreach (int first in across.Firsts)
                {
                    float* value = row + (first * channels) + c;
                    float sum = typeof(T) == typeof(byte) ? 0.5f : 0;
                    for (float* end = weights + count; weights < end; weights++, value += channels)
                    {
                        sum += *weights * *value;
                    }

                    *to = typeof(T) == typeof(byte) ? (T)(object)(byte)FastMath.Truncate(FastMath.Clamp(sum, 0, 255)) : (T)(object)sum;
                    to += channels;
                }
            }
        }
    }

    // Two pixels at a time, the last of an odd number twice.
    private static unsafe void FilterPixels(Vector128<float>* row, Taps across, uint* output)
    {
        int[] firsts = across.Firsts;
        fixed (float* weights = across.Weights)
        {
            for (nint x = 0, count = across.Count; x < firsts.Length; x += 2)
            {
                nint next = Math.Min(x + 1, firsts.Length - 1);
                Vector128<float>* left = row + firsts[x], right = row + firsts[next];
                float* leftWeights = weights + (x * count), rightWeights = weights + (next * count);
                Vector128<float> leftSum = Vector128.Create(0.5f), rightSum = leftSum;
                for (nint i = 0; i < count; i++)
                {
                    leftSum += leftWeights[i] * left[i];
                    rightSum += rightWeights[i] * right[i];
                }

                output[x] = PixelVector.Narrow(PixelVector.Levels(leftSum));
                output[next] = PixelVector.Narrow(PixelVector.Levels(rightSum));
            }
        }
    }

    /// <summary>
    /// Each output's weights on <see cref="Count"/> inputs from its first, which all lie inside. Zeros fill them up, since loops
    /// of one length are quicker.
    /// </summary>
    private sealed class Taps
    {
        public Taps(int from, int to)
        {
            double step = (double)from / to, stretch = Math.Max(1, step);
            Count = Math.Min(from, (int)Math.Ceiling(4 * stretch));
            (Firsts, Weights) = (new int[to], new float[to * Count]);
            for (int i = 0; i < to; i++)
            {
                double center = ((i + 0.5) * step) - 0.5;
                Firsts[i] = Math.Clamp((int)Math.Floor(center - (2 * stretch)) + 1, 0, from - Count);
                Span<float> weights = Weights.AsSpan(i * Count, Count);
                float total = 0;
                for (int k = 0; k < weights.Length; k++)
                {
                    total += weights[k] = (float)CatmullRom(Math.Abs(Firsts[i] + k - center) / stretch);
                }

                foreach (ref float weight in weights)
                {
                    weight /= total;
                }
            }
        }

        public int Count { get; }

        public int[] Firsts { get; }

        public float[] Weights { get; }

        private static double CatmullRom(double t) =>
            t < 1 ? (((1.5 * t) - 2.5) * t * t) + 1 : t < 2 ? (((((-0.5 * t) + 2.5) * t) - 4) * t) + 2 : 0;
    }
}
