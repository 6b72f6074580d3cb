using System.Net;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Text;
using Likewise.Service.Blobs;
using Likewise.Service.Jobs;
using Likewise.Service.Keys;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Worker.Upkeep;

/// <summary>
/// Makes the first typed word about as quick as any later one. Left to that request, compiling the way through the API, the database
/// and the queue, loading the fonts and analysing a preset would take over a second.
/// </summary>
internal sealed class Rehearsal(
    IServiceProvider services, IServer server, JobStore jobs, Scratch scratch, Limits limits, WorkerSettings settings)
{
    /// <summary>No key has this id, so no caller sees the job.</summary>
    public const string Owner = "warm-up";

    private const string Word = "Go";
    private const long BytesPerPreset = 16 << 20;

    /// <summary>As many of the method's presets as the cache has room for.</summary>
    public IEnumerable<string> PresetsOf(TextMethod method) =>
        Presets.Names(method.Name).Take((int)Math.Clamp(settings.StyleCacheBytes / BytesPerPreset, 1, int.MaxValue));

    /// <summary>Paints a word, which leaves the preset's analysis in the method's cache.</summary>
    public void Paint(TextMethod method, string preset, CancellationToken cancellation)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        Form form = new([new(Presets.Field, preset), new("text", Word)], []);
        new MethodRunner(method, form, limits, new() { Threads = settings.Threads, Cancellation = cancellation }, alreadyChecked: true)
            .RunAll(folder.Path);
    }

    /// <summary>Where this host serves the API too, takes one job from its route to its picture, and deletes it.</summary>
    public async Task SubmitAsync(TextMethod method, string preset, CancellationToken cancellation)
    {
        RouteEndpoint? route = services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .FirstOrDefault(endpoint => endpoint.RoutePattern.RawText == $"/v1/jobs/{method.Name}");
        if (route is null || settings.ShortJobs == 0)
        {
            return;
        }

        await KnockAsync(cancellation);
        using var form = new MultipartFormDataContent { { new StringContent(preset), Presets.Field }, { new StringContent(Word), "text" } };
        var context = new DefaultHttpContext { RequestServices = services, RequestAborted = cancellation };
        context.SetEndpoint(route);
        context.Features.Set(new Caller(Owner, IsAdmin: false));
        HttpRequest request = context.Request;
        (request.Method, request.Scheme, request.Host) = (HttpMethods.Post, Uri.UriSchemeHttp, new("localhost"));
        (request.Headers.Accept, request.ContentType) = ("image/png", form.Headers.ContentType!.ToString());
        request.Body = await form.ReadAsStreamAsync(cancellation);
        try
        {
            await route.RequestDelegate!(context);
        }
        finally
        {
            if (context.Response.Headers.Location is [{ } location])
            {
                string id = location[(location.LastIndexOf('/') + 1)..];
                await jobs.ChangeAsync(id, job => job.Cancel());
                await jobs.DeleteAsync(id);
            }
        }
    }

    /// <summary>The server builds its routes at its first request. Any answer will do, a refusal too.</summary>
    private async Task KnockAsync(CancellationToken cancellation)
    {
        foreach (string address in server.Features.Get<IServerAddressesFeature>()?.Addresses ?? [])
        {
            if (Uri.TryCreate(address, UriKind.Absolute, out Uri? own) && own.Scheme == Uri.UriSchemeHttp
                && (own.Host == "localhost" || IPAddress.TryParse(own.Host, out _)))
            {
                var url = new UriBuilder(own) { Host = own.Host is "0.0.0.0" or "[::]" ? "127.0.0.1" : own.Host, Path = "/v1/methods" };
                using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
                using HttpResponseMessage answer = await client.GetAsync(url.Uri, cancellation);
                return;
            }
        }
    }
}
