using System.Net;
using Likewise.Contracts;
using Likewise.Service.Keys;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests;

/// <summary>The key that an embedded service has from its first start.</summary>
public sealed class FirstKeyTests
{
    [Fact]
    public async Task Serve_and_keys_show_agree_on_one_private_key_whichever_is_first()
    {
        await using var service = new TestService();
        using Child serve = Likewise(service, "serve", "--urls", service.Url);
        string[] shown = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Likewise(service, "keys", "show").SucceedAsync()));
        string link = $"{service.Url}/#key={Assert.Single(shown.Distinct())}";
        await serve.SaysAsync(link);
        Assert.Equal(link, await Likewise(service, "keys", "show", "--link").SucceedAsync());

        using Client api = new(service.Url, shown[0]), stranger = service.Keyless();
        await api.GetAsync("/v1/jobs").ExpectAsync(HttpStatusCode.OK);
        await api.GetAsync("/hangfire").ExpectAsync(HttpStatusCode.OK);
        await stranger.GetWithAsync("/v1/jobs", ("Origin", "http://localhost:3000"))
            .ProblemAsync(HttpStatusCode.Unauthorized, "unauthorized");
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite,
                File.GetUnixFileMode(Path.Combine(service.Data, FirstKey.FileName)));
        }
    }

    [Fact]
    public async Task It_shares_its_jobs_and_webhooks_with_no_auth_but_reads_no_loopback_url()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        await using var service = new TestService(TestService.NeedKeys);
        await service.StartAsync();
        using var api = new Client(service.Url, await service.Get<FirstKey>().FindAsync());
        using var local = new Client($"http://127.0.0.1:{Child.FreePort()}", null);
        Job job = await api.RunAsync(receiver.Field);
        await api.PostProbeAsync(Client.Form(("source", receiver.Url))).RefusedAsync("source", "Api__FetchNetworks");

        using Child open = await Likewise(service, "serve", "--no-auth", "--no-worker", "--urls", $"{local.BaseAddress}")
            .SaysAsync("The studio");
        Assert.DoesNotContain("#key", open.Out);
        Assert.Equal(job.Id, Assert.Single(await local.JobsAsync()).Id);
        Assert.Single(await receiver.AtLeastAsync(1)).Verified(await local.SecretAsync());

        await service.NewKeyAsync();
        Child refused = Likewise(service, "serve", "--no-auth", "--urls", "http://127.0.0.1:0");
        Assert.Equal(2, await refused.ExitCodeAsync());
        Assert.Contains("keys create", refused.Error);
    }

    [Fact]
    public async Task Once_revoked_or_lost_it_comes_back_only_by_rotation()
    {
        await using var service = new TestService(TestService.NeedKeys);
        await service.StartAsync(Role.Api);
        (FirstKey first, KeyStore keys) = (service.Get<FirstKey>(), service.Get<KeyStore>());
        using var api = new Client(service.Url, await first.FindAsync());
        Job job = await api.SubmitAsync(("seed", 1));

        File.Delete(Path.Combine(service.Data, FirstKey.FileName));
        Assert.Contains("no longer in", (await Assert.ThrowsAsync<BadInputException>(first.GetOrMakeAsync)).Message);
        Assert.NotNull(await keys.IdentifyAsync(api.Key!));

        await keys.RevokeAsync(FirstKey.Id);
        string url = $"http://127.0.0.1:{Child.FreePort()}";
        using Child serve = await Likewise(service, "serve", "--no-worker", "--urls", url).SaysAsync("The studio");
        await serve.SaysAsync("keys rotate first");
        Assert.DoesNotContain("#key", serve.Out);
        await new Client(url, api.Key).GetAsync("/v1/jobs").ExpectAsync(HttpStatusCode.Unauthorized);

        using var rotated = new Client(url, await keys.RotateAsync(FirstKey.Id));
        Assert.Equal(rotated.Key, await first.GetOrMakeAsync());
        Assert.Equal(job.Id, Assert.Single(await rotated.JobsAsync()).Id);
    }

    private static Child Likewise(TestService service, params string[] arguments) =>
        Child.Dotnet("Likewise.Cli", [.. arguments, "--data", service.Data], new() { ["Worker__WarmUp"] = "false" });
}
