using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Recovery;

/// <summary>Worker processes on PostgreSQL that are killed, frozen or told to stop.</summary>
public sealed class WorkerDeathTests : IAsyncLifetime
{
    private PostgresServer _postgres = null!;

    private TestService Service { get; set; } = null!;

    private Client Api { get; set; } = null!;

    public async Task InitializeAsync()
    {
        _postgres = await PostgresServer.CreateAsync();
        Service = new($"Storage:Postgres={_postgres.Connection}", "Worker:LeaseSeconds=4");
        await Service.StartAsync(Role.Api);
        Api = Service.Keyless();
    }

    public async Task DisposeAsync()
    {
        await Service.DisposeAsync();
        await _postgres.DisposeAsync();
    }

    [Fact]
    public async Task Parts_run_across_workers_and_finished_ones_survive_a_kill()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Child[] workers = await Task.WhenAll(Service.SpawnAsync(Role.Worker), Service.SpawnAsync(Role.Worker));
        Backstage stage = Service.NewStage();
        Job job = await Api.SubmitAsync(("parts", 3), ("long", true), ("source", Upload.Text("clip")), stage.Field, receiver.Field);
        await Task.WhenAll(stage.StartedAsync(0), stage.StartedAsync(1));
        Assert.NotEqual(stage.Starts(0), stage.Starts(1));

        // The worker that finishes part 0 goes on to part 2, and dies in it.
        stage.Cue(0);
        await stage.StartedAsync(2);
        workers.Single(worker => worker.Id == stage.Starts(0)[0]).Kill();
        stage.Cue(1, 2, 3);

        Assert.Equal(["part 0 of clip", "part 1 of clip", "part 2 of clip"], (await Api.EchoAsync(job)).Parts);
        Assert.Equal([1, 1, 2, 1], Enumerable.Range(0, 4).Select(step => stage.Starts(step).Length));
        Assert.Equal(2, (await Api.RereadAsync(job)).Attempts);
        Assert.Single((await Api.SettledWebhookAsync(job)).Attempts);
    }

    [Fact]
    public async Task A_part_waits_for_the_one_that_it_needs_and_has_its_file_also_after_a_kill()
    {
        Child[] workers = await Task.WhenAll(Service.SpawnAsync(Role.Worker), Service.SpawnAsync(Role.Worker));
        Backstage stage = Service.NewStage();
        Job job = await Api.SubmitAsync(("parts", 3), ("relay", true), ("long", true), ("source", Upload.Text("clip")), stage.Field);
        stage.Cue(2);
        await stage.StartedAsync(1);
        Assert.Empty(stage.Starts(0));

        workers.Single(worker => worker.Id == stage.Starts(1)[0]).Kill();
        stage.Cue(0, 1, 3);

        Assert.Equal("part 0 of part 1 of part 2 of clip", (await Api.EchoAsync(job)).Parts[0]);
        Assert.Equal([1, 2, 1, 1], Enumerable.Range(0, 4).Select(step => stage.Starts(step).Length));
    }

    [Fact]
    public async Task A_job_that_kills_its_worker_fails_after_three_attempts_and_spares_its_neighbour()
    {
        (Backstage poison, Backstage bystander) = (Service.NewStage(), Service.NewStage());
        poison.Cue(0);
        Job neighbour = await Api.SubmitAsync(("long", true), bystander.Field);
        Job job = await Api.SubmitAsync(("fault", "crash"), ("seconds", 1.5), poison.Field);
        Child worker = Service.Spawn(Role.Worker);
        job = await Api.WhenAsync(job, now =>
        {
            worker = worker.HasExited ? Service.Spawn(Role.Worker) : worker;
            if (bystander.Starts().Length == 3 && poison.Starts().Length < 3)
            {
                // The neighbour's last attempt came first, and the poison has to wait for it.
                Thread.Sleep(3000);
                bystander.Cue(0);
            }

            return now.FinishedAt is not null;
        });

        Assert.Equal((JobStatus.Failed, "worker_died", 3, 3), (job.Status, job.Error!.Code, job.Attempts, poison.Starts().Length));
        bystander.Cue(0);
        Assert.Equal(JobStatus.Succeeded, (await Api.EndedAsync(neighbour)).Status);
    }

    [Fact]
    public async Task A_frozen_worker_that_wakes_up_changes_nothing()
    {
        Child[] workers = await Task.WhenAll(Service.SpawnAsync(Role.Worker), Service.SpawnAsync(Role.Worker));
        Backstage stage = Service.NewStage();
        Job job = await Api.SubmitAsync(stage.Field, ("bytes", 1000));
        await Api.WhenAsync(job, now => now.Progress > 0);
        Child frozen = workers.Single(worker => worker.Id == stage.Starts()[0]);
        frozen.Signal("STOP");
        await stage.StartedAsync(times: 2);
        stage.Cue(0);
        job = await Api.EndedAsync(job);

        frozen.Signal("CONT");
        frozen.Signal("TERM");
        await frozen.SucceedAsync();
        Assert.Equal(job.FinishedAt, (await Api.RereadAsync(job)).FinishedAt);
        Assert.Equal(ProbeMethod.Noise(1000, 0), await Api.GetByteArrayAsync(job.Outputs[1].Url));
        await Eventually.TrueAsync(async () => await Service.BlobsAsync() is [_, _], "only the two outputs to remain");
    }

    [Fact]
    public async Task Sigterm_lets_running_work_finish_takes_no_more_and_gives_back_what_outlasts_the_drain()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Child worker = await Service.SpawnAsync(Role.Worker, "Worker:DrainSeconds=6");
        (Backstage brief, Backstage endless) = (Service.NewStage(), Service.NewStage());
        Job finishing = await Api.SubmitAsync(brief.Field, receiver.Field);
        Job outlasting = await Api.SubmitAsync(endless.Field, ("long", true));
        await Task.WhenAll(brief.StartedAsync(), endless.StartedAsync());
        Job waiting = await Api.SubmitAsync(("seed", 1));

        worker.Signal("TERM");
        await worker.SaysAsync("shutting down");
        brief.Cue(0);
        await worker.SucceedAsync();
        Assert.Equal(JobStatus.Succeeded, (await Api.RereadAsync(finishing)).Status);
        Assert.Equal(JobStatus.Queued, (await Api.RereadAsync(waiting)).Status);
        Assert.Single(receiver.All);

        endless.Cue(0);
        await Service.StartAsync(Role.Worker);
        Assert.True(await Api.EndedAsync(outlasting) is { Status: JobStatus.Succeeded, Attempts: 1 });
    }
}
