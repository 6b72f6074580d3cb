using System.Net;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task Metadata_and_warnings_come_back_on_the_job_and_in_its_webhook()
    {
        await using Receiver receiver = await Receiver.StartAsync();
        var metadata = new { Order = 17, tags = new[] { "<b>\0火" }, nested = new { ok = true } };
        Backstage stage = Service.NewStage();
        var body = new { metadata, warn = true, parts = 2, stage = stage.Field.Item2, webhookUrl = receiver.Url };
        Job job = await Api.PostProbeAsync(Client.Json(body)).ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.Equal([new("at_submission", "source", "It was guessed.")], job.Warnings);
        await Api.WhenAsync(job, now => now is { Status: JobStatus.Running, Warnings.Count: 2 });
        stage.Cue(0, 1, 2);
        foreach (Job seen in new[] { await Api.EndedAsync(job), (await receiver.AtLeastAsync(1))[0].Event.Data })
        {
            Assert.Equal(["at_submission", "while_running"], seen.Warnings.Select(warning => warning.Code));
            Assert.Equal(JsonSerializer.Serialize(metadata), JsonSerializer.Serialize(seen.Metadata));
        }

        Job failed = await Api.RunAsync(("warn", true), ("fault", "throw"), ("metadata", """{"a": 1}"""));
        Assert.Equal((2, 1), (failed.Warnings.Count, failed.Metadata!["a"].GetInt32()));
    }

    [Fact]
    public async Task A_link_is_signed_on_request_and_opens_one_output_until_it_expires()
    {
        using Client anyone = Service.Keyless(), other = await Service.NewKeyAsync();
        Job job = await Api.SendAsync(HttpMethod.Post, "/v1/jobs/probe?linkSeconds=600", Client.Form(("bytes", 10)), ("Prefer", "wait=100"))
            .ReadAsync<Job>();
        Assert.Equal(ProbeMethod.Noise(10, 0), await anyone.GetByteArrayAsync(job.Outputs[1].Url));
        await anyone.GetAsync((await Api.JobsAsync("linkSeconds=600"))[0].Outputs[0].Url).ExpectAsync(HttpStatusCode.OK);
        await anyone.GetAsync(job.Outputs[1].Url.Replace("noise.bin", "result.json")).ProblemAsync(HttpStatusCode.Forbidden, "bad_link");
        await anyone.GetAsync((await Api.RereadAsync(job)).Outputs[0].Url).ExpectAsync(HttpStatusCode.Unauthorized);
        await other.EchoAsync(await other.SubmitAsync(("target", job.Outputs[0].Url)));

        string brief = (await Api.ReadAsync<Job>($"/v1/jobs/{job.Id}?linkSeconds=1")).Outputs[0].Url;
        await Eventually.TrueAsync(async () => (await anyone.GetAsync(brief)).StatusCode == HttpStatusCode.Forbidden, "the link to expire");
        await Api.PostAsync("/v1/jobs/probe?linkSeconds=0", Client.Form(("seed", 1))).RefusedAsync("linkSeconds", "between");
        Assert.Single(await Api.JobsAsync());
    }

    [Theory]
    [InlineData("image/webp", "", "image/webp")]
    [InlineData("image/webp;q=0.5, image/jpeg", "", "image/jpeg")]
    [InlineData("image/x-unknown, image/*, image/webp", "", "image/webp")]
    [InlineData("image/*, image/webp;q=0.5", "", "image/png")]
    [InlineData("image/jpeg;q=0, video/mp4", "", "image/png")]
    [InlineData("image/webp", "jpeg", "image/jpeg")]
    public async Task Accept_picks_the_format_when_none_is_given(string accept, string format, string type)
    {
        var form =
            Client.Form(("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("target", Upload.Picture(3)), ("format", format));
        HttpResponseMessage response =
            await Api.SendAsync(HttpMethod.Post, "/v1/jobs/guided", form, ("Accept", accept)).ExpectAsync(HttpStatusCode.OK);
        Assert.Equal(type, response.Content.Headers.ContentType?.MediaType);
    }
}
