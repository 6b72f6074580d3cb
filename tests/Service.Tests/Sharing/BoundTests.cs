using System.Globalization;
using System.Net;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Tests.Sharing;

/// <summary>What one request may cost in memory and in time.</summary>
public sealed class BoundTests
{
    [Fact]
    public async Task Eight_huge_pictures_at_once_keep_the_api_under_600_mb_and_are_accepted()
    {
        await using var service = new TestService();
        Child host = await service.SpawnAsync(Role.Api);
        using Client api = service.Keyless();
        foreach (int side in new[] { 7000, 2000 })
        {
            Upload glyph = Square(side);
            Task<Job[]> large = Task.WhenAll(Enumerable.Range(0, 8).Select(_ => SubmitAsync(glyph)));
            await SubmitAsync(Square(200));
            await large;
        }

        string peak = (await File.ReadAllLinesAsync($"/proc/{host.Id}/status"))
            .Single(line => line.StartsWith("VmHWM:", StringComparison.Ordinal));
        Assert.InRange(int.Parse(peak[6..^2], CultureInfo.InvariantCulture), 1, 600_000);

        Task<Job> SubmitAsync(Upload target) =>
            api.PostAsync("/v1/jobs/text", Client.Form(("preset", "flame"), ("target", target))).ReadAsync<Job>(HttpStatusCode.Accepted);
    }

    [Fact]
    public async Task Large_checks_wait_for_each_other_and_small_ones_pass_them()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        Backstage stage = service.NewStage();
        Task<Job>[] large = [.. Enumerable.Range(0, 8).Select(_ => api.SubmitAsync(("megabytes", 200), stage.CheckField))];
        await stage.StartedAsync();
        await api.SubmitAsync(("megabytes", 40));
        Assert.Single(stage.Starts());

