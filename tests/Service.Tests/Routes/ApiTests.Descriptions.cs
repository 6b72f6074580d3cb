using System.Net;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Theory]
    [InlineData("Beach at 5.30 (2).JPG", null, "Beach-at-5-30-2-probe")]
    [InlineData(null, "火 \"a\"\r\n../b 🔥", "火-a-b-probe")]
    [InlineData(null, "?!", "probe")]
    public async Task Downloads_are_named_after_the_target(string? target, string? text, string title)
    {
        Job job = await Api.RunAsync(target is null ? ("text", text!) : ("target", Upload.Text("t", target)), ("bytes", 1));
        Assert.Equal([$"{title}.json", $"{title}-noise.bin"], job.Outputs.Select(output => output.FileName));
        using HttpResponseMessage download = await Api.GetAsync(job.Outputs[0].Url);
        Assert.Equal($"{title}.json", download.Content.Headers.ContentDisposition!.FileNameStar);
        using HttpResponseMessage renamed = await Api.GetAsync($"{job.Outputs[0].Url}?fileName=../a%0D%0Ab.exe");
        Assert.Equal("ab.json", renamed.Content.Headers.ContentDisposition!.FileNameStar);
    }

    [Fact]
    public async Task A_clip_that_a_job_made_is_shown_frame_by_frame_to_its_owner()
    {
        Job job = await Api.EndedAsync(await Api.PostAsync(
            "/v1/jobs/video", Client.Form(("target", Upload.Frames(3, i => $"{i}.png")), ("style", Upload.Picture(0)), ("frame", 0)))
            .ReadAsync<Job>(HttpStatusCode.Accepted));
        string url = job.Outputs[0].Url;
        Assert.Equal(3, (await Api.ReadAsync<ClipDescription>($"{url}/clip")).Frames);
        await Api.GetAsync($"{url}/frames/2").ExpectAsync(HttpStatusCode.OK);
        using Client stranger = await Service.NewKeyAsync();
        await stranger.GetAsync($"{url}/frames/2").ExpectAsync(HttpStatusCode.NotFound);
        await Api.DeleteAsync($"/v1/jobs/{job.Id}").ExpectAsync(HttpStatusCode.NoContent);
        await Eventually.TrueAsync(() => Service.ScratchFiles() is [], "the deleted output's copy to go");
    }

    [Fact]
    public async Task Every_bad_field_is_reported_at_once()
    {
        Problem problem = await Api.PostAsync("/v1/jobs/guided", Client.Form(
            ("metadata", "[]"), ("colour", "red"), ("seed", -1), ("quality", "fine"), ("style", Upload.Picture(1))))
            .ProblemAsync(HttpStatusCode.BadRequest, "bad_input");
        Assert.Equal(["metadata", "colour", "quality", "seed", "source", "target"], problem.Errors!.Select(error => error.Field));
        Assert.Equal(new(problem.Field!, problem.Cause!), problem.Errors![0]);

        problem = await Api.PostProbeAsync(Client.Form(("source", Ids.New()), ("target", Ids.New())))
            .ProblemAsync(HttpStatusCode.BadRequest, "bad_input");
        Assert.Equal(["source", "target"], problem.Errors!.Select(error => error.Field));
    }

    [Fact]
    public async Task An_upload_tells_its_kind_by_its_content()
    {
        (Upload File, FileKind Kind, bool IsClip)[] cases =
        [
            (Upload.Picture(1) with { Name = "clip.mp4" }, FileKind.Still, false), (Upload.Frames(2, i => $"{i}.png"), FileKind.Zip, true),
            (Upload.Text("1 2"), FileKind.Other, false), (new(Upload.Picture(1).Content[..20]), FileKind.Other, false),
            (Animated("gif", 1), FileKind.Still, false), (Animated("gif", 2), FileKind.Animation, true),
            (Animated("webp", 2), FileKind.Animation, true), (Animated("webm", 2), FileKind.Video, true),
        ];
        foreach (var (file, kind, isClip) in cases)
        {
            var upload = await Api.PostAsync("/v1/files", Client.Form(("file", file))).ReadAsync<UploadedFile>(HttpStatusCode.Created);
            var json = await Api.ReadAsync<System.Text.Json.JsonElement>($"/v1/files/{upload.Id}");
            Assert.Equal((kind, isClip), (upload.Kind, json.GetProperty("isClip").GetBoolean()));
            Assert.Equal(kind == FileKind.Still ? 24 : null, upload.Width);
        }

        Upload Animated(string format, int frames)
        {
            string path = Path.Combine(Service.Folder, $"{Ids.New()}.{format}");
            using var ffmpeg = System.Diagnostics.Process.Start("ffmpeg", $"-v error -f lavfi -i testsrc=24x24 -frames:v {frames} {path}");
            ffmpeg.WaitForExit();
            return new(File.ReadAllBytes(path));
        }
    }
}
