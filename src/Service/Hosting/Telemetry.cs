using System.Diagnostics;
using System.Diagnostics.Metrics;
using Likewise.Service.Jobs;

namespace Likewise.Service.Hosting;

/// <summary>The service's own metrics and spans. docs/deployment.md lists them.</summary>
internal sealed class Telemetry
{
    public const string Name = "Likewise";

    private static readonly ActivitySource Source = new(Name);

    private readonly Counter<long> _accepted;
    private readonly Counter<long> _ended;
    private readonly Counter<long> _recovered;
    private readonly Counter<long> _webhooks;
    private readonly Histogram<double> _wait;
    private readonly Histogram<double> _run;
    private readonly Gauge<long> _waiting;

    public Telemetry(IMeterFactory meters)
    {
        Meter meter = meters.Create(Name);
        var seconds =
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 1800] };
        _accepted = meter.CreateCounter<long>("likewise.jobs.accepted", "{job}");
        _ended = meter.CreateCounter<long>("likewise.jobs.ended", "{job}");
        _recovered = meter.CreateCounter<long>("likewise.steps.recovered", "{step}");
        _webhooks = meter.CreateCounter<long>("likewise.webhooks.attempts", "{attempt}");
        _wait = meter.CreateHistogram("likewise.job.wait", "s", advice: seconds);
        _run = meter.CreateHistogram("likewise.job.duration", "s", advice: seconds);
        _waiting = meter.CreateGauge<long>("likewise.steps.queued", "{step}");
    }

    /// <summary>Whether anything collects the metrics, so that one that costs a query is worth it.</summary>
    public bool IsWatched => _waiting.Enabled;

    /// <summary>A span in the trace of the request that submitted the job.</summary>
    public static Activity? StartSpan(string name, ActivityKind kind, string jobId, string? traceParent) =>
        Source.StartActivity(name, kind, traceParent)?.SetTag("likewise.job.id", jobId);

    public void JobAccepted(JobRecord job) => _accepted.Add(1, Method(job));

    public void JobEnded(JobRecord job)
    {
        KeyValuePair<string, object?> status = new("status", job.Status.Name());
        _ended.Add(1, Method(job), status);
        if (job is { StartedAt: { } start, FinishedAt: { } end })
        {
            _wait.Record((start - job.CreatedAt).TotalSeconds, Method(job));
            _run.Record((end - start).TotalSeconds, Method(job), status);
        }
    }

    public void StepRecovered(JobRecord job) => _recovered.Add(1, Method(job));

    public void StepsQueued(bool isLong, int count) =>
        _waiting.Record(count, new KeyValuePair<string, object?>("lane", Queue.StepQueue.Name(isLong)));

    public void WebhookAttempted(bool delivered) => _webhooks.Add(1, new KeyValuePair<string, object?>("delivered", delivered));

    private static KeyValuePair<string, object?> Method(JobRecord job) => new("method", job.Method);
}
