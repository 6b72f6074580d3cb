using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Service;
using Likewise.Service.Keys;
using Likewise.Service.Outbound;
using Likewise.Service.Webhooks;

namespace Likewise.Worker.Webhooks;

/// <summary>Makes one attempt at a webhook, signed as the Standard Webhooks specification says.</summary>
internal sealed class WebhookSender(KeyStore keys, LinkSigner links, AddressGuard guard, WebhookSettings settings) : IDisposable
{
    private readonly GuardedHttp _http =
        new(guard.Allows, "The receiver's address is private or loopback, and not in Webhooks__AllowedNetworks.");

    public async Task<(WebhookAttempt Attempt, TimeSpan? RetryAfter)> SendAsync(WebhookRecord webhook)
    {
        using HttpRequestMessage request = Request(webhook, await keys.WebhookSecretAsync(webhook.Owner));
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(settings.TimeoutSeconds));
        (DateTime at, long start) = (Clock.Now, Stopwatch.GetTimestamp());
        try
        {
            using HttpResponseMessage response = await _http.SendAsync(webhook.Owner == Caller.LocalOwner, request, timeout.Token);
            int status = (int)response.StatusCode;
            string? error = status switch
            {
                >= 200 and < 300 => null,
                >= 300 and < 400 => "The receiver answered with a redirect, which is never followed.",
                _ => $"The receiver answered {status}.",
            };
            return (Attempt(status, error),
                response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow);
        }
        catch (Exception error)
        {
            string late = $"No answer came in {settings.TimeoutSeconds} s.";
            return (Attempt(null, timeout.IsCancellationRequested ? late : error.GetBaseException().Message), null);
        }

        WebhookAttempt Attempt(int? status, string? error) =>
            new(at, Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 3), status, error);
    }

    public void Dispose() => _http.Dispose();

    private HttpRequestMessage Request(WebhookRecord webhook, string secret)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        JsonNode message = JsonNode.Parse(webhook.Body)!;
        foreach (JsonNode? output in message["data"]!["outputs"]!.AsArray())
        {
            output!["url"] =
                (string)output["url"]! + links.Query(webhook.JobId, (string)output["name"]!, now.AddSeconds(settings.LinkSeconds));
        }

        string body = message.ToJsonString();
        string timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        byte[] signature = HMACSHA256.HashData(
            Convert.FromBase64String(secret["whsec_".Length..]), Encoding.UTF8.GetBytes($"{webhook.MessageId}.{timestamp}.{body}"));
        return new(HttpMethod.Post, webhook.Url)
        {
            Content = new StringContent(body, new System.Net.Http.Headers.MediaTypeHeaderValue("application/json")),
            Headers =
            {
                { "webhook-id", webhook.MessageId },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };
    }
}
