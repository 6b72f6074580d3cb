using System.Diagnostics;
using Likewise.Storage.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>Keeps a running step's lease, stores its progress, and stops it when the lease is gone, as it is after a cancel.</summary>
internal sealed class Heartbeat : IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop;
    private readonly PeriodicTimer _timer = new(Interval);
    private readonly Task _beating;
    private double _progress;

    public Heartbeat(JobStore jobs, string jobId, string lease, TimeSpan term, CancellationToken abort)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(abort);
        _beating = BeatAsync(jobs, jobId, lease, term);
    }

    public CancellationToken Stop => _stop.Token;

    public void Report(double progress) => Volatile.Write(ref _progress, progress);

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _beating;
        _stop.Dispose();
    }

    private async Task BeatAsync(JobStore jobs, string jobId, string lease, TimeSpan term)
    {
        double stored = 0;
        var sinceRenewal = Stopwatch.StartNew();
        while (await _timer.WaitForNextTickAsync())
        {
            double progress = Volatile.Read(ref _progress);
            try
            {
                bool renews = progress > stored || sinceRenewal.Elapsed > term / 5;
                bool isHeld = renews
                    ? await jobs.ChangeAsync(jobId, job => job.Renew(lease, term, progress)) is not null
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
