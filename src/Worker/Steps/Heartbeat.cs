using System.Diagnostics;
using Likewise.Service.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>
/// Keeps a running step's lease and stores its progress. It stops the step when the lease is gone, as it is after a cancel, and when
/// the job's time is up.
/// </summary>
internal sealed class Heartbeat : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop;
    private readonly PeriodicTimer _timer = new(Interval);
    private readonly Task _beating;

    public Heartbeat(JobStore jobs, JobRecord job, string lease, WorkerSettings settings, StepReport report, CancellationToken abort)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(abort);
        _beating = BeatAsync(jobs, job, lease, settings, report);
    }

    public CancellationToken Stop => _stop.Token;

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _beating;
        _stop.Dispose();
    }

    private async Task BeatAsync(JobStore jobs, JobRecord claimed, string lease, WorkerSettings settings, StepReport report)
    {
        (string jobId, TimeSpan term) = (claimed.Id, settings.Lease);
        double allowed = settings.MaxJobSeconds - (claimed.Timings is { } spent ? spent.Decode + spent.Synthesis + spent.Encode : 0);
        double stored = 0;
        var sinceRenewal = Stopwatch.StartNew();
        while (await _timer.WaitForNextTickAsync())
        {
            double progress = report.Progress;
            try
            {
                if (report.Clock.Elapsed.TotalSeconds > allowed)
                {
                    string late = FormattableString.Invariant($"The job ran for more than the limit of {settings.MaxJobSeconds} s.");
                    await jobs.ChangeAsync(jobId, job => report.AddTo(job).Fail(lease, new("timed_out", late)));
                }

                bool renews = progress > stored || sinceRenewal.Elapsed > term / 5;
                bool isHeld = renews
                    ? await jobs.ChangeAsync(jobId, job => report.AddTo(job).Renew(lease, term, progress)) is not null
                    : await jobs.IsHeldAsync(jobId, lease);
                if (!isHeld)
                {
                    await _stop.CancelAsync();
                    return;
                }

                if (renews)
                {
                    stored = progress;
                    sinceRenewal.Restart();
                }
            }
            catch (Exception)
            {
                // The work goes on while the database is away. The sweep reports that, and the lease settles who owns the step.
            }
        }
    }
}
