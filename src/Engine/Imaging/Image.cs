namespace Likewise.Engine.Imaging;

/// <summary>Interleaved 8-bit pixels, row by row without padding. Four channels mean sRGB with straight alpha.</summary>
public sealed class Image
{
    public const int Rgba = 4;

    public Image(int width, int height, int channels = Rgba)
        : this(width, height, channels, new byte[checked(width * height * channels)])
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

    public ref byte this[int x, int y, int channel = 0] => ref Pixels[((y * Width) + x) * Channels + channel];

    /// <summary>An image of undefined content, for a caller that writes every byte.</summary>
    public static Image Uninitialized(int width, int height, int channels = Rgba) =>
        new(width, height, channels, GC.AllocateUninitializedArray<byte>(checked(width * height * channels)));

    /// <summary>A square of seeded RGBA noise, for a run whose only purpose is to load its code.</summary>
    internal static Image Noise(int side)
    {
        var image = new Image(side, side);
        new Random(0).NextBytes(image.Pixels);
        return image;
    }

    public Span<byte> Row(int y) => Pixels.AsSpan(y * Width * Channels, Width * Channels);

    public Span<byte> Pixel(int x, int y) => Pixels.AsSpan(((y * Width) + x) * Channels, Channels);

    public Image Clone() => new(Width, Height, Channels, (byte[])Pixels.Clone());
}
