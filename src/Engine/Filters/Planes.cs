using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>Conversions between images and planes. Planes keep the scale of 0 to 255.</summary>
internal static class Planes
{
    public static FloatPlane Channel(Image image, int channel, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, image.Channels);
        var plane = new FloatPlane(image.Width, image.Height);
        compute.ForEachRow(image.Width, image.Height, y =>
        {
            Span<float> values = plane.Row(y);
            if (image.Channels == Image.Rgba)
            {
                Span<uint> pixels = image.Words(y);
                for (int x = 0; x < values.Length; x += Vector<int>.Count)
                {
                    PixelLanes.Store(PixelLanes.Channel(PixelLanes.Load(pixels, x), 8 * channel), values, x);
                }
            }
            else
            {
                for (int x = 0; x < values.Length; x++)
                {
                    values[x] = image[x, y, channel];
                }
            }
        });
        return plane;
    }

    /// <summary>The image's first <paramref name="count"/> channels.</summary>
    public static FloatPlane[] Split(Image image, int count, Compute compute)
    {
        var planes = new FloatPlane[count];
        for (int channel = 0; channel < count; channel++)
        {
            planes[channel] = Channel(image, channel, compute);
        }

        return planes;
    }

    /// <summary>Each pixel's <see cref="Luma"/>. With under three channels it is the first channel.</summary>
    public static FloatPlane Luminance(Image image, Compute compute)
    {
        if (image.Channels < 3)
        {
            return Channel(image, 0, compute);
        }

        var plane = new FloatPlane(image.Width, image.Height);
        compute.ForEachRow(image.Width, image.Height, y =>
        {
            Span<float> values = plane.Row(y);
            if (image.Channels == Image.Rgba)
            {
                Luma.Row(image.Words(y), values);
            }
            else
            {
                for (int x = 0; x < values.Length; x++)
                {
                    values[x] = Luma.Of(image[x, y, 0], image[x, y, 1], image[x, y, 2]);
                }
            }
        });
        return plane;
    }

    /// <summary>Overwrites one channel with the plane times <paramref name="scale"/>, rounded and clamped.</summary>
    public static void Store(FloatPlane plane, Image image, int channel, Compute compute, float scale = 1)
    {
        plane.Size.Require(image.Size);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, image.Channels);
        compute.ForEachRow(image.Width, image.Height, y =>
        {
            Span<float> values = plane.Row(y);
            if (image.Channels == Image.Rgba)
            {
                Span<uint> pixels = image.Words(y);
                for (int x = 0; x < values.Length; x += Vector<int>.Count)
                {
                    Vector<int> levels = PixelLanes.Levels(FastMath.Min(new(byte.MaxValue), PixelLanes.Load(values, x) * scale));
                    Vector<int> others = Vector.AndNot(PixelLanes.Load(pixels, x), new(0xFF << (8 * channel)));
                    PixelLanes.Store(others | (levels << (8 * channel)), pixels, x);
                }
            }
            else
            {
                for (int x = 0; x < values.Length; x++)
                {
                    image[x, y, channel] = ToByte(values[x] * scale);
                }
            }
        });
    }

    /// <summary>Replaces each value by its square root.</summary>
    public static void TakeRoots(Span<float> values)
    {
        for (int i = 0; i < values.Length; i += Vector<float>.Count)
        {
            PixelLanes.Store(Vector.SquareRoot(PixelLanes.Load(values, i)), values, i);
        }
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
