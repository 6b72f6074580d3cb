using Likewise.Engine.Pixels;

namespace Likewise.Engine.Video;

/// <param name="Picture">The frame, with four channels.</param>
/// <param name="Mask">One channel of the same size, white where paint may go. Null for everywhere.</param>
public readonly record struct ClipFrame(Image Picture, Image? Mask = null)
{
    /// <summary>Whether the picture lasts while one more frame is read, which saves copying it.</summary>
    public bool OutlastsNext { get; init; }
}

/// <summary>Reads exactly so many frames, in order. A frame's pixels need only last until the next is asked for.</summary>
public delegate IEnumerable<ClipFrame> FrameSource(int first, int count);
