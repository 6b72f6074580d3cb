using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Conversions between images and planes. Planes keep the scale of 0 to 255.</summary>
internal static class Planes
{
    private const float Red = 0.299f, Green = 0.587f, Blue = 0.114f;

    public static FloatPlane Channel(Image image, int channel, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, image.Channels);
        var plane = new FloatPlane(image.Width, image.Height);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            var (pixels, values, channels) = (image.Pixels, plane.Values, image.Channels);
            int i = first * image.Width, stop = end * image.Width;
            for (Span<uint> words = image.Words(); channels == Image.Rgba && i < stop; i += Vector<int>.Count)
            {
                PixelLanes.Store(PixelLanes.Channel(PixelLanes.Load(words, i), 8 * channel), values.AsSpan(..stop), i);
            }

            for (; i < stop; i++)
            {
                values[i] = pixels[(i * channels) + channel];
            }
        });
        return plane;
    }

    /// <summary>The image's first <paramref name="count"/> channels.</summary>
    public static FloatPlane[] Split(Image image, int count, Compute compute) =>
        [.. Enumerable.Range(0, count).Select(c => Channel(image, c, compute))];

    /// <summary>Rec. 601 luma, alpha aside. With under three channels it is the first channel.</summary>
    public static FloatPlane Luminance(Image image, Compute compute)
    {
        if (image.Channels < 3)
        {
            return Channel(image, 0, compute);
        }

        var plane = new FloatPlane(image.Width, image.Height);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            var (pixels, values, channels) = (image.Pixels, plane.Values, image.Channels);
            int i = first * image.Width, stop = end * image.Width;
            for (Span<uint> words = image.Words(); channels == Image.Rgba && i < stop; i += Vector<int>.Count)
            {
                Vector<int> colors = PixelLanes.Load(words, i);
                PixelLanes.Store(
                    (Red * PixelLanes.Channel(colors, 0)) + (Green * PixelLanes.Channel(colors, 8))
                        + (Blue * PixelLanes.Channel(colors, 16)),
                    values.AsSpan(..stop), i);
            }

            for (; i < stop; i++)
            {
                values[i] = Luminance(pixels[i * channels], pixels[(i * channels) + 1], pixels[(i * channels) + 2]);
            }
        });
        return plane;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Luminance(float red, float green, float blue) => (Red * red) + (Green * green) + (Blue * blue);

    /// <summary>Overwrites one channel with the plane times <paramref name="scale"/>, rounded and clamped.</summary>
    public static void Store(FloatPlane plane, Image image, int channel, Compute compute, float scale = 1)
    {
        plane.Size.Require(image.Size);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, image.Channels);
        compute.ForRows(image.Width, image.Height, (first, end) =>
        {
            var (pixels, values, channels) = (image.Pixels, plane.Values, image.Channels);
            int i = first * image.Width, stop = end * image.Width;
            for (Span<uint> words = image.Words(); channels == Image.Rgba && i < stop; i += Vector<int>.Count)
            {
                Vector<int> levels = PixelLanes.Levels(FastMath.Min(new(byte.MaxValue), PixelLanes.Load(values, i) * scale));
                Vector<int> others = Vector.AndNot(PixelLanes.Load(words[..stop], i), new(0xFF << (8 * channel)));
                PixelLanes.Store(others | (levels << (8 * channel)), words[..stop], i);
            }

            for (; i < stop; i++)
            {
                pixels[(i * channels) + channel] = ToByte(values[i] * scale);
            }
        });
    }

    /// <summary>An image with a channel for each plane.</summary>
    public static Image Merge(IReadOnlyList<FloatPlane> planes, Compute compute, float scale = 1)
    {
        var image = Image.Uninitialized(planes[0].Size, planes.Count);
        for (int c = 0; c < planes.Count; c++)
        {
            Store(planes[c], image, c, compute, scale);
        }

        return image;
    }

    /// <summary>An opaque RGBA picture of the plane, for people to look at.</summary>
    public static Image ToGray(FloatPlane plane, Compute compute, float scale = 1)
    {
        var image = Image.Uninitialized(plane.Size);
        Array.Fill(image.Pixels, byte.MaxValue);
        for (int c = 0; c < 3; c++)
        {
            Store(plane, image, c, compute, scale);
        }

        return image;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte ToByte(float value) =>
        (byte)FastMath.Truncate((value > 0 ? FastMath.Min(value, 255) : 0) + 0.5f);
}
