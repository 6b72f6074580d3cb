using System.Net;
using System.Security.Cryptography;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public sealed class EmbeddedApiTests(EmbeddedSetUp setUp) : ApiTests(setUp), IClassFixture<EmbeddedSetUp>;

public sealed class ProductionApiTests(ProductionSetUp setUp) : ApiTests(setUp), IClassFixture<ProductionSetUp>;

/// <summary>What the API promises in every set-up. This file has a job's life; the class's other files have the rest.</summary>
public abstract partial class ApiTests(SetUp setUp) : IAsyncLifetime
{
    private TestService Service => setUp.Service;

    private Client Api { get; set; } = null!;

    public async Task InitializeAsync() => Api = await Service.NewKeyAsync();

    public Task DisposeAsync()
    {
        Api.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task Guided_gives_the_same_file_as_a_local_run()
    {
        (string Field, Upload File)[] files = [("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("target", Upload.Picture(3))];
        Task<HttpResponseMessage> posting = Api.PostAsync("/v1/jobs/guided", Client.Form([.. files, ("seed", 7)]));
        Job queued = await posting.ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.Equal($"/v1/jobs/{queued.Id}", (await posting).Headers.Location?.ToString());
        Assert.Equal((JobStatus.Queued, 0, 7, "normal"),
            (queued.Status, queued.Progress, queued.Options["seed"].GetInt32(), queued.Options["quality"].GetString()));

        Job job = await Api.EndedAsync(queued);
        Assert.Equal((JobStatus.Succeeded, 1, 1, null), (job.Status, job.Progress, job.Attempts, job.Error));
        Assert.True(job.Timings!.Synthesis > 0 && job.CreatedAt <= job.StartedAt && job.StartedAt <= job.FinishedAt);
        Assert.Equal(job.FinishedAt!.Value.AddDays(7), job.ExpiresAt);
        Assert.Equal(("result.png", "image/png"), (job.Outputs[0].Name, job.Outputs[0].ContentType));

        string folder = Directory.CreateDirectory(Path.Combine(Service.Folder, job.Id)).FullName;
        Array.ForEach(files, file => File.WriteAllBytes(Path.Combine(folder, file.Field), file.File.Content));
        var form = new Form([new("seed", "7")], [.. files.Select(file => new FormFile(file.Field, Path.Combine(folder, file.Field), ""))]);
        var runner = new MethodRunner(new(Catalog.Find("guided")!, form), new(), Compute.Default);
        OutputFile local = runner.Run(runner.Check(runner.Plan()), folder)[0];
        Assert.Equal(await File.ReadAllBytesAsync(local.Path), await Api.GetByteArrayAsync(job.Outputs[0].Url));
    }

    [Fact]
    public async Task Repeated_fields_keep_their_order_and_text_stays_text()
    {
        const string Text = "<b>'; DROP TABLE \"Jobs\";--\0\r\nשלום 火 🔥";
        Echo echo = await Api.EchoAsync(await Api.SubmitAsync(
            ("source", Upload.Text("c", "../../etc/é 1.png")), ("weight", 3), ("source", Upload.Text("a", @"C:\keys\火.png")),
            ("weight", 0.5), ("source", Upload.Text("b", "b.png")), ("text", Text)));
        Assert.Equal(["c", "a", "b"], echo.Sources);
        Assert.Equal(["é 1.png", "火.png", "b.png"], echo.FileNames);
        Assert.Equal([3, 0.5], echo.Weights);
        Assert.Equal(Text, echo.Text);
    }

    [Fact]
    public async Task Prefer_wait_answers_200_if_the_job_ends_in_time_and_202_if_not()
    {
        Job quick = await Api.PostProbeAsync(Client.Form(("seed", 1)), ("Prefer", "respond-async, wait=100")).ReadAsync<Job>();
        Assert.Equal(JobStatus.Succeeded, quick.Status);
        foreach (string unreadable in new[] { "wait=soon", "wait=-1", "wait", "wait=NaN", "=;,\"" })
        {
            await Api.PostProbeAsync(Client.Form(("seed", 1)), ("Prefer", unreadable)).ExpectAsync(HttpStatusCode.Accepted);
        }

        Backstage stage = Service.NewStage();
        Job slow = await Api.PostProbeAsync(Client.Form(stage.Field), ("Prefer", "wait=0.3")).ReadAsync<Job>(HttpStatusCode.Accepted);
        Task<Job> polling = Api.GetWithAsync($"/v1/jobs/{slow.Id}", ("Prefer", "wait=100")).ReadAsync<Job>();
        await stage.StartedAsync();
        stage.Cue(0);
        Assert.Equal(JobStatus.Succeeded, (await polling).Status);
    }

    [Fact]
    public async Task Accepting_only_a_file_gets_the_result_itself_or_an_error()
    {
        var form = Client.Form(("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("target", Upload.Picture(3)));
        HttpResponseMessage response = await Api.SendAsync(HttpMethod.Post, "/v1/jobs/guided", form, ("Accept", "image/*"))
            .ExpectAsync(HttpStatusCode.OK);
        Assert.Equal(
            await Api.GetByteArrayAsync($"{response.Headers.Location}/outputs/result"), await response.Content.ReadAsByteArrayAsync());

        Task<HttpResponseMessage> failing = Api.PostProbeAsync(Client.Form(("fault", "throw")), ("Accept", "image/png"));
        await failing.ProblemAsync(HttpStatusCode.Conflict, "job_failed");
        Assert.Equal(JobStatus.Failed, (await Api.ReadAsync<Job>($"{(await failing).Headers.Location}")).Status);
    }

    [Fact]
    public async Task Large_files_go_up_and_come_down_whole_with_ranges_and_etags()
    {
        // Above Kestrel's own limit going up, and in three S3 parts coming down.
        byte[] noise = ProbeMethod.Noise(11 << 20, 5);
        Job job = await Api.RunAsync(("target", new Upload(new byte[31_000_000])), ("bytes", noise.Length), ("seed", 5));
        Assert.Equal(["result.json", "noise.bin"], job.Outputs.Select(file => file.Name));
        JobOutput output = job.Outputs[1];
        Assert.Equal((noise.Length, Convert.ToHexStringLower(SHA256.HashData(noise))), (output.Size, output.Sha256));
        byte[] fetched = await Api.GetByteArrayAsync(output.Url);
        Assert.True(noise.AsSpan().SequenceEqual(fetched));

        HttpResponseMessage part = await Api.GetWithAsync(output.Url, ("Range", "bytes=6000000-6000099"))
            .ExpectAsync(HttpStatusCode.PartialContent);
        Assert.Equal(noise[6_000_000..6_000_100], await part.Content.ReadAsByteArrayAsync());
        await Api.GetWithAsync(output.Url, ("If-None-Match", part.Headers.ETag!.Tag)).ExpectAsync(HttpStatusCode.NotModified);
        await Api.GetWithAsync(output.Url, ("Range", "bytes=99000000-")).ExpectAsync(HttpStatusCode.RequestedRangeNotSatisfiable);
        Assert.Equal(noise.Length,
            (await Api.SendAsync(HttpMethod.Head, output.Url, null).ExpectAsync(HttpStatusCode.OK)).Content.Headers.ContentLength);
        await Api.GetAsync($"/v1/jobs/{job.Id}/outputs/..%2Finput0").ProblemAsync(HttpStatusCode.NotFound, "not_found");
    }

    [Fact]
    public async Task Events_follow_the_job_to_its_end()
    {
        Backstage stage = Service.NewStage();
        Job job = await Api.SubmitAsync(stage.Field);
        var seen = new List<Job>();
        await using Stream events = await Api.GetStreamAsync($"/v1/jobs/{job.Id}/events");
        await foreach (var item in System.Net.ServerSentEvents.SseParser.Create(events).EnumerateAsync())
        {
            seen.Add(JsonSerializer.Deserialize<Job>(item.Data, JsonSerializerOptions.Web)!);
            if (seen[^1].Progress == 0.5)
            {
                stage.Cue(0);
            }
        }

        Assert.Contains(seen, state => state is { Status: JobStatus.Running, Progress: 0.5, SecondsLeft: >= 0 });
        Assert.Equal(seen.Select(state => state.Progress).Order(), seen.Select(state => state.Progress));
        Assert.Equal((JobStatus.Succeeded, 1), (seen[^1].Status, seen[^1].Outputs.Count));
    }

    [Fact]
    public async Task Cancel_stops_a_running_job_and_a_queued_one_never_starts()
    {
        (Backstage first, Backstage second) = (Service.NewStage(), Service.NewStage());
        Job running = await Api.SubmitAsync(first.Field, ("target", Upload.Text("t")));
        await first.StartedAsync();
        Job queued = await Api.SubmitAsync(second.Field, ("target", Upload.Text("t")));
        await Api.GetAsync($"/v1/jobs/{queued.Id}/outputs/result").ProblemAsync(HttpStatusCode.Conflict, "not_ready");

        Assert.Equal(JobStatus.Canceled, (await Api.CancelAsync(queued).ReadAsync<Job>()).Status);
        Assert.Equal(JobStatus.Canceled, (await Api.CancelAsync(running).ReadAsync<Job>()).Status);
        await first.StoppedAsync();
        Job later = await Api.RunAsync(("seed", 1));

        Assert.Empty(second.Starts());
        Assert.Equal(JobStatus.Canceled, (await Api.CancelAsync(running).ReadAsync<Job>()).Status);
        Assert.Empty((await Service.BlobsAsync(running.Id)).Concat(await Service.BlobsAsync(queued.Id)));
        await Api.CancelAsync(later).ProblemAsync(HttpStatusCode.Conflict, "already_ended");
    }

    [Fact]
    public async Task Delete_removes_a_job_and_its_files_whether_ended_or_running()
    {
        Backstage stage = Service.NewStage();
        Job[] jobs = [await Api.RunAsync(("target", Upload.Text("t"))), await Api.SubmitAsync(stage.Field, ("target", Upload.Text("t")))];
        await stage.StartedAsync();
        foreach (Job job in jobs)
        {
            Assert.NotEmpty(await Service.BlobsAsync(job.Id));
            await Api.DeleteAsync($"/v1/jobs/{job.Id}").ExpectAsync(HttpStatusCode.NoContent);
            await Api.GetAsync($"/v1/jobs/{job.Id}").ProblemAsync(HttpStatusCode.NotFound, "not_found");
            Assert.Empty(await Service.BlobsAsync(job.Id));
        }

        await stage.StoppedAsync();
    }

    [Theory]
    [InlineData("throw", "internal", null)]
    [InlineData("refuse", "bad_input", "target")]
    [InlineData("fill", "disk_full", null)]
    public async Task A_failure_ends_the_job_at_once_with_its_cause(string fault, string code, string? field)
    {
        Job job = await Api.RunAsync(("fault", fault), ("target", Upload.Text("t")));
        Assert.Equal((JobStatus.Failed, code, field, 1), (job.Status, job.Error!.Code, job.Error.Field, job.Attempts));
        Assert.DoesNotContain("secret", job.Error.Message);
        Assert.Empty(job.Outputs);
        await Eventually.TrueAsync(async () => await Service.BlobsAsync(job.Id) is [], "its files to go");
    }

    [Fact]
    public async Task Parts_are_joined_in_order_and_progress_counts_frames()
    {
        Backstage stage = Service.NewStage();
        Job job = await Api.SubmitAsync(("parts", 3), ("long", true), ("source", Upload.Text("clip")), stage.Field);
        Assert.Equal(new(0, 30), job.Frames);
        stage.Cue(0);
        job = await Api.WhenAsync(job, now => now.Progress == 0.45);
        Assert.Equal(new(15, 30), job.Frames);
        Assert.NotNull(job.SecondsLeft);

        stage.Cue(1, 2, 3);
        Assert.Equal(["part 0 of clip", "part 1 of clip", "part 2 of clip"], (await Api.EchoAsync(job)).Parts);
        Assert.Equal(new(30, 30), (await Api.RereadAsync(job)).Frames);
        await Eventually.TrueAsync(async () => await Service.BlobsAsync(job.Id) is [_], "only the result to remain");
    }

    [Fact]
    public async Task A_short_job_does_not_wait_behind_long_ones()
    {
        Backstage stage = Service.NewStage();
        Job video = await Api.SubmitAsync(("long", true), ("parts", 2), stage.Field);
        await stage.StartedAsync();
        Assert.Equal(JobStatus.Succeeded, (await Api.RunAsync(("seed", 1))).Status);
        Assert.Equal(JobStatus.Canceled, (await Api.CancelAsync(video).ReadAsync<Job>()).Status);
        await stage.StoppedAsync();
    }

    [Fact]
    public async Task The_list_is_paged_newest_first_and_filtered()
    {
        var made = new List<string>();
        for (int i = 0; i < 5; i++)
        {
            made.Insert(0, (await Api.RunAsync(("fault", i == 1 ? "throw" : ""))).Id);
        }

        Page<Job> first = await Api.ReadAsync<Page<Job>>("/v1/jobs?limit=3");
        await Api.RunAsync(("seed", 1));
        Page<Job> second = await Api.ReadAsync<Page<Job>>($"/v1/jobs?limit=2&cursor={first.NextCursor}");
        Assert.Equal(made, first.Items.Concat(second.Items).Select(job => job.Id));
        Assert.Null(second.NextCursor);
        Assert.Equal(made[3], Assert.Single(await Api.JobsAsync("status=failed&method=probe")).Id);
        Assert.Empty(await Api.JobsAsync("method=guided"));

        // Reads at the same moment share queries, and each must still get its own job.
        string[] asked = [.. Enumerable.Repeat(made, 8).SelectMany(ids => ids)];
        Assert.Equal(asked, (await Task.WhenAll(asked.Select(id => Api.ReadAsync<Job>($"/v1/jobs/{id}")))).Select(job => job.Id));
    }

    [Fact]
    public async Task Methods_describe_their_forms()
    {
        MethodDescription[] methods = await Api.ReadAsync<MethodDescription[]>("/v1/methods");
        Assert.Equal(ProbeMethod.WithCatalog.Select(method => method.Name), methods.Select(method => method.Name));
        MethodDescription guided = methods.Single(method => method.Name == "guided");
        InputDescription source = guided.Inputs.Single(input => input.Name == "source");
        Assert.True(source is { Kinds: ["image"], Required: true, Repeats: true, PartOfStyle: true });
        Assert.True(guided.Options.Single(option => option.Name == "seed") is { Type: "integer", Minimum: 0, Maximum: int.MaxValue });
        OptionDescription quality = guided.Options.Single(option => option.Name == "quality");
        Assert.True(quality is { Type: "choice", Choices: ["draft", "normal", "best"] } && quality.Default?.ToString() == "normal");
    }

    [Fact]
    public async Task Health_and_swagger_need_no_key()
    {
        using Client anyone = Service.Keyless();
        foreach (string path in new[] { "/health/live", "/swagger/index.html", "/swagger/v1/swagger.json" })
        {
            await anyone.GetAsync(path).ExpectAsync(HttpStatusCode.OK);
        }

        await Eventually.TrueAsync(async () => (await anyone.GetAsync("/health/ready")).IsSuccessStatusCode, "readiness");
    }
}
