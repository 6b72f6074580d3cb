using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Likewise.Engine.Threads;

/// <summary>
/// A parallel loop for tasks of a few microseconds. Unlike <see cref="Parallel"/>, the caller waits only for tasks
/// that have begun, never for a pool thread to wake, and sees exceptions unwrapped. Each thread starts on a stretch of its own, and
/// so finds in its cache the rows that it wrote in the last loop: fetching them from another core can cost more than the work.
/// </summary>
internal sealed class TaskBatch(int count, Action<int> task, CancellationToken cancellation) : IThreadPoolWorkItem
{
    /// <summary>
    /// Batches come in quick runs, and waking a thread takes as long as one of them, so helpers wait a moment for the next.
    /// </summary>
    private static readonly long LingerTicks = Stopwatch.Frequency / 2000;

    private static TaskBatch? s_newest;
    private static int s_lingering;

    /// <summary>The longs in a cache line and the one that is fetched with it.</summary>
    private const int Line = 16;

    /// <summary>For each thread's stretch, how many tasks have been taken from its start, and in the high half from its end.</summary>
    private long[] _taken = [];

    private int _stretches;
    private int _seated;
    private int _finished;
    private ExceptionDispatchInfo? _failure;

    public void Run(int threads)
    {
        _stretches = Math.Max(1, Math.Min(threads, count));
        _taken = new long[(_stretches + 1) * Line];
        int helpers = _stretches - 1;
        if (helpers > 0)
        {
            Interlocked.Exchange(ref s_newest, this);
        }

        for (int i = Volatile.Read(ref s_lingering); i < helpers; i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Work(0);
        Interlocked.CompareExchange(ref s_newest, null, this);
        for (int spins = 0; Volatile.Read(ref _finished) < count; spins++)
        {
            Pause(spins);
        }

        _failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
    }

    void IThreadPoolWorkItem.Execute()
    {
        for (TaskBatch? batch = this; batch is not null; batch = Linger(batch))
        {
            if (Interlocked.Increment(ref batch._seated) is var seat && seat < batch._stretches)
            {
                batch.Work(seat);
            }
        }
    }

    private static TaskBatch? Linger(TaskBatch done)
    {
        Interlocked.Increment(ref s_lingering);
        long until = Stopwatch.GetTimestamp() + LingerTicks;
        for (int spins = 0; NextAfter(done) is null && Stopwatch.GetTimestamp() < until; spins++)
        {
            Pause(spins);
        }

        // Looking once more after leaving catches a batch that counted on this thread at the last moment.
        Interlocked.Decrement(ref s_lingering);
        return NextAfter(done);
    }

    private static TaskBatch? NextAfter(TaskBatch done) => Volatile.Read(ref s_newest) is { } newest && newest != done ? newest : null;

    private void Work(int seat)
    {
        int done = 0;
        for (int turn = 0; turn < _stretches; turn++)
        {
            int stretch = (seat + turn) % _stretches;
            int first = (int)((long)count * stretch / _stretches), end = (int)((long)count * (stretch + 1) / _stretches);
            for (; ; done++)
            {
                long taken = Interlocked.Add(ref _taken[(stretch + 1) * Line], turn == 0 ? 1 : 1L << 32);
                int fromStart = (int)taken, fromEnd = (int)(taken >> 32);
                if (fromStart + fromEnd > end - first)
                {
                    break;
                }

                Attempt(turn == 0 ? first + fromStart - 1 : end - fromEnd);
            }
        }

        Interlocked.Add(ref _finished, done);
    }

    private void Attempt(int index)
    {
        try
        {
            if (_failure is null && !cancellation.IsCancellationRequested)
            {
                task(index);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    // A sleep costs a millisecond, which is longer than most tasks, so it comes last.
    private static void Pause(int spins)
    {
        if (spins < 100)
        {
            Thread.SpinWait(10);
        }
        else if (spins < 3000)
        {
            Thread.Yield();
        }
        else
        {
            Thread.Sleep(1);
        }
    }
}
