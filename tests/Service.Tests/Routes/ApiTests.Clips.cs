using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task An_uploaded_clip_gives_its_times_its_exact_frames_and_a_sheet_of_small_ones()
    {
        string path = Path.Combine(Service.Folder, Path.GetRandomFileName());
        using (var writer = new ClipWriter(path, "mp4", new(new(64, 48), Timeline.Constant(12, 10)), Compute.Default))
        {
            Enumerable.Range(0, 12).ToList().ForEach(i => writer.Write(new(64, 48, 1, [.. Enumerable.Repeat((byte)(20 * i), 64 * 48)])));
            writer.Finish();
        }

        string url = $"/v1/files/{(await UploadAsync(new(await File.ReadAllBytesAsync(path), "clip.mp4"))).Id}";
        ClipDescription clip = await Api.ReadAsync<ClipDescription>($"{url}/clip");
        Assert.Equal((12, 64, 48, 1.2, 0.7, null), (clip.Frames, clip.Width, clip.Height, clip.Seconds, clip.Times[7], clip.Names));

        HttpResponseMessage frame = await Api.GetAsync($"{url}/frames/7").ExpectAsync(HttpStatusCode.OK);
        var read = new Image(64, 48);
        using (ClipReader reader = Clip.Open(path, new()).Read(7, 1))
        {
            reader.Read(read);
        }

        Assert.Equal(read.Pixels, (await PictureAsync(frame)).Pixels);
        Assert.Equal("key00007.png", frame.Content.Headers.ContentDisposition!.FileName);
        await Api.GetWithAsync($"{url}/frames/7", ("If-None-Match", frame.Headers.ETag!.Tag)).ExpectAsync(HttpStatusCode.NotModified);
        await Api.GetWithAsync($"{url}/frames/7?size=8", ("If-None-Match", frame.Headers.ETag.Tag)).ExpectAsync(HttpStatusCode.OK);

        Image sheet = await PictureAsync(await Api.GetAsync($"{url}/thumbnails?first=1&step=3&size=16&columns=3&format=png"));
        Assert.Equal(new(48, 24), sheet.Size);
        Assert.Equal([1, 4, 7, 10], Enumerable.Range(0, 4).Select(i => (sheet[(i % 3 * 16) + 8, (i / 3 * 12) + 6, 0] + 10) / 20));

        await Api.GetAsync($"{url}/frames/12").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await Api.GetAsync($"{url}/frames/-1").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await Api.GetAsync($"{url}/thumbnails?first=12").RefusedAsync("first", "frames 0 to 11");
        await Api.GetAsync($"{url}/thumbnails?width=12").RefusedAsync("width", "is not one of first");
        await Api.GetAsync($"/v1/files/{(await UploadAsync(Upload.Picture(1))).Id}/clip").RefusedAsync("file", "must move");
        using Client other = await Service.NewKeyAsync();
        await other.GetAsync($"{url}/frames/7").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await Api.DeleteAsync(url).ExpectAsync(HttpStatusCode.NoContent);
        await Api.GetAsync($"{url}/clip").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await Eventually.TrueAsync(() => Service.ScratchFiles() is [], "the deleted clip's copy to go");
    }

    [Fact]
    public async Task Keys_are_suggested_by_a_job_as_a_list_or_as_the_frames_themselves()
    {
        UploadedFile clip = await UploadAsync(Upload.Frames(6, i => $"shot/image{538 + i}.png"));
        Job job = await Api.PostAsync("/v1/jobs/suggest-keys", Client.Json(new { target = clip.Id, count = 2 }))
            .ReadAsync<Job>(HttpStatusCode.Accepted);
        JsonArray keys = (await Api.ReadAsync<JsonNode>((await Api.EndedAsync(job)).Outputs[0].Url))["keys"]!.AsArray();
        Assert.Equal(2, keys.Count);

        HttpResponseMessage zipped = await Api.SendAsync(
            HttpMethod.Post, "/v1/jobs/suggest-keys", Client.Form(("target", clip.Id), ("count", 2)), ("Accept", "application/zip"));
        using var zip = new ZipArchive(await zipped.Content.ReadAsStreamAsync());
        Assert.Equal(keys.Select(key => $"key00{538 + (int)key!["frame"]!}.png"), zip.Entries.Select(entry => entry.FullName));
        using var first = new MemoryStream();
        await (await zip.Entries[0].OpenAsync()).CopyToAsync(first);
        Assert.Equal(await Api.GetByteArrayAsync($"/v1/files/{clip.Id}/frames/{keys[0]!["frame"]}"), first.ToArray());
        await Api.PostAsync("/v1/jobs/suggest-keys", Client.Form(("target", clip.Id), ("count", 7))).RefusedAsync("count", "6 frames");
        await Api.DeleteAsync($"/v1/files/{clip.Id}").ExpectAsync(HttpStatusCode.NoContent);
    }

    [Fact]
    public async Task A_job_reuses_the_spans_of_its_owners_earlier_job_which_go_when_that_does()
    {
        Upload clip = Upload.Frames(9, i => $"{i}.png");
        Job first = await PaintAsync(Api, 1, "");
        Assert.Equal(["result.zip", "spans.json"], first.Outputs.Select(output => output.Name));

        Job second = await PaintAsync(Api, 2, first.Id), fresh = await PaintAsync(Api, 2, "");
        Assert.Equal(("++--", 0), (await ReusedAsync(Api, second), second.Warnings.Count));
        Assert.Equal(fresh.Outputs[0].Sha256, second.Outputs[0].Sha256);

        using Client other = await Service.NewKeyAsync();
        Job foreign = await PaintAsync(other, 1, first.Id);
        Assert.Equal(("----", "nothing_reused"), (await ReusedAsync(other, foreign), foreign.Warnings.Single().Code));

        await Api.DeleteAsync($"/v1/jobs/{first.Id}").ExpectAsync(HttpStatusCode.NoContent);
        Assert.Empty(await Service.BlobsAsync(first.Id));
        Assert.Equal(foreign.Warnings, (await PaintAsync(Api, 1, first.Id)).Warnings);
        Assert.Equal("++++", await ReusedAsync(Api, await PaintAsync(Api, 2, second.Id)));
        await Api.PostAsync("/v1/jobs/video", Client.Form(("earlierJob", "last"))).RefusedAsync("earlierJob", "is not a job's id");

        async Task<Job> PaintAsync(Client client, int lastKey, string earlier) => await client.EndedAsync(await client.PostAsync(
            "/v1/jobs/video",
            Client.Form(
                ("style", Upload.Picture(7) with { Name = "2.png" }), ("style", Upload.Picture(8) with { Name = "4.png" }),
                ("style", Upload.Picture(lastKey) with { Name = "6.png" }),
                ("target", clip), ("outputs", "spans"), ("earlierJob", earlier)))
            .ReadAsync<Job>(HttpStatusCode.Accepted));

        static async Task<string> ReusedAsync(Client client, Job job) => string.Concat(
            (await client.ReadAsync<JsonNode>(job.Outputs[1].Url))["spans"]!.AsArray().Select(span => (bool)span!["reused"]! ? '+' : '-'));
    }

    private static async Task<Image> PictureAsync(HttpResponseMessage response) =>
        ImageDecoder.Read(new MemoryStream(await response.Content.ReadAsByteArrayAsync()), new());
}
