using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Likewise.Contracts;

[Description("The body of a webhook.")]
public sealed record WebhookEvent(string Type, DateTime Timestamp, Job Data);

[Description("A job's webhook and its delivery log.")]
public sealed record Webhook(
    [property: Description("The webhook-id header of every attempt.")] string Id,
    string Url,
    WebhookStatus Status,
    DateTime? NextAttemptAt,
    [property: Description("The oldest first.")] IReadOnlyList<WebhookAttempt> Attempts);

[JsonConverter(typeof(CamelCaseEnumConverter<WebhookStatus>))]
public enum WebhookStatus
{
    Pending,
    Delivered,
    Failed,
}

public sealed record WebhookAttempt(
    DateTime At,
    double Seconds,
    [property: Description("The receiver's answer, if it gave one.")] int? StatusCode,
    [property: Description("Why the attempt failed. Null if it succeeded.")] string? Error);

public sealed record WebhookSecret([property: Description("The Standard Webhooks signing secret: whsec_ and base64.")] string Secret);
