using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Likewise.Contracts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using StandardWebhooks;

namespace Likewise.Service.Tests.Harness;

/// <summary>A loopback server that records what is posted to it.</summary>
internal sealed class Receiver : IAsyncDisposable
{
    private readonly WebApplication _host;
    private readonly ConcurrentQueue<Received> _received = new();

    private Receiver(Func<int, HttpContext, Task>? answer, string origin, Certificate? certificate)
    {
        Url = $"{origin}:{Child.FreePort()}";
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel => kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate?.Value))
            .UseUrls(Url);
        _host = builder.Build();
        _host.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            _received.Enqueue(new(context.Request.Path,
                new HeaderDictionary(context.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase)), body.ToArray()));
            await (answer?.Invoke(_received.Count, context) ?? Task.CompletedTask);
        });
    }

    public string Url { get; }

    public (string, object) Field => ("webhookUrl", $"{Url}/hook");

    public Received[] All => [.. _received];

    /// <summary><paramref name="answer"/> gets the request's number, from 1. Without it, every answer is 200.</summary>
    public static async Task<Receiver> StartAsync(
        Func<int, HttpContext, Task>? answer = null, string origin = "http://127.0.0.1", Certificate? certificate = null)
    {
        var receiver = new Receiver(answer, origin, certificate);
        await receiver._host.StartAsync();
        return receiver;
    }

    public static Task<Receiver> AnsweringAsync(params int[] statuses) =>
        StartAsync((number, context) => Task.FromResult(context.Response.StatusCode = statuses[Math.Min(number, statuses.Length) - 1]));

    public Task<Received[]> AtLeastAsync(int count) =>
        Eventually.GetAsync(() => Task.FromResult(All), all => all.Length >= count, $"{count} webhooks");

    public ValueTask DisposeAsync() => _host.DisposeAsync();
}

internal sealed record Received(string Path, IHeaderDictionary Headers, byte[] Body)
{
    public string Id => Headers["webhook-id"].ToString();

    public WebhookEvent Event => JsonSerializer.Deserialize<WebhookEvent>(Body, JsonSerializerOptions.Web)!;

    /// <summary>The event, once the specification's own library has accepted its signature.</summary>
    public WebhookEvent Verified(string secret)
    {
        new StandardWebhook(secret).Verify(Encoding.UTF8.GetString(Body), Headers);
        return Event;
    }
}
