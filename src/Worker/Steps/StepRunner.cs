using System.Diagnostics;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Service;
using Likewise.Service.Hosting;
using Likewise.Service.Jobs;
using Likewise.Service.Queue;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Steps;

/// <summary>Takes a step's lease, runs it, and records how it ended.</summary>
internal sealed partial class StepRunner(
    JobStore jobs, Turns turns, StepWork work, OutputStore outputs, WorkerSettings settings, ILogger<StepRunner> logger)
    : IDisposable
{
    private readonly CancellationTokenSource _abort = new();
    private volatile bool _isDraining;
    private int _running;

    // One job's crash costs its neighbour an attempt too, so no two last attempts share a process.
    private int _lastAttempts;

    public bool IsIdle => Volatile.Read(ref _running) == 0;

    /// <summary>Gives back whatever still runs after the delay.</summary>
    public void Drain(TimeSpan delay)
    {
        _isDraining = true;
        _abort.CancelAfter(delay);
    }

    /// <summary>Runs the steps whose turns come before a ticket's own, and then that. Hangfire's order thus decides nothing.</summary>
    public async Task RedeemAsync(bool isLong, QueuedStep ticket)
    {
        QueuedStep? next = null;
        while (next != ticket && !_isDraining
            && (next = await turns.NextAsync(isLong, ticket, takesLastAttempts: Volatile.Read(ref _lastAttempts) == 0)) is not null)
        {
            await RunAsync(next.JobId, next.Index);
        }
    }

    public void Dispose() => _abort.Dispose();

    private static JobError Describe(Exception error) => error switch
    {
        _ when Faults.IsDiskFull(error) => new("disk_full", "The service ran out of disk space."),
        BadInputException bad => new("bad_input", bad.Message, bad.Field),
        MediaException => new("bad_input", $"An input {error.Message}."),
        InputLostException => new("input_lost", "The job's files are missing from the blob store. Every host must use the same one."),
        OutOfMemoryException => new("internal", "The worker ran out of memory."),
        _ => new("internal", "The job failed inside the service. The worker's log has the cause, under the job's id."),
    };

    private async Task RunAsync(string jobId, int index)
    {
        string lease = Ids.New();
        bool isLastAttempt = false;
        Interlocked.Increment(ref _running);
        try
        {
            JobRecord? job = await jobs.ChangeAsync(jobId, job =>
            {
                // A step that is passed over stays queued, and the sweep offers it again.
                isLastAttempt = job.Step(index) is { State: StepState.Queued, Attempts: JobRecord.MaxAttempts - 1 };
                return (!isLastAttempt || Interlocked.Increment(ref _lastAttempts) == 1)
                    && (job.Expire() || job.Claim(index, lease, settings.Lease));
            });
            if (job is not null)
            {
                await (job.HasEnded ? jobs.TidyAsync(job) : RunClaimedAsync(job, index, lease));
            }
        }
        finally
        {
            Interlocked.Add(ref _lastAttempts, isLastAttempt ? -1 : 0);
            Interlocked.Decrement(ref _running);
        }
    }

    private async Task RunClaimedAsync(JobRecord job, int index, string lease)
    {
        using Activity? span =
            Telemetry.StartSpan($"run {job.Method}", ActivityKind.Consumer, job.Id, job.TraceParent)?.SetTag("likewise.step", index);
        LogStarted(job.Id, index + 1, job.Steps.Count, job.Step(index).Attempts);
        JobRecord? after;
        var report = new StepReport();
        await using (var heartbeat = new Heartbeat(jobs, job, lease, settings, report, _abort.Token))
        {
            Func<JobRecord, bool> outcome = await AttemptAsync(job, index, lease, report, heartbeat.Stop);
            report.Clock.Stop();
            after = await RecordAsync(job.Id, current => outcome(report.AddTo(current)));
        }

        await outputs.SettleAsync(job.Id, index, lease, after);
        after ??= await jobs.FindAsync(job.Id);
        if (after is { HasEnded: true })
        {
            await jobs.TidyAsync(after);
        }
    }

    /// <summary>Returns the change that records the outcome.</summary>
    private async Task<Func<JobRecord, bool>> AttemptAsync(
        JobRecord job, int index, string lease, StepReport report, CancellationToken stop)
    {
        try
        {
            StepResult result = await work.RunAsync(job, index, lease, report, stop);
            return current =>
            {
                current.Options = result.Options;
                return current.Complete(lease, result.Outputs, result.Timings, result.PartNeeds);
            };
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return current => current.GiveBack(lease, TimeSpan.Zero);
        }
        catch (Exception error) when (Faults.IsOutage(error) && !Faults.IsDiskFull(error))
        {
            LogPutOff(job.Id, error.Message);
            return current => current.GiveBack(lease, settings.Lease / 3);
        }
        catch (Exception error)
        {
            // Canceling or deleting a job takes its inputs away, and the step may trip over that before its heartbeat tells it.
            if (await jobs.HasLostAsync(job.Id, lease))
            {
                return _ => false;
            }

            JobError cause = Describe(error);
            Activity.Current?.SetStatus(ActivityStatusCode.Error, cause.Code);
            LogFailed(cause.Code == "bad_input" ? null : error, job.Id, cause.Code);

            // Ctrl+C and some supervisors signal ffmpeg too, so a failure while stopping may be none of the job's.
            return current => _isDraining ? current.GiveBack(lease, TimeSpan.Zero) : current.Fail(lease, cause);
        }
    }

    // Finished work is worth keeping through a restart of the database.
    private async Task<JobRecord?> RecordAsync(string jobId, Func<JobRecord, bool> outcome)
    {
        while (true)
        {
            try
            {
                return await jobs.ChangeAsync(jobId, outcome);
            }
            catch (Exception error) when ((Faults.IsOutage(error) || Faults.IsDiskFull(error)) && !_abort.IsCancellationRequested)
            {
                LogPutOff(jobId, error.GetBaseException().Message);
                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Job {JobId} started step {Step} of {Steps}, attempt {Attempt}")]
    private partial void LogStarted(string jobId, int step, int steps, int attempt);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} waits for storage: {Reason}")]
    private partial void LogPutOff(string jobId, string reason);

    [LoggerMessage(LogLevel.Error, "Job {JobId} failed with {ErrorCode}")]
    private partial void LogFailed(Exception? error, string jobId, string errorCode);
}
