using Hangfire;
using Hangfire.States;
using Hangfire.Storage;
using Likewise.Storage.Data;
using Likewise.Storage.Jobs;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Storage.Queue;

/// <summary>Puts steps into Hangfire. That cannot share a transaction with our rows, so the sweep checks on it.</summary>
internal sealed partial class StepQueue(JobStorage storage, Database database, StorageSettings settings, ILogger<StepQueue> logger)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(15);

    private readonly BackgroundJobClient _client = new(storage) { RetryAttempts = 0 };

    /// <summary>Whether a worker reads this process's queue. A queue in memory reaches no other process.</summary>
    public bool HasReader { get; set; } = !settings.IsEmbedded;

    /// <summary>The queues of one lane, in the order that they are served, which for PostgreSQL is alphabetical.</summary>
    public static string[] Names(bool isLong) => isLong ? ["first-long", "long"] : ["first-short", "short"];

    /// <summary>Enqueues steps, and leaves them to the sweep if that fails.</summary>
    public async Task OfferAsync(JobRecord job, IEnumerable<StepRecord> steps)
    {
        try
        {
            foreach (StepRecord step in HasReader ? steps : [])
            {
                // What has waited its turn once does not wait again.
                await EnqueueAsync(step, job.IsLong, first: job.StartedAt is not null);
            }
        }
        catch (Exception error)
        {
            LogLeftToSweep(job.Id, error.Message);
        }
    }

    /// <summary>Enqueues again the queued steps that Hangfire does not hold.</summary>
    public async Task RestoreAsync(bool onlyDue)
    {
        DateTime now = Clock.Now;
        var waiting = await database.ReadAsync(tables => (
            from step in tables.Steps
            where step.State == StepState.Queued && (!onlyDue || step.DueAt <= now)
            join job in tables.Jobs on step.JobId equals job.Id
            orderby step.JobId, step.Index
            select new { Step = step, job.IsLong, HasRun = step.Attempts > 0 }).ToListAsync());
        var held = new List<string?>();
        foreach (var row in waiting)
        {
            if (Holds(row.Step.Ticket))
            {
                held.Add(row.Step.Ticket);
            }
            else
            {
                await EnqueueAsync(row.Step, row.IsLong, row.HasRun);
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

    private async Task EnqueueAsync(StepRecord step, bool isLong, bool first)
    {
        (string jobId, int index) = (step.JobId, step.Index);
        var call = new Hangfire.Common.Job(typeof(IStepRunner), typeof(IStepRunner).GetMethod(nameof(IStepRunner.Run)), jobId, index);
        string ticket = _client.Create(call, new EnqueuedState(Names(isLong)[first ? 0 : 1]));
        DateTime next = Clock.Now + CheckInterval;
        await database.WriteAsync(tables => tables.Steps
            .Where(row => row.JobId == jobId && row.Index == index && row.State == StepState.Queued)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Ticket, ticket).SetProperty(row => row.DueAt, next)));
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} could not be enqueued, and is left to the sweep: {Reason}")]
    private partial void LogLeftToSweep(string jobId, string reason);
}
