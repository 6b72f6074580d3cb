using System.Runtime.ExceptionServices;

namespace Likewise.Engine;

/// <summary>
/// A parallel loop for tasks of a few microseconds. Unlike <see cref="Parallel"/>, the caller waits only for tasks
/// that have begun, never for a pool thread to wake, and sees exceptions unwrapped.
/// </summary>
internal sealed class TaskBatch(int count, Action<int> task, CancellationToken cancellation) : IThreadPoolWorkItem
{
    private int _claimed;
    private int _finished;
    private ExceptionDispatchInfo? _failure;

    public void Run(int threads)
    {
        for (int i = 1; i < Math.Min(threads, count); i++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Execute();
        for (int spins = 0; Volatile.Read(ref _finished) < count; spins++)
        {
            Pause(spins);
        }

        _failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
    }

    public void Execute()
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
