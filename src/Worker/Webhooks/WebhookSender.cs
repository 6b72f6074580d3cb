using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Storage;
using Likewise.Storage.Keys;
using Likewise.Storage.Webhooks;

namespace Likewise.Worker.Webhooks;

/// <summary>Makes one attempt at a webhook, signed as the Standard Webhooks specification says.</summary>
internal sealed class WebhookSender(KeyStore keys, LinkSigner links, AddressGuard guard, WebhookSettings settings) : IDisposable
{
    // Two pools, so that a connection allowed for one kind of caller is never reused for the other.
    private readonly HttpMessageInvoker _keyed = Client(guard, keyless: false);
    private readonly HttpMessageInvoker _keyless = Client(guard, keyless: true);

    public async Task<(WebhookAttempt Attempt, TimeSpan? RetryAfter)> SendAsync(WebhookRecord webhook)
    {
        using HttpRequestMessage request = Request(webhook, await keys.WebhookSecretAsync(webhook.Owner));
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(settings.TimeoutSeconds));
        (DateTime at, long start) = (Clock.Now, Stopwatch.GetTimestamp());
        try
        {
            HttpMessageInvoker client = webhook.Owner == Caller.Keyless.Owner ? _keyless : _keyed;
            using HttpResponseMessage response = await client.SendAsync(request, timeout.Token);
            int status = (int)response.StatusCode;
            string? error = response.IsSuccessStatusCode ? null
                : status is >= 300 and < 400 ? "The receiver answered with a redirect, which is never followed."
                : $"The receiver answered {status}.";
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

    public void Dispose()
    {
        _keyed.Dispose();
        _keyless.Dispose();
    }

    // Through a proxy, the guard would see only the proxy's address.
    private static HttpMessageInvoker Client(AddressGuard guard, bool keyless) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        ConnectCallback = (context, cancellation) =>
            ConnectAsync(context.DnsEndPoint, address => guard.Allows(address, keyless), cancellation),
    });

    // The very addresses that passed the check are dialled, so a name cannot change its answer in between.
    private static async ValueTask<Stream> ConnectAsync(
        DnsEndPoint receiver, Predicate<IPAddress> isAllowed, CancellationToken cancellation)
    {
        IPAddress[] allowed = Array.FindAll(await Dns.GetHostAddressesAsync(receiver.Host, cancellation), isAllowed);
        if (allowed.Length == 0)
        {
            throw new HttpRequestException("The receiver's address is private or loopback, and not in Webhooks__AllowedNetworks.");
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, receiver.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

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
                { "User-Agent", "Likewise" },
            },
        };
    }
}
