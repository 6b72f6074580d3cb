using System.Runtime.InteropServices;

namespace Likewise.StyleBlit;

/// <summary>The caller's pixels, to be read. Nothing is copied or kept.</summary>
public readonly ref struct ReadOnlyFrame
{
    /// <summary>Wraps pixels in the given layout.</summary>
    /// <param name="layout">Their size, format, stride and rotation.</param>
    /// <param name="pixels">The pixels or the luma plane.</param>
    /// <param name="chroma">A YUV format's chroma, if it does not follow the luma in <paramref name="pixels"/>.</param>
    /// <exception cref="ArgumentException">The layout is not valid, or a plane is too short for it.</exception>
    public ReadOnlyFrame(FrameLayout layout, ReadOnlySpan<byte> pixels, ReadOnlySpan<byte> chroma = default)
    {
        layout.CheckPixels(pixels, nameof(pixels));
        Layout = layout;
        Pixels = pixels;
        if (!layout.IsYuv)
        {
            if (!chroma.IsEmpty)
            {
                throw new ArgumentException($"{layout.Format} has no chroma plane.", nameof(chroma));
            }

            return;
        }

        chroma = chroma.IsEmpty ? After(pixels, layout.RowStride, layout.Height) : chroma;
        layout.CheckChroma(chroma, nameof(chroma));
        U = layout.Format == PixelFormat.Nv21 ? chroma[1..] : chroma;
        V = layout.Format == PixelFormat.Nv12 ? chroma[1..] : chroma;
        if (layout.Format == PixelFormat.I420)
        {
            V = After(chroma, layout.ChromaRowStride, layout.ChromaRows);
            layout.CheckChroma(V, nameof(chroma));
        }
    }

    private ReadOnlyFrame(FrameLayout layout, ReadOnlySpan<byte> luma, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v)
    {
        layout.CheckPixels(luma, nameof(luma));
        if (layout.Format != PixelFormat.I420)
        {
            throw new ArgumentException($"Three planes need the format I420, not {layout.Format}.", nameof(layout));
        }

        Layout = layout;
        layout.CheckChroma(u, nameof(u));
        layout.CheckChroma(v, nameof(v));
        Pixels = luma;
        U = u;
        V = v;
    }

    /// <summary>The frame's size, format, stride and rotation.</summary>
    public FrameLayout Layout { get; }

    internal ReadOnlySpan<byte> Pixels { get; }

    /// <summary>A YUV format's U samples, from the first one on.</summary>
    internal ReadOnlySpan<byte> U { get; }

    internal ReadOnlySpan<byte> V { get; }

    /// <summary>Wraps the three planes of I420 or of Android's YUV_420_888, just as they are delivered.</summary>
    /// <param name="layout">Their size, strides and rotation, with the format <see cref="PixelFormat.I420"/>.</param>
    /// <param name="luma">The Y plane.</param>
    /// <param name="u">The U plane. It may be interleaved with the V plane, and may end on its last sample.</param>
    /// <param name="v">The V plane.</param>
    /// <returns>The frame.</returns>
    /// <exception cref="ArgumentException">The layout is not valid, or a plane is too short for it.</exception>
    public static ReadOnlyFrame FromPlanes(FrameLayout layout, ReadOnlySpan<byte> luma, ReadOnlySpan<byte> u, ReadOnlySpan<byte> v) =>
        new(layout, luma, u, v);

    internal void RequirePixels(string name)
    {
        if (Pixels.IsEmpty)
        {
            throw new ArgumentException("The frame has no pixels.", name);
        }
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> planes, int stride, int rows) =>
        planes[(int)Math.Min(planes.Length, (long)stride * rows)..];
}

/// <summary>The caller's pixels, to be written. Nothing is copied or kept.</summary>
public readonly ref struct Frame
{
    private readonly ReadOnlyFrame _view;

    /// <inheritdoc cref="ReadOnlyFrame(FrameLayout, ReadOnlySpan{byte}, ReadOnlySpan{byte})"/>
    public Frame(FrameLayout layout, Span<byte> pixels, Span<byte> chroma = default) => _view = new(layout, pixels, chroma);

    private Frame(ReadOnlyFrame view) => _view = view;

    /// <inheritdoc cref="ReadOnlyFrame.Layout"/>
    public FrameLayout Layout => _view.Layout;

    internal Span<byte> Pixels => Writable(_view.Pixels);

    internal Span<byte> U => Writable(_view.U);

    internal Span<byte> V => Writable(_view.V);

    /// <summary>The same pixels, to be read.</summary>
    /// <param name="frame">The frame to read.</param>
    public static implicit operator ReadOnlyFrame(Frame frame) => frame._view;

    /// <inheritdoc cref="ReadOnlyFrame.FromPlanes"/>
    public static Frame FromPlanes(FrameLayout layout, Span<byte> luma, Span<byte> u, Span<byte> v) =>
        new(ReadOnlyFrame.FromPlanes(layout, luma, u, v));

    private static Span<byte> Writable(ReadOnlySpan<byte> plane) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(plane), plane.Length);
}
