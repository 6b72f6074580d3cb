using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Likewise.Engine;

/// <summary>
/// A parallel loop for tasks of a few microseconds. Unlike <see cref="Parallel"/>, the caller waits only for tasks
/// that have begun, never for a pool thread to wake, and sees exceptions unwrapped.
/// </summary>
internal sealed class TaskBatch(int count, Action<int> task, CancellationToken cancellation) : IThreadPoolWorkItem
{
    /// <summary>
    /// Batches come in quick runs, and waking a thread takes as long as one of them, so helpers wait a moment for the next.
    /// </summary>
    private static readonly long LingerTicks = Stopwatch.Frequency / 2000;

    private static TaskBatch? s_newest;
    private static int s_lingering;

    private int _seats;
    private int _claimed;
    private int _finished;
    private ExceptionDispatchInfo? _failure;

    public void Run(int threads)
    {
        int helpers = _seats = Math.Min(threads, count) - 1;
        if (helpers > 0)
        {
            Interlocked.Exchange(ref s_newest, this);
        }

        for (int i = Volatile.Read(ref s_lingering); i < helpers; i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Work();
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
            if (Interlocked.Decrement(ref batch._seats) >= 0)
            {
                batch.Work();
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

    private void Work()
    {
        for (int index; (index = Interlocked.Increment(ref _claimed) - 1) < count; Interlocked.Increment(ref _finished))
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
