using System.Diagnostics;
using Likewise.Methods.Running;
using Likewise.Service.Hosting;

namespace Likewise.Worker.Steps;

/// <summary>Holds a step's share of the worker's memory, and makes the step wait for it before it decodes anything.</summary>
internal sealed class StepMemory(MemoryBudget budget, Stopwatch clock, CancellationToken cancellation) : IAllowance, IDisposable
{
    private IDisposable? _reservation;
    private long _bytes;

    // Submission has judged the work, and the time limit bounds what it misjudged.
    public void AllowWork(string field, double coreSeconds)
    {
    }

    public void AllowMemory(long jobBytes, long preparingBytes)
    {
        if (jobBytes > _bytes)
        {
            // Two steps that each waited for more while holding some would wait for ever.
            Dispose();
            clock.Stop();
            (_reservation, _bytes) = (budget.ReserveAsync(jobBytes, cancellation).GetAwaiter().GetResult(), jobBytes);
            clock.Start();
        }
    }

    public void Dispose() => Interlocked.Exchange(ref _reservation, null)?.Dispose();
}
