using Hangfire;
using Hangfire.States;
using Hangfire.Storage;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Queue;

/// <summary>Puts a ticket for each step into Hangfire. That cannot share a transaction with our rows, so the sweep checks on it.</summary>
internal sealed partial class StepQueue(JobStorage storage, Database database, StorageSettings settings, ILogger<StepQueue> logger)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(15);

    private readonly BackgroundJobClient _client = new(storage) { RetryAttempts = 0 };

    /// <summary>Whether a worker reads this process's queue. A queue in memory reaches no other process.</summary>
    public bool HasReader { get; set; } = !settings.IsEmbedded;

    public static string Name(bool isLong) => isLong ? "long" : "short";

    /// <summary>Enqueues steps, and leaves them to the sweep if that fails.</summary>
    public async Task OfferAsync(JobRecord job, IEnumerable<StepRecord> steps)
    {
        if (!HasReader)
        {
            return;
        }

        try
        {
            foreach (StepRecord step in steps)
            {
                await EnqueueAsync(step);
            }
        }
        catch (Exception error)
        {
            LogLeftToSweep(job.Id, error.GetBaseException().Message);
        }
    }

    /// <summary>Enqueues again the queued steps that Hangfire does not hold.</summary>
    public async Task RestoreAsync(bool onlyDue)
    {
        DateTime now = Clock.Now;
        List<StepRecord> waiting = await database.ReadAsync(
            tables => tables.Steps.Where(step => step.State == StepState.Queued && (!onlyDue || step.DueAt <= now)).ToListAsync());
        var held = new List<string?>();
        foreach (StepRecord step in waiting)
        {
            if (Holds(step.Ticket))
            {
                held.Add(step.Ticket);
            }
            else
            {
                await EnqueueAsync(step);
            }
        }

        DateTime next = Clock.Now + CheckInterval;
        foreach (string?[] tickets in held.Chunk(500))
        {
            await database.WriteAsync(tables => tables.Steps.Where(step => step.State == StepState.Queued && tickets.Contains(step.Ticket))
                .ExecuteUpdateAsync(set => set.SetProperty(step => step.DueAt, next)));
        }
    }

    private bool Holds(string? ticket)
    {
        using IStorageConnection connection = storage.GetConnection();
        return ticket is not null && connection.GetStateData(ticket)?.Name == EnqueuedState.StateName;
    }

    private async Task EnqueueAsync(StepRecord step)
    {
        (string jobId, int index) = (step.JobId, step.Index);
        var call = new Hangfire.Common.Job(typeof(IStepRunner), typeof(IStepRunner).GetMethod(nameof(IStepRunner.Run)), jobId, index);
        string ticket = _client.Create(call, new EnqueuedState(Name(step.IsLong)));
        DateTime next = Clock.Now + CheckInterval;
        await database.WriteAsync(tables => tables.Steps
            .Where(row => row.JobId == jobId && row.Index == index && row.State == StepState.Queued)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Ticket, ticket).SetProperty(row => row.DueAt, next)));
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} could not be enqueued, and is left to the sweep: {Reason}")]
    private partial void LogLeftToSweep(string jobId, string reason);
}