        stage.Cue(0);
        await Task.WhenAll(large);
        Assert.Equal(8, stage.Starts().Length);
    }

    [Fact]
    public async Task One_keys_slow_checks_leave_a_place_for_another_key()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        using Client greedy = await service.NewKeyAsync(), other = await service.NewKeyAsync();
        Backstage stage = service.NewStage();
        Task<Job>[] slow = [.. Enumerable.Range(0, 8).Select(_ => greedy.SubmitAsync(stage.CheckField))];
        await stage.StartedAsync(times: 4);
        await other.SubmitAsync(("seed", 1));
        stage.Cue(0);
        await Task.WhenAll(slow);
    }

    [Fact]
    public async Task One_keys_largest_quick_checks_leave_room_for_anothers()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        using Client greedy = await service.NewKeyAsync(), other = await service.NewKeyAsync();
        Backstage stage = service.NewStage();
        Task<Job>[] held = [.. Enumerable.Range(0, 4).Select(_ => greedy.SubmitAsync(("megabytes", 45), stage.CheckField))];
        await stage.StartedAsync();
        await other.SubmitAsync(("megabytes", 45));
        stage.Cue(0);
        await Task.WhenAll(held);
    }

    [Fact]
    public async Task A_check_is_stopped_at_the_limit_on_work()
    {
        await using var service = new TestService("Api:MaxWorkSeconds=0.3");
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        await api.PostProbeAsync(Client.Form(service.NewStage().CheckField)).RefusedAsync("target", "took over 0.3 seconds");
    }

    [Fact]
    public async Task What_is_too_large_for_the_api_to_decode_is_checked_by_the_worker_and_runs_in_parts()
    {
        await using var service = new TestService();
        await service.StartAsync();
        using Client api = service.Keyless();
        await api.PostProbeAsync(Client.Form(("megabytes", 200), ("fault", "damaged"))).RefusedAsync("target", "truncated");
        await api.PostProbeAsync(Client.Form(("megabytes", 9000))).RefusedAsync("target", "the limit is 8192 MB");
        Assert.True(await api.RunAsync(("megabytes", 300), ("fault", "damaged")) is { Error: { Code: "bad_input", Field: "target" } });

        Job job = await api.SubmitAsync(("megabytes", 300), ("parts", 2), ("source", Upload.Text("clip")), ("warn", true));
        Assert.True(job is { Frames: (0, 20), Warnings: [] });
        Assert.Equal(["part 0 of clip", "part 1 of clip"], (await api.EchoAsync(job)).Parts);
        Assert.True(await api.RereadAsync(job) is { Frames: (20, 20), Warnings.Count: 2 });
        Assert.Equal(3, await service.Get<Database>().ReadAsync(tables => tables.Steps.CountAsync(step => step.JobId == job.Id)));
    }

    [Fact]
    public async Task A_worker_runs_together_only_what_fits_its_memory()
    {
        await using var service = new TestService("Worker:ShortJobs=3", "Worker:MemoryBytes=1e8");
        await service.StartAsync();
        using Client api = service.Keyless();
        (Backstage first, Backstage second) = (service.NewStage(), service.NewStage());
        await api.SubmitAsync(("megabytes", 60), first.Field);
        await first.StartedAsync();
        await api.EchoAsync(await api.SubmitAsync(("megabytes", 20)));

        // More than the whole budget runs alone.
        Job waiting = await api.SubmitAsync(("megabytes", 150), second.Field);
        await api.WhenAsync(waiting, job => job.Status == JobStatus.Running);
        await Task.Delay(500);
        Assert.Empty(second.Starts());
        first.Cue(0);
        second.Cue(0);
        await api.EchoAsync(waiting);
    }

    [Fact]
    public async Task Work_over_the_limit_is_refused_at_submission()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        await api.PostAsync("/v1/jobs/guided", Sample("guided", ("patchSize", 63), ("votes", 1000), ("passes", 1000)))
            .RefusedAsync("votes", "the limit is 3600");
        await api.PostAsync("/v1/jobs/guided", Sample("guided", ("patchSize", 63), ("votes", 20), ("passes", 20)))
            .ExpectAsync(HttpStatusCode.Accepted);
    }

    [Fact]
    public async Task Every_methods_sample_is_checked_whole_at_submission_and_has_an_estimate_of_its_work()
    {
        await using TestService usual = new(), strict = new("Api:MaxWorkSeconds=0.001");
        await Task.WhenAll(usual.StartAsync(Role.Api), strict.StartAsync(Role.Api));
        using Client api = usual.Keyless(), refusing = strict.Keyless();
        foreach (string method in Catalog.Methods.Select(method => method.Name))
        {
            Job job = await api.PostAsync($"/v1/jobs/{method}", Sample(method)).ReadAsync<Job>(HttpStatusCode.Accepted);
            Assert.False((await usual.Get<JobStore>().FindAsync(job.Id))!.IsUnchecked, $"{method} claims too much memory to prepare.");
            Problem refusal = await refusing.PostAsync($"/v1/jobs/{method}", Sample(method)).ReadAsync<Problem>(HttpStatusCode.BadRequest);
            Assert.Contains("on one core", refusal.Cause);
        }
    }

    [Theory]
    [InlineData(0, 600)]
    [InlineData(8, 0.4)]
    public async Task A_job_that_outlasts_the_time_limit_fails_and_frees_its_lane(int parts, double secondsEach)
    {
        await using var service = new TestService("Worker:MaxJobSeconds=1.5");
        await service.StartAsync();
        using Client api = service.Keyless();
        Job job = await api.RunAsync(("parts", parts), ("seconds", secondsEach), ("target", Upload.Text("t")));
        Assert.Equal((JobStatus.Failed, "timed_out", 1), (job.Status, job.Error?.Code, job.Attempts));
        await Eventually.TrueAsync(async () => await service.BlobsAsync() is [], "its files to go");
        Assert.NotNull((await api.RunAsync(("seed", 1))).StartedAt);
    }

    private static MultipartFormDataContent Sample(string method, params (string, object)[] options)
    {
        string folder = Path.Combine(Child.Repository, "samples", method);
        var sample = JsonSerializer.Deserialize<Dictionary<string, string[][]>>(File.ReadAllText(Path.Combine(folder, "sample.json")))!;
        return Client.Form(
        [
            .. sample["files"].Select(file => (file[0], (object)new Upload(File.ReadAllBytes(Path.Combine(folder, file[1])), file[1]))),
            .. sample["values"].Select(value => (value[0], (object)value[1])), .. options,
        ]);
    }

    private static Upload Square(int side)
    {
        var image = new Image(side, side, 1);
        for (int y = side / 4; y < side * 3 / 4; y++)
        {
            image.Pixels.AsSpan((y * side) + (side / 4), side / 2).Fill(255);
        }

        using var png = new MemoryStream();
        ImageEncoder.Write(image, png, "png");
        return new(png.ToArray(), "square.png");
    }
}
