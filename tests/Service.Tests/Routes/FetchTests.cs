using System.Net;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;
using Microsoft.AspNetCore.Http;

namespace Likewise.Service.Tests.Routes;

/// <summary>URLs in file fields, and the limits on stored files. Every URL here is a loopback listener of the test's own.</summary>
public sealed class FetchTests
{
    [Fact]
    public async Task A_url_is_limited_in_size_time_and_redirects()
    {
        await using Receiver site = await Receiver.StartAsync((_, context) => context.Request.Path.Value!.Split('/') switch
        {
            [_, "hops", "0"] => context.Response.WriteAsync("arrived"),
            [_, "hops", [var digit]] => RedirectAsync(context, $"{digit - '1'}"),
            [_, "file"] => RedirectAsync(context, "file:///no/such.png"),
            [_, "large"] => context.Response.Body.WriteAsync(new byte[60_000]).AsTask(),
            [_, "short"] => SayHalfAsync(context, TimeSpan.Zero),
            [_, "silent"] => SayHalfAsync(context, Eventually.Limit),
            _ => Task.FromResult(context.Response.StatusCode = 404),
        });
        await using var service = new TestService("Limits:MaxUploadBytes=100000", "Api:FetchSeconds=5");
        await service.StartAsync();
        using Client api = service.Keyless();

        Assert.Equal(["arrived"], (await api.EchoAsync(await api.SubmitAsync(("source", $"{site.Url}/hops/3")))).Sources);
        await Post("hops/4").RefusedAsync("source", "more than 3 times");
        await Post("file").RefusedAsync("source", "https URL");
        await Post("missing").RefusedAsync("source", "answered 404");
        await Post("short").RefusedAsync("source", "cut short");
        await Post("large", "large").ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "too_large");
        await Post("silent").RefusedAsync("source", "within the 5 s");
        await api.PostProbeAsync(Client.Form(("source", site.Url.Replace("//", "//me:secret@")))).RefusedAsync("source", "password");
        Assert.Single(await api.JobsAsync());
        await Eventually.TrueAsync(() => service.ScratchFiles() is [], "scratch files to go");

        Task<HttpResponseMessage> Post(params string[] paths) =>
            api.PostProbeAsync(Client.Json(new { source = paths.Select(path => $"{site.Url}/{path}") }));

        static async Task SayHalfAsync(HttpContext context, TimeSpan silence)
        {
            context.Response.ContentLength = 8;
            await context.Response.WriteAsync("half");
            await Task.Delay(silence, context.RequestAborted);
        }
    }

    [Fact]
    public async Task The_address_guard_holds_for_a_url_and_for_where_it_redirects()
    {
        await using Receiver barred = await Receiver.StartAsync();
        await using Receiver allowed = await Receiver.StartAsync((_, context) => RedirectAsync(context, barred.Url), "http://127.0.0.2");
        await using var service = new TestService("Api:FetchNetworks=127.0.0.2/32", TestService.AllowLoopback);
        await service.StartAsync(Role.Api);
        using Client api = await service.NewKeyAsync();
        string[] urls = [barred.Url, barred.Url.Replace("http:", "https:"), barred.Url.Replace("127.0.0.1", "localhost"), allowed.Url];
        foreach (string url in urls)
        {
            await api.PostProbeAsync(Client.Form(("target", url))).RefusedAsync("target", "Api__FetchNetworks");
        }

        Assert.Equal((0, 1), (barred.All.Length, allowed.All.Length));
    }

    [Fact]
    public async Task An_https_url_is_fetched_only_with_a_trusted_certificate()
    {
        await using TestService trusting = new(), wary = new();
        var certificate = Certificate.Create(trusting.Folder);
        await using Receiver site =
            await Receiver.StartAsync((_, context) => context.Response.WriteAsync("secure"), "https://127.0.0.1", certificate);
        trusting.Variables["SSL_CERT_FILE"] = certificate.Path;
        await Task.WhenAll(trusting.SpawnAsync(Role.Both), wary.StartAsync(Role.Api));
        using Client api = trusting.Keyless(), other = wary.Keyless();
        Assert.Equal(["secure"], (await api.EchoAsync(await api.SubmitAsync(("source", site.Url)))).Sources);
        await other.PostProbeAsync(Client.Form(("source", site.Url))).RefusedAsync("source", "certificate");
    }

    [Fact]
    public async Task Fetching_can_be_turned_off_and_uploads_have_a_quota()
    {
        await using Receiver site = await Receiver.StartAsync();
        await using var service = new TestService("Api:FetchSeconds=0", "Api:MaxStoredFileBytes=100000", "Limits:MaxUploadBytes=100000");
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        await api.PostProbeAsync(Client.Form(("source", site.Url))).RefusedAsync("source", "fetches none");
        Assert.Empty(site.All);

        UploadedFile first = await UploadAsync().ReadAsync<UploadedFile>(HttpStatusCode.Created);
        await UploadAsync().ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "files_full");
        await api.PostProbeAsync(Client.Form(("source", first.Id), ("source", first.Id)))
            .ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "too_large");
        Assert.Single(await service.BlobsAsync());
        await api.DeleteAsync($"/v1/files/{first.Id}");
        await UploadAsync().ExpectAsync(HttpStatusCode.Created);

        Task<HttpResponseMessage> UploadAsync() => api.PostAsync("/v1/files", Client.Form(("file", new Upload(new byte[60_000]))));
    }

    private static Task RedirectAsync(HttpContext context, string location)
    {
        context.Response.Redirect(location);
        return Task.CompletedTask;
    }
}
