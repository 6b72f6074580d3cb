using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Likewise.Cli.Tests.Remote;

/// <summary>A proxy before the service, which lets a test spoil the service's answers.</summary>
internal sealed class Relay : IDisposable
{
    private readonly HttpClient _http = new();
    private readonly WebApplication _host;

    /// <param name="service">Where each request goes.</param>
    /// <param name="answer">Gets the request and the body of the service's answer, whose status and type are set already.</param>
    public Relay(string service, Func<HttpContext, byte[], Task> answer)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        _host = builder.Build();
        _host.Run(async context =>
        {
            HttpRequest asked = context.Request;
            Seen.Enqueue($"{asked.Method} {asked.Path} {asked.Headers.Range}".TrimEnd());
            using var request = new HttpRequestMessage(new(asked.Method), $"{service}{asked.Path}{asked.QueryString}");
            request.Content = new StreamContent(asked.Body);
            request.Content.Headers.TryAddWithoutValidation("Content-Type", asked.ContentType);
            foreach (string name in new[] { "Authorization", "Idempotency-Key", "Prefer", "Range" })
            {
                request.Headers.TryAddWithoutValidation(name, (IEnumerable<string?>)asked.Headers[name]);
            }

            using HttpResponseMessage response = await _http.SendAsync(request);
            context.Response.StatusCode = (int)response.StatusCode;
            context.Response.ContentType = response.Content.Headers.ContentType?.ToString();
            await answer(context, await response.Content.ReadAsByteArrayAsync());
        });
        _host.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _host.Urls.Single();

    /// <summary>Each request's method, path and range.</summary>
    public ConcurrentQueue<string> Seen { get; } = [];

    public static async Task PassAsync(HttpContext context, byte[] body) => await context.Response.Body.WriteAsync(body);

    public void Dispose()
    {
        ((IDisposable)_host).Dispose();
        _http.Dispose();
    }
}
