using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>A clip's frames in order: upright, sRGB, straight alpha. The next few are decoded while the caller works.</summary>
public sealed class ClipReader : IDisposable
{
    private readonly FrameQueue _queue;
    private readonly Action<byte[], Image> _unpack;

    internal ClipReader(FrameQueue queue, Action<byte[], Image> unpack) => (_queue, _unpack) = (queue, unpack);

    /// <summary>Copies the next frame into a four-channel image of the clip's size. False after the last.</summary>
    /// <exception cref="MediaException">The frame is damaged.</exception>
    public bool Read(Image frame)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((frame.Size, frame.Channels), (_queue.Size, Image.Rgba), nameof(frame));
        return Take(bytes => _unpack(bytes, frame));
    }

    /// <summary>Passes over the next frame, for less than reading it. False after the last.</summary>
    /// <exception cref="MediaException">The frame is damaged.</exception>
    public bool Skip() => Take(_ => { });

    public void Dispose() => _queue.Dispose();

    private bool Take(Action<byte[]> use)
    {
        if (_queue.Take(use))
        {
            return true;
        }

        _queue.Join();
        return false;
    }
}
