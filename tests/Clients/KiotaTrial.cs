using System.Net.ServerSentEvents;
using KiotaApi;
using KiotaApi.Models;
using Microsoft.Kiota.Abstractions;
using Microsoft.Kiota.Abstractions.Authentication;
using Microsoft.Kiota.Abstractions.Serialization;
using Microsoft.Kiota.Bundle;

namespace Likewise.Clients;

internal static class KiotaTrial
{
    public static async Task RunAsync(string url, HttpClient http)
    {
        using var adapter = new DefaultRequestAdapter(new AnonymousAuthenticationProvider(), httpClient: http) { BaseUrl = url };
        var api = new ApiClient(adapter).V1;
        string source = await UploadAsync("source.png"), target = await UploadAsync("target.png");
        Job job = (await api.Jobs.Guided.PostAsync(new()
        {
            Source = [source, source],
            Style = await UploadAsync("style.png"),
            Target = [target, target],
            Weight = [2, 0.5],
            Quality = GuidedQuality.Draft,
            Outputs = [GuidedOutputs.Error, GuidedOutputs.Matches],
            Metadata = new() { AdditionalData = { ["order"] = "17" } },
        }))!;

        await using Stream events = (await api.Jobs[job.Id].Events.GetAsync())!;
        SseItem<string> last = await SseParser.Create(events).EnumerateAsync().LastAsync();
        job = (await KiotaJsonSerializer.DeserializeAsync(last.Data, Job.CreateFromDiscriminatorValue))!;
        Assert.Equal((JobStatus.Succeeded, 3, "17"), (job.Status, job.Outputs!.Count, job.Metadata!.AdditionalData["order"]));

        await using Stream result = (await api.Jobs[job.Id].Outputs["result"].GetAsync())!;
        await using FileStream saved = File.Create("painted.png");
        await result.CopyToAsync(saved);
        await using Stream thumbnail = (await api.Jobs[job.Id].Thumbnail.GetAsync())!;
        Assert.Equal('R', thumbnail.ReadByte());

        Job preview = (await api.Jobs.Text.PostAsync(
            new() { Preset = TextPreset.Flame, Text = "a", FontWeight = 1 }, request => request.QueryParameters.Keep = false))!;
        Assert.StartsWith("data:image/png;base64,iVBOR", preview.Outputs!.Single().Url);
        Assert.Equal("weight_missing", preview.Warnings!.Single().Code);

        Problem refusal = await Assert.ThrowsAsync<Problem>(
            () => api.Jobs.Text.PostAsync(new() { Preset = TextPreset.Flame, Seed = -1, Margin = -1 }));
        Assert.Equal(ProblemCode.Bad_input, refusal.Code);
        Assert.Equal(["margin", "seed"], refusal.Errors!.Select(error => error.Field));

        async Task<string> UploadAsync(string path)
        {
            var form = new MultipartBody();
            form.AddOrReplacePart("file", "application/octet-stream", File.OpenRead(path), path);
            return (await api.Files.PostAsync(form))!.Id!;
        }
    }
}
