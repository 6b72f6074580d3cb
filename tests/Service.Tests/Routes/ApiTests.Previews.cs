using System.Net;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Service.Tests.Harness;
using Microsoft.AspNetCore.WebUtilities;

namespace Likewise.Service.Tests.Routes;

/// <summary>Jobs that are not kept, thumbnails and the names of fonts.</summary>
public abstract partial class ApiTests
{
    private const string PreviewPath = "/v1/jobs/probe?keep=false";

    [Theory]
    [InlineData("application/json", "application/json")]
    [InlineData("application/json, multipart/form-data;q=0.1", "application/json")]
    [InlineData("application/json, text/plain, */*", "multipart/form-data")]
    public async Task A_preview_is_JSON_only_for_a_caller_who_puts_that_first(string accept, string type)
    {
        using HttpResponseMessage answer =
            await Api.SendAsync(HttpMethod.Post, "/v1/jobs/probe?keep=false", Client.Form(("bytes", 9)), ("Accept", accept));
        Assert.Equal(type, answer.Content.Headers.ContentType!.MediaType);
        string inline = Convert.ToBase64String(ProbeMethod.Noise(9, 0))[..4];
        Assert.Equal(type == "application/json", (await answer.Content.ReadAsStringAsync()).Contains($";base64,{inline}"));
    }

    [Fact]
    public Task A_preview_too_large_for_JSON_is_refused() =>
        Api.SendAsync(HttpMethod.Post, "/v1/jobs/probe?keep=false", Client.Form(("bytes", 17 << 20)), ("Accept", "application/json"))
            .ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "too_large");

    [Fact]
    public async Task A_preview_answers_with_its_job_and_outputs_and_is_then_gone()
    {
        HttpResponseMessage answer =
            await Api.PostAsync(PreviewPath, Client.Form(("bytes", 70_000), ("warn", true))).ExpectAsync(HttpStatusCode.OK);
        var parts = new MultipartReader(
            answer.Content.Headers.ContentType!.Parameters.Single().Value!.Trim('"'), await answer.Content.ReadAsStreamAsync());
        Job job = (await JsonSerializer.DeserializeAsync<Job>((await parts.ReadNextSectionAsync())!.Body, JsonSerializerOptions.Web))!;
        Assert.Equal((JobStatus.Succeeded, 2, 2), (job.Status, job.Warnings.Count, job.Outputs.Count));
        foreach (JobOutput output in job.Outputs)
        {
            FileMultipartSection part = (await parts.ReadNextSectionAsync())!.AsFileSection()!;
            string hash = Convert.ToHexStringLower(await System.Security.Cryptography.SHA256.HashDataAsync(part.FileStream!));
            Assert.Equal(("output", output.Name, output.Sha256), (part.Name, part.FileName, hash));
        }

        HttpResponseMessage file = await Api.SendAsync(HttpMethod.Post, PreviewPath, Client.Form(("text", "a")), ("Accept", "image/png"));
        Assert.Equal("a-probe.json", file.Content.Headers.ContentDisposition?.FileName);
        await GoneAsync(job);
    }

    [Fact]
    public async Task A_preview_stops_and_goes_when_its_caller_hangs_up_or_will_wait_no_longer()
    {
        Backstage stage = Service.NewStage();
        using var hangUp = new CancellationTokenSource();
        Task posting = Api.PostAsync(PreviewPath, Client.Form(stage.Field), hangUp.Token);
        await stage.StartedAsync();
        Job job = Assert.Single(await Api.JobsAsync());
        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => posting);
        await stage.StoppedAsync();
        await GoneAsync(job);

        await Api.SendAsync(HttpMethod.Post, PreviewPath, Client.Form(Service.NewStage().Field), ("Prefer", "wait=0"))
            .ProblemAsync(HttpStatusCode.Conflict, "job_canceled");
        await Api.SendAsync(HttpMethod.Post, PreviewPath, Client.Form(("text", "a")), ("Idempotency-Key", "a"))
            .RefusedAsync("Idempotency-Key", "keep=false");
        Assert.Empty(await Api.JobsAsync());
    }

    [Fact]
    public async Task Presets_styles_uploads_and_results_have_thumbnails_for_their_owner()
    {
        (string, object)[] example = [("source", Upload.Picture(1)), ("style", Upload.Picture(2))];
        var style = await Api.PostAsync("/v1/styles", Client.Form([("method", "guided"), .. example]))
            .ReadAsync<StoredStyle>(HttpStatusCode.Created);
        var file = await Api.PostAsync("/v1/files", Client.Form(("file", Upload.Picture(2))))
            .ReadAsync<UploadedFile>(HttpStatusCode.Created);
        Job job = await Api.EndedAsync(await Api.PostAsync("/v1/jobs/guided", Client.Form([.. example, ("target", Upload.Picture(3))]))
            .ReadAsync<Job>(HttpStatusCode.Accepted));

        using Client other = await Service.NewKeyAsync();
        foreach (string path in new[] { $"styles/{style.Id}", $"files/{file.Id}", $"jobs/{job.Id}" })
        {
            Assert.Equal(16, (await ThumbnailAsync($"{path}/thumbnail?size=16")).LongSide);
            await other.GetAsync($"/v1/{path}/thumbnail?size=16").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        }

        // A style is shown by its `style` file, not by its first.
        HttpResponseMessage ofStyle = await Api.GetAsync($"/v1/styles/{style.Id}/thumbnail");
        await Api.GetWithAsync($"/v1/files/{file.Id}/thumbnail", ("If-None-Match", ofStyle.Headers.ETag!.Tag))
            .ExpectAsync(HttpStatusCode.NotModified);

        Assert.Equal(320, (await ThumbnailAsync("methods/dynamic-text/presets/slime/thumbnail")).LongSide);

        // A montage is shown by its cover, which is smaller.
        Assert.Equal(480, (await ThumbnailAsync("methods/appearance/presets/dusk/thumbnail?size=2048")).LongSide);
        await Api.GetAsync("/v1/methods/text/presets/slime/thumbnail").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await Api.GetAsync($"/v1/jobs/{(await Api.RunAsync(("text", "a"))).Id}/thumbnail")
            .ProblemAsync(HttpStatusCode.NotFound, "not_found");

        async Task<Size> ThumbnailAsync(string path) =>
            ImageDecoder.Measure(new MemoryStream(await Api.GetByteArrayAsync($"/v1/{path}")), new MediaLimits());
    }

    [Fact]
    public async Task The_installed_fonts_are_listed() => Assert.Contains("DejaVu Serif", await Api.ReadAsync<string[]>("/v1/fonts"));

    private Task GoneAsync(Job job) => Eventually.TrueAsync(
        async () => (await Api.JobsAsync()).Count == 0 && (await Service.BlobsAsync(job.Id)).Length == 0, "the preview is deleted");
}
