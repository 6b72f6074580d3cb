using Likewise.Service.Data;

namespace Likewise.Service.Jobs;

/// <summary>What one worker runs in one go: a part of a job, or its last step, which joins the parts.</summary>
internal sealed class StepRecord
{
    public required string JobId { get; init; }

    public required int Index { get; init; }

    /// <summary>Its share of the job's progress.</summary>
    public required double Share { get; init; }

    /// <summary>Its job's lane.</summary>
    public required bool IsLong { get; init; }

    /// <summary>When it is due to end on its lane's clock; see <see cref="Queue.Turns"/>. It keeps this, so it never waits twice.</summary>
    public long Turn { get; set; }

    public StepState State { get; set; }

    public double Progress { get; set; }

    /// <summary>Its starts, less those that a worker gave back. Hangfire does not count a start that ends in a kill.</summary>
    public int Attempts { get; set; }

    /// <summary>Names the one run whose reports count. A worker that lost it can change nothing.</summary>
    public string? Lease { get; set; }

    /// <summary>The Hangfire job that will deliver it.</summary>
    public string? Ticket { get; set; }

    /// <summary>When the sweep must look at it: the end of its lease, or the next check that the queue still holds it.</summary>
    public DateTime DueAt { get; set; }

    public IReadOnlyList<StoredFile> Outputs { get; set; } = [];
}

internal enum StepState
{
    WaitingForParts = 0,
    Queued = 1,
    Running = 2,
    Done = 3,
    Dropped = 4,
}
