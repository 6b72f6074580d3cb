using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// Passes frames between the caller and one background thread, in a few buffers that go round. Either may be the producer.
/// Frames of video wait as planes, which take under half the memory, and converting them costs the caller what a copy would.
/// When the background work ends, the caller stops waiting for it and <see cref="Join"/> throws what it threw.
/// </summary>
internal sealed class FrameQueue : IDisposable
{
    public const int Depth = 3;

    /// <summary>From this many pixels one buffer is saved, since a frame takes so long that the queue has little to even out.</summary>
    private const long LargeFrame = 5_000_000;

    private readonly BlockingCollection<byte[]?> _free;
    private readonly BlockingCollection<byte[]> _filled = [];
    private readonly Lock _ending = new();
    private readonly CancellationTokenSource _stop;
    private readonly Thread _thread;
    private ExceptionDispatchInfo? _failure;

    public FrameQueue(Size size, Yuv420? planes, Action<FrameQueue> background, CancellationToken cancellation)
    {
        (Size, Planes, _stop) = (size, planes, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        _free = [.. new byte[]?[size.Area < LargeFrame ? Depth : Depth - 1]];
        _thread = new(() => Run(background)) { IsBackground = true, Name = "Frames" };
        _thread.Start();
    }

    public Size Size { get; }

    /// <summary>The form of the buffers, or null for RGBA. Only the caller's thread converts with it.</summary>
    public Yuv420? Planes { get; }

    /// <summary>How many of a buffer's bytes are the frame.</summary>
    public int FrameBytes => Planes?.Length ?? (int)(Size.Area * Image.Rgba);

    /// <summary>Set when the job is canceled or the queue is disposed.</summary>
    public CancellationToken Stopping => _stop.Token;

    /// <summary>Waits for a buffer, has it filled, and passes it on.</summary>
    public void PutBytes(Action<byte[]> fill)
    {
        if (!_free.TryTake(out byte[]? frame, Timeout.Infinite, Stopping))
        {
            Join();
            throw new InvalidOperationException("No more frames are taken.");
        }

        fill(frame ??= Planes?.NewBuffer() ?? Image.Uninitialized(Size).Pixels);
        TryAdd(_filled, frame);
    }

    /// <summary>The same for a queue of RGBA.</summary>
    public void Put(Action<Image> fill) => PutBytes(bytes => fill(AsImage(bytes)));

    public Image AsImage(byte[] bytes) => new(Size.Width, Size.Height, Image.Rgba, bytes);

    /// <summary>Waits for a frame and lends it. False at the end.</summary>
    public bool Take(Action<byte[]> use)
    {
        if (!_filled.TryTake(out byte[]? frame, Timeout.Infinite, Stopping))
        {
            return false;
        }

        use(frame);
        TryAdd(_free, frame);
        return true;
    }

    /// <summary>Lends every frame in turn, with its place in the queue.</summary>
    public void TakeAll(Action<byte[], int> use)
    {
        int place = 0;
        while (Take(frame => use(frame, place)))
        {
            place++;
        }
    }

    /// <summary>Marks the end of the frames and waits for the background work.</summary>
    public void Join()
    {
        _filled.CompleteAdding();
        _thread.Join();
        Stopping.ThrowIfCancellationRequested();
        _failure?.Throw();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
        _free.Dispose();
        _filled.Dispose();
    }

    private void TryAdd<T>(BlockingCollection<T> queue, T frame)
    {
        lock (_ending)
        {
            if (!queue.IsAddingCompleted)
            {
                queue.Add(frame);
            }
        }
    }

    private void Run(Action<FrameQueue> background)
    {
        try
        {
            background(this);
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (_ending)
        {
            _filled.CompleteAdding();
            _free.CompleteAdding();
        }
    }
}
