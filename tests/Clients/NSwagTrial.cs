using System.Net.ServerSentEvents;
using LikewiseApi;
using Newtonsoft.Json;

namespace Likewise.Clients;

internal static class NSwagTrial
{
    public static async Task RunAsync(string url, HttpClient http)
    {
        var api = new LikewiseClient(url, http);
        string source = await UploadAsync("source.png"), target = await UploadAsync("target.png");
        StoredStyle style = await api.CreateGuidedStyleAsync(
            new() { Source = [source, source], Style = await UploadAsync("style.png"), Weight = [2, 0.5], Quality = GuidedQuality.Draft });
        Job job = await api.CreateGuidedJobAsync(new()
        {
            StyleId = style.Id,
            Target = [target, target],
            Outputs = [GuidedOutputs.Error, GuidedOutputs.Matches],
            Metadata = new Dictionary<string, object> { ["order"] = 17 },
        });

        using FileResponse events = await api.FollowJobAsync(job.Id);
        SseItem<string> last = await SseParser.Create(events.Stream).EnumerateAsync().LastAsync();
        job = JsonConvert.DeserializeObject<Job>(last.Data)!;
        Assert.Equal((JobStatus.Succeeded, 3, 17L), (job.Status, job.Outputs.Count, job.Metadata["order"]));

        using FileResponse result = await api.GetOutputAsync(job.Id, "result");
        await using FileStream saved = File.Create("painted.png");
        await result.Stream.CopyToAsync(saved);
        using FileResponse rest = await api.GetOutputAsync(job.Id, "result", range: "bytes=8-");
        Assert.True(rest.IsPartial);
        Assert.True((await api.PinJobAsync(job.Id, new() { Pinned = true })).Pinned);
        Assert.Single((await api.ListJobsAsync(JobStatus.Succeeded, JobMethod.Guided, pinned: true)).Items);
        Assert.Contains((await api.ListFilesAsync()).Items, file => file.Id == target && file.Kind == FileKind.Still);
        Assert.Equal(style.Id, (await api.ListStylesAsync(StyleMethod.Guided)).Items.Single().Id);
        Assert.Contains((await api.ListMethodsAsync()).SelectMany(method => method.Rules), rule => rule.Effect == RuleEffect.Paired);

        Job preview = await api.CreateTextJobAsync(new() { Preset = TextPreset.Flame, Text = "a", FontWeight = 1 }, keep: false);
        Assert.StartsWith("data:image/png;base64,iVBOR", preview.Outputs.Single().Url);
        Assert.Equal("weight_missing", preview.Warnings.Single().Code);

        var refusal = await Assert.ThrowsAsync<ApiException<Problem>>(
            () => api.CreateTextJobAsync(new() { Preset = TextPreset.Flame, Seed = -1, Margin = -1 }));
        Assert.Equal(ProblemCode.Bad_input, refusal.Result.Code);
        Assert.Equal(["margin", "seed"], refusal.Result.Errors.Select(error => error.Field));

        async Task<string> UploadAsync(string path) => (await api.CreateFileAsync(new(File.OpenRead(path), path))).Id;
    }
}
