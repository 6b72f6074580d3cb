using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Painting;

namespace Likewise.Engine.Video;

/// <param name="Picture">The frame, with four channels.</param>
/// <param name="Mask">One channel of the same size, white where paint may go. Null for everywhere.</param>
public readonly record struct ClipFrame(Image Picture, Image? Mask = null)
{
    /// <summary>Whether the picture lasts while one more frame is read, which saves copying it.</summary>
    public bool OutlastsNext { get; init; }

    /// <summary>What shows where there is no paint, if not the picture. It has the picture's size, and lasts as long.</summary>
    public Image? Under { get; init; }

    /// <summary>Lays a painting of the frame, with straight alpha, through the mask and over what is under it, in place.</summary>
    public void Lay(Image paint, Compute compute) => PremultipliedPaint.Compose(paint, premultiplied: false, this, overClip: true, compute);
}

/// <summary>Reads exactly so many frames, in order. A frame's pixels need only last until the next is asked for.</summary>
public delegate IEnumerable<ClipFrame> FrameSource(int first, int count);
