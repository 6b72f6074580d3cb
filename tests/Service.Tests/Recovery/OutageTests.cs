using System.Net;
using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace Likewise.Service.Tests.Recovery;

public sealed class OutageTests
{
    [Fact]
    public async Task The_embedded_service_resumes_running_and_queued_jobs_and_webhooks_after_a_kill()
    {
        bool isUp = false;
        await using Receiver receiver =
            await Receiver.StartAsync((_, context) => isUp ? Task.CompletedTask : Task.Delay(-1, context.RequestAborted));
        await using var service = new TestService("Worker:LeaseSeconds=4", "Webhooks:TimeoutSeconds=3");
        Child first = await service.SpawnAsync(Role.Both);
        using Client before = service.Keyless(), after = service.Keyless();
        Backstage stage = service.NewStage();
        Job[] jobs =
        [
            await before.RunAsync(receiver.Field),
            await before.SubmitAsync(receiver.Field, stage.Field),
            await before.SubmitAsync(receiver.Field),
        ];
        await Task.WhenAll(stage.StartedAsync(), receiver.AtLeastAsync(1));
        first.Kill();

        isUp = true;
        stage.Cue(0);
        await service.StartAsync();
        foreach (Job job in jobs)
        {
            await after.EchoAsync(job);
            Assert.Equal(WebhookStatus.Delivered, (await after.SettledWebhookAsync(job)).Status);
        }

        Assert.Equal([1, 2, 1], (await after.JobsAsync()).Select(job => job.Attempts));
        Assert.Equal(3, receiver.All.DistinctBy(message => message.Id).Count());
        Assert.Single(Directory.GetFiles(Path.Combine(service.Data, "scratch")));
    }

    [Fact]
    public async Task Work_outlives_a_database_outage_longer_than_its_lease_and_readiness_tells_of_it()
    {
        await using PostgresServer postgres = await PostgresServer.CreateAsync();
        await using var service = new TestService($"Storage:Postgres={postgres.Connection}", "Worker:LeaseSeconds=5");
        await service.StartAsync();
        using Client api = service.Keyless();
        (Backstage ending, Backstage lasting) = (service.NewStage(), service.NewStage());
        Job[] jobs =
            [await api.SubmitAsync(ending.Field), await api.SubmitAsync(lasting.Field, ("long", true)), await api.SubmitAsync(("seed", 1))];
        await Task.WhenAll(ending.StartedAsync(), lasting.StartedAsync());

        await postgres.CrashAsync();
        ending.Cue(0);
        await UntilAsync(api, "/health/ready", HttpStatusCode.ServiceUnavailable);
        await api.GetAsync("/health/live").ExpectAsync(HttpStatusCode.OK);
        Task<HttpResponseMessage> refused = api.PostProbeAsync(Client.Form(("seed", 2)));
        await refused.ProblemAsync(HttpStatusCode.ServiceUnavailable, "unavailable");
        Assert.NotNull((await refused).Headers.RetryAfter);
        await Task.Delay(TimeSpan.FromSeconds(6));

        await postgres.StartAsync();
        await UntilAsync(api, "/health/ready", HttpStatusCode.OK);
        await api.EndedAsync(jobs[2]);
        await Task.Delay(TimeSpan.FromSeconds(3));
        lasting.Cue(0);
        await api.EndedAsync(jobs[1]);
        Assert.Equal(Enumerable.Repeat((JobStatus.Succeeded, 1), 3), (await api.JobsAsync()).Select(job => (job.Status, job.Attempts)));
        Assert.Single(ending.Starts());
    }

    [Fact]
    public async Task A_job_waits_out_an_s3_outage_and_is_not_painted_again()
    {
        await using S3Server s3 = await S3Server.CreateAsync();
        await using var service = new TestService([.. s3.Settings, "Worker:LeaseSeconds=6"]);
        await service.StartAsync();
        using Client api = service.Keyless();
        Backstage stage = service.NewStage();
        Job job = await api.SubmitAsync(stage.Field);
        await stage.StartedAsync();

        s3.Stop();
        stage.Cue(0);
        await api.PostProbeAsync(Client.Form(("target", Upload.Text("t")))).ProblemAsync(HttpStatusCode.ServiceUnavailable, "unavailable");
        await UntilAsync(api, "/health/ready", HttpStatusCode.ServiceUnavailable);
        await s3.StartAsync();
        await api.EchoAsync(job);
        Assert.Equal(1, Assert.Single(await api.JobsAsync()).Attempts);
        Assert.Single(stage.Starts());
    }

    [Fact]
    public async Task A_full_disk_refuses_uploads_fails_jobs_and_leaves_no_half_of_either()
    {
        await using var service = new TestService();
        var disk = new FillingDisk(Path.Combine(service.Data, "blobs")) { FilesLeft = 1 };
        await service.StartAsync(change: services => services.AddSingleton<IBlobStore>(disk));
        using Client api = service.Keyless();
        await api.PostProbeAsync(Client.Form(("source", Upload.Text("fits")), ("target", Upload.Text("does not"))))
            .ProblemAsync(HttpStatusCode.InsufficientStorage, "disk_full");
        Assert.Empty(await api.JobsAsync());
        Assert.Empty(await service.BlobsAsync());
        Assert.Contains("\"blobs\":\"full\"",
            await (await api.GetAsync("/health/ready").ExpectAsync(HttpStatusCode.ServiceUnavailable)).Content.ReadAsStringAsync());

        disk.FilesLeft = 1;
        Assert.True(await api.RunAsync(("bytes", 10)) is { Status: JobStatus.Failed, Error.Code: "disk_full", Outputs: [] });
        await Eventually.TrueAsync(async () => await service.BlobsAsync() is [], "the first output to go");

        disk.FilesLeft = 100;
        await api.EchoAsync(await api.SubmitAsync(("bytes", 10)));
    }

    [Fact]
    public async Task A_worker_with_another_blob_folder_says_so()
    {
        await using var service = new TestService();
        await service.StartAsync(Role.Api);
        await service.StartAsync(Role.Worker, services => services.AddSingleton<IBlobStore>(new DiskBlobStore(service.Folder)));
        using Client api = service.Keyless();
        Assert.Equal("input_lost", (await api.RunAsync(("target", Upload.Text("t")))).Error?.Code);
    }

    private static Task UntilAsync(Client api, string path, HttpStatusCode status) =>
        Eventually.TrueAsync(async () => (await api.GetAsync(path)).StatusCode == status, $"{path} to answer {status}");

    /// <summary>A disk that gives the system's own ENOSPC after some files.</summary>
    private sealed class FillingDisk(string root) : IBlobStore
    {
        private readonly DiskBlobStore _disk = new(root);

        public int FilesLeft { get; set; }

        public Task PutAsync(string key, string path, CancellationToken cancellation) =>
            new FileInfo(path).Length == 0 || FilesLeft-- > 0
                ? _disk.PutAsync(key, path, cancellation)
                : File.WriteAllBytesAsync("/dev/full", new byte[1], cancellation);

        public Task CopyToAsync(string key, string path, CancellationToken cancellation) => _disk.CopyToAsync(key, path, cancellation);

        public string LocalPath(string key) => _disk.LocalPath(key);

        public Stream OpenRead(string key, long size) => _disk.OpenRead(key, size);

        public IAsyncEnumerable<BlobEntry> ListAsync(string folder, CancellationToken cancellation) =>
            _disk.ListAsync(folder, cancellation);

        public Task DeleteAsync(string key, CancellationToken cancellation) => _disk.DeleteAsync(key, cancellation);
    }
}
