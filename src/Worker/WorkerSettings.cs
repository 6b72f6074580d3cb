using System.ComponentModel.DataAnnotations;

namespace Likewise.Worker;

/// <summary>The <c>Worker</c> section.</summary>
internal sealed record WorkerSettings
{
    /// <summary>How many short jobs run at once. One job already uses every core.</summary>
    [Range(0, 256)]
    public int ShortJobs { get; init; } = 1;

    /// <summary>How many long jobs, or parts of them, run at once beside the short ones.</summary>
    [Range(0, 256)]
    public int LongJobs { get; init; } = 1;

    [Range(1, 1024)]
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>What the estimates of the running jobs may add up to.</summary>
    [Range(1 << 20, double.MaxValue)]
    public long MemoryBytes { get; init; } = Service.Hosting.MemoryBudget.Available / 4 * 3;

    /// <summary>What analysed text styles may take between jobs, beside <see cref="MemoryBytes"/>.</summary>
    [Range(0.0, double.MaxValue)]
    public long StyleCacheBytes { get; init; } = Math.Min(128 << 20, Service.Hosting.MemoryBudget.Available / 16);

    /// <summary>How long one job may run, all its parts together.</summary>
    [Range(0.1, 31_536_000)]
    public double MaxJobSeconds { get; init; } = 14_400;

    /// <summary>How long running work may go on after SIGTERM before it is given back to the queue.</summary>
    [Range(0.0, 86_400)]
    public double DrainSeconds { get; init; } = 20;

    /// <summary>How long a worker may be silent before its work is taken from it.</summary>
    [Range(1.0, 3600)]
    public double LeaseSeconds { get; init; } = 15;

    [Range(0.1, 86_400)]
    public double CleanUpSeconds { get; init; } = 600;

    /// <summary>When the files of a request or step that never finished are deleted. It must outlast the storing of a request's.</summary>
    [Range(1.0, 31_536_000)]
    public double OrphanSeconds { get; init; } = 3600;

    public bool WarmUp { get; init; } = true;

    public TimeSpan Lease => TimeSpan.FromSeconds(LeaseSeconds);

    public TimeSpan Drain => TimeSpan.FromSeconds(DrainSeconds);
}
