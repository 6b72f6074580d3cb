using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.RegularExpressions;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Surroundings;

/// <summary>The service behind a real nginx on loopback, and called by other sites' pages.</summary>
public sealed class ProxyTests
{
    [Fact]
    public async Task Keyless_mode_refuses_what_it_can_tell_was_forwarded()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        int port = Child.FreePort();
        using Child nginx = await StartNginxAsync(service, port, $$"""
            server {
              listen 127.0.0.1:{{port}};
              location /plain/ { proxy_pass {{service.Url}}/; }
              location /usual/ { proxy_pass {{service.Url}}/; proxy_http_version 1.1; proxy_set_header X-Forwarded-For $remote_addr; }
              location /silent/ { proxy_pass {{service.Url}}/; proxy_http_version 1.1; }
            }
            """);
        using Client outside = new($"http://127.0.0.1:{port}", null), local = service.Keyless();
        Assert.Contains("HTTP/1.0", (await outside.GetAsync("/plain/v1/jobs").ProblemAsync(HttpStatusCode.Forbidden, "forbidden")).Detail);
        await outside.GetAsync("/usual/v1/jobs").ProblemAsync(HttpStatusCode.Forbidden, "forbidden");
        foreach (string header in new[] { "Forwarded", "via", "X-Real-IP", "x-forwarded-proto", "CF-Connecting-IP" })
        {
            await local.GetWithAsync("/v1/jobs", (header, "1.1 proxy")).ProblemAsync(HttpStatusCode.Forbidden, "forbidden");
        }

        // This one is why a key is the default.
        await outside.GetAsync("/silent/v1/jobs").ExpectAsync(HttpStatusCode.OK);
        using Client keyed = new($"http://127.0.0.1:{port}", (await service.NewKeyAsync()).Key);
        await keyed.GetAsync("/plain/v1/jobs").ExpectAsync(HttpStatusCode.OK);
    }

    [Fact]
    public async Task A_public_url_is_refused_with_no_auth()
    {
        await using TestService published = new("Api:PublicUrl=https://likewise.example"), local = new("Api:PublicUrl=http://localhost:9");
        Assert.Equal("Api__PublicUrl", (await Assert.ThrowsAsync<BadInputException>(() => published.StartAsync(Role.Api))).Field);
        await published.NewKeyAsync();
        await Task.WhenAll(published.StartAsync(Role.Api), local.StartAsync(Role.Api));
    }

    [Fact]
    public async Task The_manuals_nginx_example_carries_large_uploads_events_and_links()
    {
        int port = Child.FreePort();
        await using var service = new TestService();
        await service.StartAsync(Role.Worker);
        string key = (await service.NewKeyAsync()).Key!;
        await service.StartAsync(Role.Both);
        var certificate = Certificate.Create(service.Folder);
        string manual = await File.ReadAllTextAsync(Path.Combine(Child.Repository, "docs/deployment.md"));
        string example = Regex.Match(manual, "```nginx\n(.*?)```", RegexOptions.Singleline).Groups[1].Value
            .Replace("listen 443 ", $"listen 127.0.0.1:{port} ").Replace("http://127.0.0.1:8080", service.Url)
            .Replace("/etc/ssl/likewise", service.Folder);
        Assert.Contains($"127.0.0.1:{port}", Assert.Single(Regex.Matches(example, "listen .*")).Value);
        Assert.InRange(
            int.Parse(Regex.Match(example, @"proxy_read_timeout (\d+)s").Groups[1].ValueSpan, provider: null),
            new Api.ApiSettings().MaxWaitSeconds + 1, int.MaxValue);
        using Child nginx = await StartNginxAsync(service, port, example);
        using var api = new Client($"https://127.0.0.1:{port}", key, certificate);

        Backstage stage = service.NewStage();
        Job job = await api.SubmitAsync(("target", new Upload(new byte[40_000_000])), stage.Field);
        await using Stream events = await api.GetStreamAsync($"/v1/jobs/{job.Id}/events");
        using var patience = new CancellationTokenSource(Eventually.Limit);
        await foreach (SseItem<string> item in SseParser.Create(events).EnumerateAsync(patience.Token))
        {
            // The job ends only once an event has come through.
            job = JsonSerializer.Deserialize<Job>(item.Data, JsonSerializerOptions.Web)!;
            stage.Cue(0);
        }

        Assert.StartsWith($"{api.BaseAddress}v1/", job.Outputs[0].Url);
        await api.EchoAsync(await api.SubmitAsync(("source", job.Outputs[0].Url)));
    }

    [Theory]
    [InlineData("", false, false)]
    [InlineData("https://other.example, https://App.example/", true, true)]
    [InlineData("https://other.example", false, false)]
    [InlineData("*", true, false)]
    public async Task Another_sites_page_may_call_only_by_setting(string origins, bool withKey, bool keyless)
    {
        await using var service = new TestService($"Api:CorsOrigins={origins}");
        await service.StartAsync(Role.Api);
        (string, string) origin = ("Origin", "https://app.example");
        using Client browser = service.Keyless();
        Assert.Equal(keyless, (await browser.GetWithAsync("/v1/jobs", origin)).IsSuccessStatusCode);

        using Client api = await service.NewKeyAsync();
        HttpResponseMessage[] answers =
        [
            await browser.SendAsync(
                HttpMethod.Options, "/v1/jobs/probe", null, origin, ("Access-Control-Request-Method", "POST"),
                ("Access-Control-Request-Headers", "authorization, prefer")),
            await api.PostProbeAsync(Client.Form(("seed", -1)), origin),
            await api.PostProbeAsync(Client.Form(("seed", 1)), origin),
        ];
        Assert.All(answers, answer => Assert.Equal(withKey, answer.Headers.Contains("Access-Control-Allow-Origin")));
        Assert.Equal(withKey, $"{answers[2].Headers}".Contains("Expose-Headers: Location"));
    }

    private static async Task<Child> StartNginxAsync(TestService service, int port, string server)
    {
        string temporary = string.Concat(
            new[] { "client_body", "proxy", "fastcgi", "uwsgi", "scgi" }.Select(kind => $"{kind}_temp_path {service.Folder}/{kind};"));
        string path = Path.Combine(service.Folder, "nginx.conf");
        string unpacked = Path.Combine(Child.Repository, "artifacts/tools/nginx/usr/sbin/nginx");
        await File.WriteAllTextAsync(
            path, $"daemon off; master_process off; pid {service.Folder}/pid; events {{}} http {{ access_log off; {temporary} {server} }}");
        var nginx = new Child(new(File.Exists(unpacked) ? unpacked : "nginx", ["-e", "stderr", "-c", path]));
        await Eventually.TrueAsync(() => nginx.HasExited || File.Exists($"{service.Folder}/pid"), $"nginx to listen on {port}");
        Assert.False(nginx.HasExited, nginx.Error);
        return nginx;
    }
}
