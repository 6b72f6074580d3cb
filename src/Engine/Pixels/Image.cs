using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Likewise.Engine.Pixels;

/// <summary>
/// Interleaved 8-bit pixels, row by row without padding. A picture of four channels is sRGB, with straight alpha wherever it enters or
/// leaves the engine. A step inside that works on premultiplied pixels says so.
/// </summary>
public sealed class Image
{
    public const int Rgba = 4;

    public Image(int width, int height, int channels = Rgba)
        : this(width, height, channels, LargeArray.Zeroed<byte>(checked(width * height * channels)))
    {
    }

    public Image(int width, int height, int channels, byte[] pixels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Length, checked(width * height * channels));
        (Width, Height, Channels, Pixels) = (width, height, channels, pixels);
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public byte[] Pixels { get; }

    public Size Size => new(Width, Height);

    public ref byte this[int x, int y, int channel = 0]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Pixels[(((y * Width) + x) * Channels) + channel];
    }

    /// <summary>An image of undefined content, for a caller that writes every byte.</summary>
    public static Image Uninitialized(int width, int height, int channels = Rgba) =>
        new(width, height, channels, LargeArray.Uninitialized<byte>(checked(width * height * channels)));

    /// <inheritdoc cref="Uninitialized(int, int, int)"/>
    public static Image Uninitialized(Size size, int channels = Rgba) => Uninitialized(size.Width, size.Height, channels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Row(int y) => Pixels.AsSpan(y * Width * Channels, Width * Channels);

    /// <summary>The pixels of a four-channel image, a word each, with red in the low byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<uint> Words() => MemoryMarshal.Cast<byte, uint>(Pixels.AsSpan());

    /// <summary>One row of <see cref="Words()"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<uint> Words(int y) => MemoryMarshal.Cast<byte, uint>(Row(y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Pixel(int x, int y) => Pixels.AsSpan(((y * Width) + x) * Channels, Channels);

    public Image Clone()
    {
        Image copy = Uninitialized(Size, Channels);
        Pixels.CopyTo(copy.Pixels, 0);
        return copy;
    }

    /// <summary>A copy of the part that has this corner and size.</summary>
    public Image Crop(int left, int top, Size size)
    {
        Image part = Uninitialized(size, Channels);
        for (int y = 0; y < size.Height; y++)
        {
            Row(top + y).Slice(left * Channels, size.Width * Channels).CopyTo(part.Row(y));
        }

        return part;
    }

    /// <summary>Copies in an image that fits wholly at this corner.</summary>
    public void Paste(Image part, int left, int top)
    {
        for (int y = 0; y < part.Height; y++)
        {
            part.Row(y).CopyTo(Row(top + y)[(left * Channels)..]);
        }
    }

    /// <summary>The largest difference in any channel between a pixel and one of another image with the same channels.</summary>
    internal int Gap(int pixel, Image other, int otherPixel)
    {
        int channels = Channels, gap = 0;
        for (int c = 0; c < channels; c++)
        {
            gap = Math.Max(gap, Math.Abs(Pixels[(pixel * channels) + c] - other.Pixels[(otherPixel * channels) + c]));
        }

        return gap;
    }
}
