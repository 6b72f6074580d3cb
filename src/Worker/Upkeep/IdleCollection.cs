using System.Diagnostics;

namespace Likewise.Worker.Upkeep;

/// <summary>
/// Collects a job's garbage while the worker has nothing to do. Left alone, the collector would hand the next dozen jobs fresh memory,
/// and faulting that in can take a third of a short one.
/// </summary>
internal sealed class IdleCollection : IDisposable
{
    private const long LeastGarbage = 8 << 20;

    /// <summary>A collection stops every request, so it may take one part in this many of the time.</summary>
    private const int TimeParts = 5;

    /// <summary>Time for the job's answer to be sent first.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(15);

    // The heap is the process's, however many workers that has.
    private static long s_allocated, s_notBefore;

    private readonly Timer _timer = new(_ => Collect());

    public void Schedule() => _timer.Change(Delay, Timeout.InfiniteTimeSpan);

    public void CallOff() => _timer.Change(Timeout.Infinite, Timeout.Infinite);

    public void Dispose() => _timer.Dispose();

    private static void Collect()
    {
        long start = Stopwatch.GetTimestamp();
        if (start > s_notBefore && GC.GetTotalAllocatedBytes() > s_allocated + LeastGarbage)
        {
            GC.Collect();
            (s_allocated, s_notBefore) = (GC.GetTotalAllocatedBytes(), start + (TimeParts * (Stopwatch.GetTimestamp() - start)));
        }
    }
}
