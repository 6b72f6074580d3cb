using System.Net;
using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Tests.Harness;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task After_one_key_has_queued_200_jobs_another_keys_job_starts_next()
    {
        using Client other = await Service.NewKeyAsync();
        (Backstage blocking, Backstage turn) = (await BlockLaneAsync(), Service.NewStage());
        var backlog = new List<Job>();
        while (backlog.Count < 200)
        {
            backlog.Add(await Api.SubmitAsync(("seed", backlog.Count)));
        }

        Assert.Equal(Enumerable.Range(1, 200), backlog.Select(job => job.QueuePosition!.Value));
        Job newcomer = await other.SubmitAsync(turn.Field);
        Assert.Equal((1, 201), (newcomer.QueuePosition, (await Api.RereadAsync(backlog[^1])).QueuePosition));

        blocking.Cue(0);
        await turn.StartedAsync();
        Assert.Equal(200, (await Api.JobsAsync("status=queued&limit=200")).Count);
        Assert.Null((await other.RereadAsync(newcomer)).QueuePosition);
        await Parallel.ForEachAsync(backlog[1..], async (job, _) => await Api.CancelAsync(job).ExpectAsync(HttpStatusCode.OK));
        turn.Cue(0);
        await Api.EchoAsync(backlog[0]);
    }

    [Fact]
    public async Task Jobs_start_in_the_order_of_their_positions_and_keys_with_equal_jobs_take_turns()
    {
        Client[] keys = [Api, await Service.NewKeyAsync(), await Service.NewKeyAsync()];
        Backstage blocking = await BlockLaneAsync();
        var jobs = new List<(int Key, Job Job)>();
        foreach (int key in new[] { 0, 0, 0, 0, 1, 1, 1, 2, 2 })
        {
            jobs.Add((key, await keys[key].SubmitAsync(("seconds", 0.01))));
        }

        Job[] queued = await Task.WhenAll(jobs.Select(item => keys[item.Key].RereadAsync(item.Job)));
        blocking.Cue(0);
        Job[] ended = await Task.WhenAll(jobs.Select(item => keys[item.Key].EndedAsync(item.Job)));
        Assert.Equal(
            queued.OrderBy(job => job.QueuePosition).Select(job => job.Id), ended.OrderBy(job => job.StartedAt).Select(job => job.Id));
        Assert.Equal([1, 2, 0, 1, 2, 0, 1, 0, 0], jobs.Zip(ended).OrderBy(pair => pair.Second.StartedAt).Select(pair => pair.First.Key));
    }

    [Fact]
    public async Task Keys_that_send_one_job_after_another_cannot_starve_a_backlog()
    {
        Client[] keys = [await Service.NewKeyAsync(), await Service.NewKeyAsync()];
        Backstage running = await BlockLaneAsync();
        Job waiting = await Api.SubmitAsync(("seed", 1));

        // One of the two always has a new job queued when the other's ends.
        for (int turn = 0; turn < 4; turn++)
        {
            Backstage next = Service.NewStage();
            await keys[turn % 2].SubmitAsync(next.Field);
            running.Cue(0);
            await (running = next).StartedAsync();
        }

        Assert.Equal(JobStatus.Succeeded, (await Api.RereadAsync(waiting)).Status);
        running.Cue(0);
    }

    [Fact]
    public async Task Another_keys_long_job_goes_between_the_parts_of_a_clip()
    {
        using Client other = await Service.NewKeyAsync();
        Backstage stage = Service.NewStage();
        Job clip = await Api.SubmitAsync(("claim", 30), ("parts", 3), stage.Field);
        await stage.StartedAsync();
        Job job = await other.SubmitAsync(("claim", 4));
        stage.Cue(0);
        await other.EchoAsync(job);
        stage.Cue(1, 2, 3);
        await Api.EchoAsync(clip);
    }

    [Fact]
    public async Task A_short_clip_in_parts_waits_for_only_one_of_another_keys_long_clips()
    {
        using Client other = await Service.NewKeyAsync();
        (Backstage first, Backstage rest) = (Service.NewStage(), Service.NewStage());
        await Api.SubmitAsync(("claim", 100), first.Field);
        await first.StartedAsync();
        Job[] backlog = [await Api.SubmitAsync(("claim", 100), rest.Field), await Api.SubmitAsync(("claim", 100), rest.Field)];
        Job clip = await other.SubmitAsync(("claim", 6), ("parts", 3));
        first.Cue(0);
        await other.EchoAsync(clip);
        rest.Cue(0);
        await Task.WhenAll(backlog.Select(Api.EchoAsync));
    }

    [Fact]
    public async Task Cancel_after_ends_a_job_whether_it_runs_or_waits()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        Job quick = await Api.PostProbeAsync(Client.Form(("seed", 1)), ("Cancel-After", "1h30m5")).ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.Equal(new(1, 30, 5), quick.CancelAt - quick.CreatedAt);
        Assert.True(await Api.EndedAsync(quick) is { Status: JobStatus.Succeeded, CancelAt: null });

        (Backstage first, Backstage second) = (Service.NewStage(), Service.NewStage());
        Job running = await Api.PostProbeAsync(Client.Form(first.Field, receiver.Field), ("Cancel-After", "4s"))
            .ReadAsync<Job>(HttpStatusCode.Accepted);
        Job queued = await Api.PostProbeAsync(Client.Form(second.Field), ("Cancel-After", "0.001")).ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.True(await Api.EndedAsync(queued) is { Status: JobStatus.Canceled, Error.Code: "timed_out", StartedAt: null });
        WebhookEvent told = (await receiver.AtLeastAsync(1))[0].Event;
        Assert.Equal(("job.canceled", "timed_out"), (told.Type, told.Data.Error?.Code));
        Assert.True(told.Data.FinishedAt >= running.CancelAt);
        await (first.Starts() is [] ? Task.CompletedTask : first.StoppedAsync());

        foreach (string bad in new[] { "soon", "0", "-5", "5d", "30s1m", "1e3", "99999h" })
        {
            await Api.PostProbeAsync(Client.Form(("seed", 1)), ("Cancel-After", bad)).RefusedAsync("Cancel-After", "such as");
        }
    }

    // Once the jobs of earlier tests have ended, this key's job holds the short lane until its cue.
    private async Task<Backstage> BlockLaneAsync()
    {
        await Eventually.TrueAsync(
            () => Service.Get<Database>().ReadAsync(tables => tables.Jobs.AllAsync(job => job.FinishedAt != null)), "an empty queue");
        Backstage stage = Service.NewStage();
        await Api.SubmitAsync(stage.Field);
        await stage.StartedAsync();
        return stage;
    }
}
