using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Service;
using Likewise.Service.Jobs;
using Microsoft.Extensions.Hosting;

namespace Likewise.Api.Jobs;

/// <summary>Follows a job by polling its row, which works whichever process runs it.</summary>
internal sealed class JobWatcher(JobStore jobs, Pulse pulse, IHostApplicationLifetime lifetime)
{
    private const string FinalEventId = "end";

    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    public static HeaderField LastEventId { get; } =
        new("Last-Event-ID", $"With `{FinalEventId}`, the id of the final event, the answer is 204, at which an `EventSource` stops.");

    /// <summary>The job once it has ended, or as it is when the time is up.</summary>
    public async Task<JobRecord> WaitAsync(JobRecord job, TimeSpan patience, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(patience);
        await foreach (JobRecord seen in PollAsync(job, timeout.Token))
        {
            job = seen;
        }

        return job;
    }

    /// <summary>Sends the job as a server-sent event now and at each change, and ends with it.</summary>
    public async Task StreamAsync(JobRecord job, Func<JobRecord, ValueTask<Job>> describe, HttpResponse response)
    {
        if (job.HasEnded && response.HttpContext.Request.Headers[LastEventId.Name] == FinalEventId)
        {
            response.StatusCode = StatusCodes.Status204NoContent;
            return;
        }

        CancellationToken cancellation = response.HttpContext.RequestAborted;
        response.ContentType = "text/event-stream";
        response.Headers.CacheControl = "no-cache";
        response.Headers["X-Accel-Buffering"] = "no";
        (JobStatus, double, int, int?, int)? sent = null;
        var silence = Stopwatch.StartNew();
        await foreach (JobRecord seen in PollAsync(job, cancellation))
        {
            Job shown = await describe(seen);
            var state = (shown.Status, shown.Progress, shown.Attempts, shown.QueuePosition, shown.Warnings.Count);
            bool changed = sent != state;
            if (changed || silence.Elapsed > KeepAlive)
            {
                await response.WriteAsync(changed ? Event(shown) : ":\n\n", cancellation);
                await response.Body.FlushAsync(cancellation);
                sent = state;
                silence.Restart();
            }
        }
    }

    private static string Event(Job job)
    {
        string id = job.FinishedAt is null ? "" : $"id: {FinalEventId}\n";
        return $"data: {JsonSerializer.Serialize(job, JsonSerializerOptions.Web)}\n{id}\n";
    }

    // It stops quietly when the job ends or is deleted, at the cancellation, and when the host stops.
    private async IAsyncEnumerable<JobRecord> PollAsync(JobRecord first, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        var watched = Stopwatch.StartNew();
        Task next = Task.CompletedTask;
        for (JobRecord? job = first; job is not null; job = await RereadAsync(job))
        {
            yield return job;
            if (job.HasEnded || stop.IsCancellationRequested)
            {
                yield break;
            }

            // Looking again after a tenth of the time so far adds at most a tenth to a job's wait.
            await Pulse.WaitAsync(next, TimeSpan.FromSeconds(Math.Clamp(watched.Elapsed.TotalSeconds / 10, 0.02, 0.25)), stop.Token);
            next = pulse.Next;
        }
    }

    // The job is accepted and safe, so an outage is no reason to answer with an error.
    private async Task<JobRecord?> RereadAsync(JobRecord job)
    {
        try
        {
            return await jobs.FindAsync(job.Id);
        }
        catch (Exception error) when (Faults.IsOutage(error))
        {
            return job;
        }
    }
}
