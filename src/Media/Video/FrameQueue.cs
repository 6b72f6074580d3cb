using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>
/// Passes frames between the caller and one background thread, in a few buffers that go round. Either may be the producer.
/// When the background work ends, the caller stops waiting for it and <see cref="Join"/> throws what it threw.
/// </summary>
internal sealed class FrameQueue : IDisposable
{
    private const int Depth = 3;

    private readonly BlockingCollection<Image?> _free = [.. new Image?[Depth]];
    private readonly BlockingCollection<Image> _filled = [];
    private readonly Lock _ending = new();
    private readonly CancellationTokenSource _stop;
    private readonly Thread _thread;
    private ExceptionDispatchInfo? _failure;

    public FrameQueue(Size size, Action<FrameQueue> background, CancellationToken cancellation)
    {
        (Size, _stop) = (size, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        _thread = new(() => Run(background)) { IsBackground = true, Name = "Frames" };
        _thread.Start();
    }

    public Size Size { get; }

    /// <summary>Set when the job is canceled or the queue is disposed.</summary>
    public CancellationToken Stopping => _stop.Token;

    /// <summary>Waits for a buffer, has it filled, and passes it on.</summary>
    public void Put(Action<Image> fill)
    {
        if (!_free.TryTake(out Image? frame, Timeout.Infinite, Stopping))
        {
            Join();
            throw new InvalidOperationException("No more frames are taken.");
        }

        fill(frame ??= Image.Uninitialized(Size));
        TryAdd(_filled, frame);
    }

    /// <summary>Waits for a frame and lends it. False at the end.</summary>
    public bool Take(Action<Image> use)
    {
        if (!_filled.TryTake(out Image? frame, Timeout.Infinite, Stopping))
        {
            return false;
        }

        use(frame);
        TryAdd(_free, frame);
        return true;
    }

    /// <summary>Lends every frame in turn, with its place in the queue.</summary>
    public void TakeAll(Action<Image, int> use)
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
