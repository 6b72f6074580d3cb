using System.Security.Cryptography;
using Likewise.Generated;

namespace Likewise.Newcomer.Tests;

/// <summary>The build generates <see cref="LikewiseClient"/> from openapi/likewise.json with NSwag.</summary>
public sealed class GeneratedClientTests(RunningService service) : IClassFixture<RunningService>, IDisposable
{
    private readonly HttpClient _http = service.NewClient(TimeSpan.FromMinutes(4));

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task It_submits_a_job_and_fetches_the_result()
    {
        var client = new LikewiseClient(_http);
        Job accepted = await client.CreateGuidedJobAsync(
            source: [Sample("source.png")], style: Sample("style.png"), target: [Sample("target.png")], weight: [1.5]);
        Job job = await client.GetJobAsync(accepted.Id, prefer: "wait=200");
        Assert.Equal(JobStatus.Succeeded, job.Status);

        JobOutput result = job.Outputs.First();
        using FileResponse download = await client.GetOutputAsync(job.Id, result.Name);
        Assert.Equal(
            ("image/png", result.Sha256), (result.ContentType, Convert.ToHexStringLower(await SHA256.HashDataAsync(download.Stream))));
    }

    [Fact]
    public async Task It_reads_a_refusal_as_a_problem()
    {
        var refusal = await Assert.ThrowsAsync<ApiException<Problem>>(() =>
            new LikewiseClient(_http).CreateGuidedJobAsync(style: Sample("style.png"), target: [Sample("target.png")]));
        Assert.Equal((400, "source"), (refusal.StatusCode, refusal.Result.Field));
    }

    private static FileParameter Sample(string name) =>
        new(new MemoryStream(File.ReadAllBytes(RunningService.SampleFile("guided", name))), name);
}
