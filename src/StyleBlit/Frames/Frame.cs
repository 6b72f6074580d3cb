using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>The caller's pixels, to be read. Nothing is copied or kept.</summary>
public readonly ref struct ReadOnlyFrame
{
    /// <summary>Wraps pixels in the given layout.</summary>
    /// <param name="layout">Their size, format, stride and rotation.</param>
    /// <param name="pixels">The pixels or the luma plane.</param>
    /// <param name="chroma">The chroma plane of NV12 or NV21, if it does not follow the luma in <paramref name="pixels"/>.</param>
    /// <exception cref="ArgumentException">The layout is not valid, or a plane is too short for it.</exception>
    public ReadOnlyFrame(FrameLayout layout, ReadOnlySpan<byte> pixels, ReadOnlySpan<byte> chroma = default)
    {
        Chroma = layout.CheckPlanes(pixels, chroma);
        Pixels = pixels;
        Layout = layout;
    }

    /// <summary>The frame's size, format, stride and rotation.</summary>
    public FrameLayout Layout { get; }

    internal ReadOnlySpan<byte> Pixels { get; }

    internal ReadOnlySpan<byte> Chroma { get; }

    internal void RequirePixels(string name)
    {
        if (Pixels.IsEmpty)
        {
            throw new ArgumentException("The frame has no pixels.", name);
        }
    }
}

/// <summary>The caller's pixels, to be written. Nothing is copied or kept.</summary>
public readonly ref struct Frame
{
    private readonly ReadOnlyFrame _view;

    /// <inheritdoc cref="ReadOnlyFrame(FrameLayout, ReadOnlySpan{byte}, ReadOnlySpan{byte})"/>
    public Frame(FrameLayout layout, Span<byte> pixels, Span<byte> chroma = default) => _view = new(layout, pixels, chroma);

    /// <inheritdoc cref="ReadOnlyFrame.Layout"/>
    public FrameLayout Layout => _view.Layout;

    internal Span<byte> Pixels => Writable(_view.Pixels);

    internal Span<byte> Chroma => Writable(_view.Chroma);

    /// <summary>The same pixels, to be read.</summary>
    /// <param name="frame">The frame to read.</param>
    public static implicit operator ReadOnlyFrame(Frame frame) => frame._view;

    private static Span<byte> Writable(ReadOnlySpan<byte> plane) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(plane), plane.Length);
}
