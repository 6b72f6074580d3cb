using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Likewise.Engine.Pixels;

/// <summary>RGBA pixels, laid out as in an <see cref="Image"/>, whose memory is an image's or an arena's.</summary>
internal readonly struct ImageView(ArraySegment<byte> bytes, Size size)
{
    /// <summary>A picture of undefined content.</summary>
    public ImageView(Size size, Arena arena)
        : this(arena.Take(checked((int)size.Area * Image.Rgba)), size)
    {
    }

    public ArraySegment<byte> Bytes => bytes;

    public Size Size => size;

    public int Width => size.Width;

    public int Height => size.Height;

    public static implicit operator ImageView(Image image)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Channels, Image.Rgba);
        return new(image.Pixels, image.Size);
    }

    /// <inheritdoc cref="Image.Words()"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<uint> Words() => MemoryMarshal.Cast<byte, uint>(bytes.AsSpan());

    /// <inheritdoc cref="Image.Words(int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<uint> Words(int y) => Words().Slice(y * Width, Width);
}
