using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>A clip's frames in order: upright, sRGB, straight alpha. The next few are decoded while the caller works.</summary>
public sealed class ClipReader : IDisposable
{
    private readonly Size _size;
    private readonly FrameQueue _queue;

    internal ClipReader(Size size, Action<FrameQueue> decode, CancellationToken cancellation) =>
        (_size, _queue) = (size, new(size, decode, cancellation));

    /// <summary>Copies the next frame into a four-channel image of the clip's size. False after the last.</summary>
    /// <exception cref="MediaException">The frame is damaged.</exception>
    public bool Read(Image frame)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((frame.Size, frame.Channels), (_size, Image.Rgba), nameof(frame));
        if (_queue.Take(decoded => decoded.Pixels.CopyTo(frame.Pixels, 0)))
        {
            return true;
        }

        _queue.Join();
        return false;
    }

    public void Dispose() => _queue.Dispose();
}
