using System.Diagnostics;
using Likewise.Contracts;
using Likewise.Service.Hosting;
using Likewise.Service.Jobs;
using Likewise.Service.Webhooks;
using Likewise.Worker.Upkeep;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Webhooks;

/// <summary>Sends what is due in the outbox, several at a time, and schedules the retries.</summary>
internal sealed partial class WebhookDispatcher(
    Outbox outbox, WebhookSender sender, JobStore jobs, Pulse pulse, Telemetry telemetry, WebhookSettings settings,
    ILogger<WebhookDispatcher> logger)
    : Chore(logger)
{
    private const int MostAtOnce = 64;

    // One caller's slow receiver must not hold up everybody's webhooks.
    private const int MostPerOwner = 8;
    private const int Gone = 410;

    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromDays(1);

    private readonly ILogger _logger = logger;
    private readonly TimeSpan[] _delays = settings.RetryDelays();
    private readonly List<(string Owner, Task Done)> _sending = [];
    private Task _nextPulse = Task.CompletedTask;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await RoundAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(_sending.Select(delivery => delivery.Done)).WaitAsync(TimeSpan.FromSeconds(5), cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override Task RestAsync(CancellationToken cancellation) => Pulse.WaitAsync(_nextPulse, TimeSpan.FromSeconds(1), cancellation);

    protected override async Task RoundAsync(CancellationToken cancellation)
    {
        _nextPulse = pulse.Next;
        _sending.RemoveAll(delivery => delivery.Done.IsCompleted);
        string[] busy =
            [.. _sending.CountBy(delivery => delivery.Owner).Where(owner => owner.Value >= MostPerOwner).Select(owner => owner.Key)];
        foreach (WebhookRecord webhook in await outbox.DueAsync(MostAtOnce - _sending.Count, busy))
        {
            if (_sending.Count(delivery => delivery.Owner == webhook.Owner) < MostPerOwner
                && await outbox.ClaimAsync(webhook, TimeSpan.FromSeconds(settings.TimeoutSeconds + 5)))
            {
                _sending.Add((webhook.Owner, DeliverAsync(webhook)));
            }
        }
    }

    private async Task DeliverAsync(WebhookRecord webhook)
    {
        try
        {
            string? traceParent = (await jobs.FindAsync(webhook.JobId))?.TraceParent;
            using Activity? span = Telemetry.StartSpan("send webhook", ActivityKind.Client, webhook.JobId, traceParent);
            (WebhookAttempt attempt, TimeSpan? retryAfter) = await sender.SendAsync(webhook);
            telemetry.WebhookAttempted(delivered: attempt.Error is null);
            if (attempt.Error is not null)
            {
                span?.SetStatus(ActivityStatusCode.Error);
                LogUndelivered(_logger, webhook.JobId, attempt.Error);
            }

            bool isOver = attempt.Error is null || attempt.StatusCode == Gone || webhook.Failures >= _delays.Length;
            await outbox.RecordAsync(webhook, attempt, isOver ? null : Backoff(webhook.Failures, retryAfter));

            // A place is free for whatever else is due.
            pulse.Fire();
        }
        catch (Exception error)
        {
            // The claim runs out, and the webhook is due again.
            LogUndelivered(_logger, webhook.JobId, error.GetBaseException().Message);
        }
    }

    // The jitter spreads the retries of webhooks that failed together.
    private TimeSpan Backoff(int failures, TimeSpan? asked)
    {
        TimeSpan usual = _delays[failures] * (1 + (Random.Shared.NextDouble() / 10));
        return asked is { } wait && wait > usual ? TimeSpan.FromTicks(Math.Min(wait.Ticks, LongestRetryAfter.Ticks)) : usual;
    }

    [LoggerMessage(LogLevel.Warning, "The webhook of job {JobId} was not delivered: {Reason}")]
    private static partial void LogUndelivered(ILogger logger, string jobId, string reason);
}
