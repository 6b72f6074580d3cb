using System.Text.Json;
using Likewise.Contracts;
using Likewise.Service.Jobs;

namespace Likewise.Service.Webhooks;

/// <summary>A row of the outbox. It holds all that it needs, so it is delivered even if its job is deleted.</summary>
internal sealed class WebhookRecord
{
    public required string JobId { get; init; }

    public required string Owner { get; init; }

    public required string Url { get; init; }

    /// <summary>A <see cref="WebhookEvent"/> as JSON. Its links are signed anew for each attempt.</summary>
    public required string Body { get; init; }

    public WebhookStatus Status { get; set; }

    /// <summary>When to try next, or null. A sender moves it ahead while it tries, so that no other does.</summary>
    public DateTime? DueAt { get; set; }

    /// <summary>The place in the schedule of retries.</summary>
    public int Failures { get; set; }

    public IReadOnlyList<WebhookAttempt> Log { get; set; } = [];

    public string MessageId => $"msg_{JobId}";

    public static WebhookRecord For(JobRecord job, StorageSettings settings)
    {
        var body =
            new WebhookEvent($"job.{job.Status.Name()}", job.FinishedAt!.Value, job.Describe(job.BaseUrl, settings));
        return new()
        {
            JobId = job.Id,
            Owner = job.Owner,
            Url = job.WebhookUrl!,
            Body = JsonSerializer.Serialize(body, JsonSerializerOptions.Web),
            DueAt = job.FinishedAt,
        };
    }

    public Webhook Describe() => new(MessageId, Url, Status, DueAt, Log);
}
