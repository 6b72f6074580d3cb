using System.Buffers;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>
/// Resizes by a separable filter, which is Catmull-Rom unless another is asked for. One resampler serves any number of pictures of its
/// size, and any number of threads. Every sum is added in the same order at any vector width.
/// </summary>
public sealed partial class Resampler
{
    private readonly Size _from, _to;
    private readonly ResampleTaps _across, _down;

    /// <param name="from">The size of the pictures.</param>
    /// <param name="to">The size to give them.</param>
    /// <param name="filter">How their pixels are weighed.</param>
    /// <param name="pitch">Their pixels across one of the result's, from the top left corner on. Without it, all corners meet.</param>
    internal Resampler(Size from, Size to, ResampleFilter filter = ResampleFilter.CatmullRom, double? pitch = null) =>
        (_from, _to, _across, _down) = (from, to, new(from.Width, to.Width, filter, pitch), new(from.Height, to.Height, filter, pitch));

    /// <summary>Returns the image itself when it has that size. Channels are filtered apart, alpha too.</summary>
    public static Image Resize(Image image, Size size, Compute compute)
    {
        if (image.Size == size)
        {
            return image;
        }

        return new Resampler(image.Size, size).Apply(image, compute);
    }

    /// <summary>Returns the plane itself when it has that size.</summary>
    internal static FloatPlane Resize(FloatPlane plane, Size size, Compute compute)
    {
        if (plane.Size == size)
        {
            return plane;
        }

        var result = new FloatPlane(size.Width, size.Height);
        var resampler = new Resampler(plane.Size, size);
        compute.ForEachRow(Math.Max(plane.Width, size.Width), size.Height, y => resampler.Row(plane, y, result.Row(y)));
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
        int[] columns = new int[size.Width * image.Channels];
        for (int i = 0; i < columns.Length; i++)
        {
            var (x, channel) = Math.DivRem(i, image.Channels);
            columns[i] = ((int)((x + 0.5) * image.Width / size.Width) * image.Channels) + channel;
        }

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

    internal Image Apply(Image image, Compute compute)
    {
        var result = Image.Uninitialized(_to, image.Channels);
        compute.ForEachRow(Math.Max(_from.Width, _to.Width), _to.Height, y => Row(image, y, result.Row(y)));
        return result;
    }

    /// <summary>One row of the result.</summary>
    internal void Row(Image image, int y, Span<byte> row)
    {
        image.Size.Require(_from);
        Row<byte>(image.Pixels, image.Width * image.Channels, image.Channels, y, row);
    }

    /// <inheritdoc cref="Row(Image, int, Span{byte})"/>
    internal void Row(FloatPlane plane, int y, Span<float> row)
    {
        plane.Size.Require(_from);
        Row(plane.FromCorner, plane.Stride, 1, y, row);
    }

    // T is byte or float.
    private unsafe void Row<T>(ReadOnlySpan<T> values, int stride, int channels, int y, Span<T> row)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, _to.Width * channels);
        int length = _from.Width * channels, count = _down.Count;
        byte[] scratch = ArrayPool<byte>.Shared.Rent((length + count + Vector256<float>.Count) * sizeof(float));
        fixed (byte* room = scratch)
        fixed (T* output = row)
        {
            float* blended = (float*)room;
            Span<int> rows = new(blended + length, count);
            for (int i = 0; i < rows.Length; i++)
            {
                rows[i] = (_down.Firsts[y] + i) * stride;
            }

            LinearFilter.WeightedSum(values, rows, _down.Weights.AsSpan(y * count, count), new(blended, length));
            FilterAcross(blended, _across, channels, output);
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }

    /// <summary>It may read a vector beyond the row.</summary>
    private static unsafe void FilterAcross<T>(float* row, ResampleTaps across, int channels, T* output)
        where T : unmanaged
    {
        if (channels == Image.Rgba)
        {
            FilterPixels((Vector128<float>*)row, across, output);
        }
        else if (typeof(T) == typeof(float) && across.Count == Vector128<float>.Count)
        {
            FilterByFours(row, across, (float*)output);
        }
        else if (typeof(T) == typeof(float) && across is { Count: 2, Enlarges: true }
            && Vector256.IsHardwareAccelerated && across.Firsts.Length >= Vector256<float>.Count)
        {
            EnlargeByPairs(row, across, (float*)output);
        }
        else
        {
            FilterRow(row, across, channels, output);
        }
    }

    // A plane that is enlarged, or halved by a tent, has one vector of weights for each value.
    private static unsafe void FilterByFours(float* row, ResampleTaps across, float* output)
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

    // Eight values of a plane that a tent enlarges come from nine in a row. The last eight overlap those before them.
    private static unsafe void EnlargeByPairs(float* row, ResampleTaps across, float* output)
    {
        fixed (float* weights = across.Weights)
        fixed (int* firsts = across.Firsts)
        {
            for (int lanes = Vector256<float>.Count, length = across.Firsts.Length, next = 0; next < length; next += lanes)
            {
                int x = Math.Min(next, length - lanes);
                Vector256<int> places = Vector256.Load(firsts + x) - Vector256.Create(firsts[x]);
                Vector256<float> left = Vector256.ShuffleNative(Vector256.Load(row + firsts[x]), places);
                Vector256<float> right = Vector256.ShuffleNative(Vector256.Load(row + firsts[x] + 1), places);
                Vector256<ulong> low = Vector256.Load((ulong*)weights + x), high = Vector256.Load((ulong*)weights + x + (lanes / 2));
                ((Vector256.Narrow(low, high).AsSingle() * left) + (Vector256.Narrow(low >> 32, high >> 32).AsSingle() * right))
                    .Store(output + x);
            }
        }
    }

    private static unsafe void FilterRow<T>(float* row, ResampleTaps across, nint channels, T* output)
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
    private static unsafe void FilterPixels<T>(Vector128<float>* row, ResampleTaps across, T* output)
        where T : unmanaged
    {
        int[] firsts = across.Firsts;
        fixed (float* weights = across.Weights)
        {
            for (nint x = 0, count = across.Count; x < firsts.Length; x += 2)
            {
                nint next = Math.Min(x + 1, firsts.Length - 1);
                Vector128<float>* left = row + firsts[x], right = row + firsts[next];
                float* leftWeights = weights + (x * count), rightWeights = weights + (next * count);
                Vector128<float> leftSum = Vector128.Create(typeof(T) == typeof(byte) ? 0.5f : 0), rightSum = leftSum;
                for (nint i = 0; i < count; i++)
                {
                    leftSum += leftWeights[i] * left[i];
                    rightSum += rightWeights[i] * right[i];
                }

                if (typeof(T) == typeof(byte))
                {
                    ((uint*)output)[x] = PixelVector.Narrow(PixelVector.Levels(leftSum));
                    ((uint*)output)[next] = PixelVector.Narrow(PixelVector.Levels(rightSum));
                }
                else
                {
                    ((Vector128<float>*)output)[x] = leftSum;
                    ((Vector128<float>*)output)[next] = rightSum;
                }
            }
        }
    }
}
