using System.Net;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Tests.Recovery;

public sealed class CleanUpTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Expired_jobs_uploads_and_orphans_go_and_everything_else_stays(bool onS3)
    {
        await using S3Server? s3 = onS3 ? await S3Server.CreateAsync() : null;
        await using var service = new TestService([.. s3?.Settings ?? [], "Worker:CleanUpSeconds=0.5", "Worker:OrphanSeconds=5"]);
        await service.StartAsync();
        using Client api = service.Keyless();
        (Job old, Job recent) = (await api.RunAsync(("seed", 1)), await api.RunAsync(("seed", 2)));
        Backstage stage = service.NewStage();
        Job running = await api.SubmitAsync(stage.Field, ("source", Upload.Text("kept")));
        var style = await api.PostAsync("/v1/styles", Client.Form(("method", "probe"), ("source", Upload.Text("s"))))
            .ReadAsync<StoredStyle>(HttpStatusCode.Created);
        await EndDaysAgoAsync(service, recent, 6.9);
        await EndDaysAgoAsync(service, old, 7.1);
        (UploadedFile stale, UploadedFile fresh) = (await UploadAsync(api, "stale"), await UploadAsync(api, "fresh"));
        DateTime then = Clock.Now.AddDays(-7.1);
        await service.Get<Database>().WriteAsync(tables =>
            tables.Files.Where(row => row.Id == stale.Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.CreatedAt, then)));
        await api.GetAsync(stale.Url).ExpectAsync(HttpStatusCode.NotFound);

        var folders = service.Get<BlobFolders>();
        string foreign = $"v1/{Ids.New()}/jobs/{Ids.New()}/";
        await service.PlantAsync(foreign + "input0");
        foreach (string folder in new[] { folders.OfJob(Ids.New()), folders.OfStyle(Ids.New()), folders.OfJob(recent.Id) })
        {
            // As a process leaves them that is killed before it writes their row.
            await service.Get<PendingBlobs>().AnnounceAsync(folder + "orphan", CancellationToken.None);
            await service.PlantAsync(folder + "orphan0");
        }

        // And one that is killed after it.
        await service.Get<PendingBlobs>().AnnounceAsync(BlobFolders.InputPrefix(folders.OfStyle(style.Id)), CancellationToken.None);
        Assert.NotEmpty(await service.BlobsAsync("orphan"));
        await Eventually.TrueAsync(async () => await service.BlobsAsync("orphan") is [], "the orphans to go");
        await Eventually.TrueAsync(async () => await service.BlobsAsync(stale.Id) is [], "the upload to go");
        await Eventually.TrueAsync(
            async () => !await service.Get<PendingBlobs>().ListAsync(CancellationToken.None).AnyAsync(), "the notes to go");
        Assert.Equal("fresh", await api.GetStringAsync(fresh.Url));
        await api.GetAsync($"/v1/jobs/{old.Id}").ExpectAsync(HttpStatusCode.NotFound);
        Assert.Equal(4, (await service.BlobsAsync()).Length);
        Assert.Single(await service.Get<IBlobStore>().ListAsync(foreign, CancellationToken.None).ToListAsync());
        Assert.Equal("s", await api.GetStringAsync(style.Files[0].Url));
        Assert.Equal(2, (await api.EchoAsync(recent)).Seed);
        stage.Cue(0);
        Assert.Equal(["kept"], (await api.EchoAsync(running)).Sources);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_pinned_job_outlives_all_that_it_was_made_from_and_unpinning_starts_its_retention_again(bool onPostgres)
    {
        await using PostgresServer? postgres = onPostgres ? await PostgresServer.CreateAsync() : null;
        await using var service = new TestService("Worker:CleanUpSeconds=0.2", $"Storage:Postgres={postgres?.Connection}");
        await service.StartAsync();
        using Client api = service.Keyless();
        UploadedFile upload = await UploadAsync(api, "painted");
        Job first = await api.RunAsync(("source", upload.Id), ("keepInputs", true));
        Job pinned = await api.RunAsync(("source", $"/v1/jobs/{first.Id}/inputs/0"), ("target", first.Outputs[0].Url), ("pinned", true));
        await api.DeleteAsync($"/v1/files/{upload.Id}");
        await EndDaysAgoAsync(service, pinned, 400);
        await ExpireAsync(first);
        await AssertWholeAsync();

        Job unpinned = await api.PinAsync(pinned, false).ReadAsync<Job>();
        Assert.InRange(unpinned.ExpiresAt!.Value, DateTime.UtcNow.AddDays(6.9), DateTime.UtcNow.AddDays(7.1));
        await ExpireAsync(await api.RunAsync(("seed", 1)));
        await AssertWholeAsync();

        DateTime? then = Clock.Now.AddDays(-7.1);
        await service.Get<Database>().WriteAsync(tables =>
            tables.Jobs.ExecuteUpdateAsync(set => set.SetProperty(row => row.UnpinnedAt, then)));
        await Eventually.TrueAsync(async () => await service.BlobsAsync() is [], "it to go");

        async Task ExpireAsync(Job job)
        {
            await EndDaysAgoAsync(service, job, 7.1);
            await Eventually.TrueAsync(async () => await service.BlobsAsync(job.Id) is [], "a round of the clean-up");
        }

        async Task AssertWholeAsync()
        {
            Assert.Equal(3, (await service.BlobsAsync(pinned.Id)).Length);
            Assert.Equal("painted", await api.GetStringAsync($"/v1/jobs/{pinned.Id}/inputs/0"));
            Assert.Equal(["painted"], (await api.EchoAsync(pinned)).Sources);
        }
    }

    [Fact]
    public async Task A_preview_is_kept_while_its_request_lives_and_goes_after_a_crash()
    {
        await using var service = new TestService("Worker:LeaseSeconds=3");
        Child first = await service.SpawnAsync(Role.Api);
        await service.StartAsync(Role.Worker);
        using Client api = service.Keyless();
        Backstage stage = service.NewStage();
        Task posting = api.PostAsync("/v1/jobs/probe?keep=false", Client.Form(stage.Field, ("source", Upload.Text("private"))));
        await stage.StartedAsync();
        JobRecord preview = await service.Get<Database>().ReadAsync(tables => tables.Jobs.SingleAsync());
        var jobs = service.Get<JobStore>();
        await Eventually.TrueAsync(async () => (await jobs.FindAsync(preview.Id))!.KeepUntil > preview.KeepUntil, "a renewal");

        first.Kill();
        await Assert.ThrowsAsync<HttpRequestException>(() => posting);
        await jobs.KeepAsync(preview.Id, Clock.Now);

        await stage.StoppedAsync();
        await Eventually.TrueAsync(async () => await jobs.FindAsync(preview.Id) is null && await service.BlobsAsync() is [], "it to go");
    }

    [Fact]
    public async Task A_step_that_trips_over_the_deletion_of_its_job_logs_no_failure()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        Child worker = await service.SpawnAsync(Role.Worker);
        using Client api = service.Keyless();
        Backstage stage = service.NewStage();
        Job job = await api.SubmitAsync(stage.Field, ("source", Upload.Text("read after the cue")));
        await stage.StartedAsync();

        // The step looks for its cue far more often than its heartbeat looks at the lease.
        await api.DeleteAsync($"/v1/jobs/{job.Id}").ExpectAsync(HttpStatusCode.NoContent);
        stage.Cue(0);

        await worker.SaysAsync($"Job {(await api.RunAsync(("seed", 1))).Id} (probe) ended");
        Assert.DoesNotContain("failed", worker.Error);
    }

    [Fact]
    public async Task The_queue_in_memory_forgets_a_used_ticket_within_minutes()
    {
        await using var service = new TestService();
        await service.StartAsync();
        await service.Keyless().RunAsync(("seed", 1));
        var queue = service.Get<Hangfire.JobStorage>().GetMonitoringApi();
        await Eventually.TrueAsync(() => queue.SucceededListCount() > 0, "the ticket to be used");
        Assert.InRange(queue.JobDetails(queue.SucceededJobs(0, 1)[0].Key).ExpireAt!.Value, DateTime.UtcNow, DateTime.UtcNow.AddMinutes(3));
    }

    private static Task<UploadedFile> UploadAsync(Client api, string content) =>
        api.PostAsync("/v1/files", Client.Form(("file", Upload.Text(content)))).ReadAsync<UploadedFile>(HttpStatusCode.Created);

    private static Task<int> EndDaysAgoAsync(TestService service, Job job, double days)
    {
        DateTime? then = Clock.Now.AddDays(-days);
        return service.Get<Database>().WriteAsync(tables =>
            tables.Jobs.Where(row => row.Id == job.Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.FinishedAt, then)));
    }
}
