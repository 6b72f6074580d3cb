using System.Net;
using System.Net.ServerSentEvents;
using System.Text;
using Likewise.Contracts;
using Likewise.Service.Keys;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task A_key_sees_only_its_own_jobs_and_styles()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Job job = await Api.RunAsync(receiver.Field);
        StoredStyle style = await StoreAsync(("method", "probe"), ("source", Upload.Text("a")));
        using Client other = await Service.NewKeyAsync(isAdmin: true);
        string[] requests =
        [
            $"GET jobs/{job.Id}", $"GET jobs/{job.Id}/events", $"GET jobs/{job.Id}/outputs/result.json", $"GET jobs/{job.Id}/webhook",
            $"POST jobs/{job.Id}/webhook/redeliver", $"POST jobs/{job.Id}/cancel", $"DELETE jobs/{job.Id}",
            $"GET styles/{style.Id}", $"GET styles/{style.Id}/files/0", $"DELETE styles/{style.Id}",
        ];
        foreach (string[] request in requests.Select(request => request.Split(' ')))
        {
            await other.SendAsync(new(request[0]), $"/v1/{request[1]}", null).ProblemAsync(HttpStatusCode.NotFound, "not_found");
        }

        await other.PostProbeAsync(Client.Form(("styleId", style.Id))).RefusedAsync("styleId", "no style");
        Assert.Empty(await other.JobsAsync());
        Assert.Empty((await other.ReadAsync<Page<StoredStyle>>("/v1/styles")).Items);
        Assert.NotEqual(await Api.SecretAsync(), await other.SecretAsync());
        Assert.Equal(JobStatus.Succeeded, (await Api.RereadAsync(job)).Status);
    }

    [Fact]
    public async Task A_missing_wrong_rotated_or_revoked_key_gets_401()
    {
        var keys = Service.Get<KeyStore>();
        (KeyRecord record, string key) = await keys.CreateAsync("to be replaced");
        using Client old = new(Service.Url, key), nobody = Service.Keyless();
        Job job = await old.RunAsync(("seed", 1));
        await nobody.GetAsync("/V1/jobs").ProblemAsync(HttpStatusCode.Unauthorized, "unauthorized");
        await nobody.GetWithAsync("/v1/jobs", ("X-Api-Key", record.Hash)).ProblemAsync(HttpStatusCode.Unauthorized, "unauthorized");
        await nobody.GetWithAsync("/v1/jobs", Password(key)).ProblemAsync(HttpStatusCode.Unauthorized, "unauthorized");

        using Client rotated = new(Service.Url, await keys.RotateAsync(record.Id));
        await RefusedSoonAsync(old);
        Assert.Equal(job.Id, Assert.Single(await rotated.JobsAsync()).Id);
        await keys.RevokeAsync(record.Id);
        await RefusedSoonAsync(rotated);

        static Task RefusedSoonAsync(Client client) =>
            Eventually.TrueAsync(
                async () => (await client.GetAsync("/v1/jobs")).StatusCode == HttpStatusCode.Unauthorized, "the key to be refused");
    }

    [Fact]
    public async Task The_dashboard_needs_an_admin_key()
    {
        using Client admin = await Service.NewKeyAsync(isAdmin: true), browser = Service.Keyless();
        Assert.Equal("Basic",
            (await browser.GetAsync("/hangfire").ExpectAsync(HttpStatusCode.Unauthorized)).Headers.WwwAuthenticate.Single().Scheme);
        await Api.GetAsync("/hangfire/servers").ProblemAsync(HttpStatusCode.Forbidden, "forbidden");
        Job job = await Api.RunAsync(("seed", 1));
        await browser.GetWithAsync("/hangfire/servers", Password(admin.Key!)).ExpectAsync(HttpStatusCode.OK);
        await Eventually.TrueAsync(
            async () => (await admin.GetStringAsync("/hangfire/jobs/succeeded")).Contains($"Job {job.Id}"), "the job to be shown");
    }

    [Theory]
    [InlineData("https", "likewise.example")]
    [InlineData("https, http", "likewise.example, inner:8080")]
    public async Task Links_follow_the_scheme_and_host_that_a_proxy_forwards(string scheme, string host)
    {
        Job job = await Api.RunAsync(("seed", 1));
        Job shown = await Api.GetWithAsync($"/v1/jobs/{job.Id}", ("X-Forwarded-Proto", scheme), ("X-Forwarded-Host", host))
            .ReadAsync<Job>();
        Assert.StartsWith("https://likewise.example/v1/", shown.Outputs[0].Url);
    }

    [Fact]
    public async Task An_event_source_that_comes_back_after_the_final_event_is_told_to_stop()
    {
        Backstage stage = Service.NewStage();
        string path = $"/v1/jobs/{(await Api.SubmitAsync(stage.Field)).Id}/events";
        await using Stream stream = await Api.GetStreamAsync(path);
        stage.Cue(0);
        var events = SseParser.Create(stream);
        string?[] ids = await events.EnumerateAsync().Select(item => item.EventId).ToArrayAsync();

        Assert.Equal(ids[^1], Assert.Single(ids, id => id is not null));
        await Api.GetWithAsync(path, ("Last-Event-ID", events.LastEventId)).ExpectAsync(HttpStatusCode.NoContent);
        Assert.Contains("succeeded", await Api.GetStringAsync(path));
    }

    [Fact]
    public async Task An_idempotency_key_replays_the_job_and_refuses_another_body()
    {
        (string, string) key = ("Idempotency-Key", "order 17");
        string[] before = await Service.BlobsAsync();
        Task<HttpResponseMessage>[] racing =
            [.. Enumerable.Range(0, 4).Select(_ => Api.PostProbeAsync(Client.Form(("source", Upload.Text("a")), ("seed", 1)), key))];
        Job job = (await Task.WhenAll(racing.Select(post => post.ReadAsync<Job>(HttpStatusCode.Accepted)))).DistinctBy(same => same.Id)
            .Single();
        Assert.Equal(3, (await Task.WhenAll(racing)).Count(response => response.Headers.Contains("Idempotent-Replayed")));

        await Api.EndedAsync(job);
        Job reordered = await Api.PostProbeAsync(Client.Form(("seed", 1), ("source", Upload.Text("a"))), key)
            .ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.Equal((job.Id, JobStatus.Succeeded), (reordered.Id, reordered.Status));
        foreach ((string content, int seed) in new[] { ("b", 1), ("a", 2) })
        {
            await Api.PostProbeAsync(Client.Form(("source", Upload.Text(content)), ("seed", seed)), key)
                .ProblemAsync(HttpStatusCode.UnprocessableEntity, "idempotency_key_reused");
        }

        Assert.Single(await Api.JobsAsync());
        Assert.All((await Service.BlobsAsync()).Except(before), blob => Assert.Contains(job.Id, blob));
        using Client other = await Service.NewKeyAsync();
        Assert.NotEqual(job.Id, (await other.PostProbeAsync(Client.Form(("seed", 2)), key, ("Prefer", "wait=100")).ReadAsync<Job>()).Id);
    }

    private static (string, string) Password(string key) =>
        ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"admin:{key}"))}");
}
