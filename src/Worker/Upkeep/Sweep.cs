using System.Diagnostics;
using Likewise.Service;
using Likewise.Service.Data;
using Likewise.Service.Hosting;
using Likewise.Service.Jobs;
using Likewise.Service.Queue;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Clears up after dead hosts, cancels jobs past their deadlines, and enqueues again what the queue has lost.</summary>
internal sealed partial class Sweep(
    Database database, JobStore jobs, StepQueue queue, Telemetry telemetry, WorkerSettings settings, ILogger<Sweep> logger)
    : Chore(logger)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly ILogger _logger = logger;
    private readonly Stopwatch _unbroken = Stopwatch.StartNew();
    private DateTime? _lastRound;

    protected override Task RestAsync(CancellationToken cancellation) => Task.Delay(Interval, cancellation);

    protected override async Task RoundAsync(CancellationToken cancellation)
    {
        DateTime now = Clock.Now;
        var silent = await database.ReadAsync(tables => tables.Steps.Where(step => step.State == StepState.Running && step.DueAt <= now)
            .Select(step => new { step.JobId, step.Index }).ToListAsync());

        // After an outage of the database, or a sleep of the machine, live workers get time to renew their leases.
        if (Clock.Now - _lastRound > Interval + (settings.Lease / 2))
        {
            _unbroken.Restart();
        }

        if (_unbroken.Elapsed > settings.Lease / 3)
        {
            foreach (var step in silent)
            {
                await RecoverAsync(step.JobId, step.Index);
            }

            await DeleteForsakenPreviewsAsync(now);
        }

        List<string> late =
            await database.ReadAsync(tables => tables.Jobs.Where(job => job.CancelAt <= now).Select(job => job.Id).ToListAsync());
        foreach (string id in late)
        {
            if (await jobs.ChangeAsync(id, job => job.Expire()) is { } canceled)
            {
                await jobs.TidyAsync(canceled);
            }
        }

        // A queue in memory starts empty, so the first round checks every step.
        await queue.RestoreAsync(onlyDue: _lastRound is not null);
        _lastRound = Clock.Now;
        if (telemetry.IsWatched)
        {
            await CountQueuedAsync();
        }
    }

    private async Task RecoverAsync(string jobId, int index)
    {
        if (await jobs.ChangeAsync(jobId, job => job.Recover(index)) is { } job)
        {
            telemetry.StepRecovered(job);
            LogRecovered(_logger, jobId, index + 1, job.Step(index).Attempts);
            if (job.HasEnded)
            {
                await jobs.TidyAsync(job);
            }
        }
    }

    private async Task DeleteForsakenPreviewsAsync(DateTime now)
    {
        List<string> forsaken =
            await database.ReadAsync(tables => tables.Jobs.Where(job => job.KeepUntil <= now).Select(job => job.Id).ToListAsync());
        foreach (string id in forsaken)
        {
            await jobs.DeleteAsync(id);
        }
    }

    private async Task CountQueuedAsync()
    {
        Dictionary<bool, int> counts = await database.ReadAsync(tables => tables.Steps.Where(step => step.State == StepState.Queued)
            .GroupBy(step => step.IsLong)
            .Select(lane => new { lane.Key, Count = lane.Count() }).ToDictionaryAsync(lane => lane.Key, lane => lane.Count));
        telemetry.StepsQueued(isLong: false, counts.GetValueOrDefault(false));
        telemetry.StepsQueued(isLong: true, counts.GetValueOrDefault(true));
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} lost its worker in step {Step}, attempt {Attempt}")]
    private static partial void LogRecovered(ILogger logger, string jobId, int step, int attempt);
}
