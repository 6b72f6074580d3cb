using System.Net;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task A_pinned_job_gives_back_what_it_was_given_and_to_its_owner_alone()
    {
        Job job = await Api.RunAsync(("source", Upload.Text("one", "a.txt")), ("source", Upload.Picture(1)), ("seed", 3), ("pinned", true));
        Assert.True(job is { Pinned: true, KeepsInputs: true, ExpiresAt: null });
        var inputs = await Api.ReadAsync<JobInputs>($"/v1/jobs/{job.Id}/inputs");
        Assert.Equal([new("seed", "3")], inputs.Values);
        Assert.Equal([("source", "a.txt"), ("source", "picture.png")], inputs.Files.Select(file => (file.Field, file.FileName)));
        Assert.Equal("image/png", inputs.Files[1].ContentType);
        Assert.Equal(Upload.Picture(1).Content, await Api.GetByteArrayAsync(inputs.Files[1].Url));
        Assert.Equal(["one"], (await Api.EchoAsync(await Api.SubmitAsync(("source", inputs.Files[0].Url)))).Sources);
        Assert.Equal(job.Id, Assert.Single(await Api.JobsAsync("pinned=true")).Id);
        Assert.DoesNotContain(await Api.JobsAsync("pinned=false"), other => other.Id == job.Id);

        using Client stranger = await Service.NewKeyAsync();
        await stranger.GetAsync(inputs.Files[0].Url).ExpectAsync(HttpStatusCode.NotFound);
        await stranger.PinAsync(job, false).ExpectAsync(HttpStatusCode.NotFound);
        await stranger.PostProbeAsync(Client.Form(("source", inputs.Files[0].Url))).RefusedAsync("source", "there is no job");

        await Api.DeleteAsync($"/v1/jobs/{job.Id}").ExpectAsync(HttpStatusCode.NoContent);
        Assert.Empty(await Service.BlobsAsync(job.Id));
    }

    [Fact]
    public async Task A_job_that_is_pinned_later_keeps_the_inputs_that_it_still_has()
    {
        Backstage stage = Service.NewStage();
        Job running = await Api.SubmitAsync(("source", Upload.Text("kept")), stage.Field);
        await Api.PinAsync(running, true).ExpectAsync(HttpStatusCode.OK);
        stage.Cue(0);
        await Api.EchoAsync(running);
        Assert.Equal("kept", await Api.GetStringAsync($"/v1/jobs/{running.Id}/inputs/0"));

        Job ended = await Api.RunAsync(("source", Upload.Text("gone")));
        Assert.True(await Api.PinAsync(ended, true).ReadAsync<Job>() is { Pinned: true, KeepsInputs: false, ExpiresAt: null });
        await Api.GetAsync($"/v1/jobs/{ended.Id}/inputs").ProblemAsync(HttpStatusCode.NotFound, "not_found");
    }

    [Fact]
    public Task A_preview_cannot_be_pinned() =>
        Api.PostAsync("/v1/jobs/probe?keep=false", Client.Form(("pinned", true))).RefusedAsync("pinned", "keep=false");
}
