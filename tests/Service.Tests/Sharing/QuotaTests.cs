using System.Net;
using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Sharing;

public sealed class QuotaTests
{
    private const string Quota = "Api:MaxStoredFileBytes=100000";

    private static readonly Upload Large = Upload.Text(new('a', 40_000));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Uploads_styles_inputs_and_outputs_share_one_quota_for_each_key(bool onPostgres)
    {
        await using PostgresServer? postgres = onPostgres ? await PostgresServer.CreateAsync() : null;
        await using var service = new TestService(Quota, $"Storage:Postgres={postgres?.Connection}");
        await service.StartAsync();
        using Client api = await service.NewKeyAsync(), other = await service.NewKeyAsync();
        var upload = await api.PostAsync("/v1/files", Client.Form(("file", Large))).ReadAsync<UploadedFile>(HttpStatusCode.Created);
        HttpResponseMessage[] racing = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => StoreAsync()));
        Uri style = Assert.Single(racing, answer => answer.IsSuccessStatusCode).Headers.Location!;
        await FullAsync(api.PostProbeAsync(Client.Form(("target", upload.Id))));
        Job tooLarge = await api.RunAsync(("bytes", 30_000));
        Assert.True(tooLarge is { Status: JobStatus.Failed, Error.Code: "files_full", Outputs: [] });
        await Eventually.TrueAsync(async () => await service.BlobsAsync() is [_, _], "only the upload and the style to remain");
        await other.EchoAsync(await other.SubmitAsync(("bytes", 30_000)));

        // An input counts until its job ends, and an output until its job is deleted.
        await api.DeleteAsync(style);
        Backstage stage = service.NewStage();
        Job job = await api.SubmitAsync(("target", upload.Id), ("bytes", 30_000), stage.Field);
        await FullAsync(StoreAsync());
        stage.Cue(0);
        await api.EchoAsync(job);
        await FullAsync(StoreAsync());
        await api.DeleteAsync($"/v1/jobs/{job.Id}");
        await StoreAsync().ExpectAsync(HttpStatusCode.Created);

        Task<HttpResponseMessage> StoreAsync() => api.PostAsync("/v1/styles", Client.Form(("method", "probe"), ("source", upload.Id)));

        static Task FullAsync(Task<HttpResponseMessage> answer) => answer.ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "files_full");
    }

    [Fact]
    public async Task Kept_inputs_count_until_their_job_is_deleted()
    {
        await using var service = new TestService(Quota);
        await service.StartAsync();
        using Client api = service.Keyless();
        Job first = await api.RunAsync(("target", Large), ("pinned", true));
        await api.RunAsync(("target", Large), ("keepInputs", true));
        await api.PostProbeAsync(Client.Form(("target", Large))).ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "files_full");
        await api.DeleteAsync($"/v1/jobs/{first.Id}");
        await api.SubmitAsync(("target", Large));
    }

    [Theory]
    [InlineData(50_000, 2)]
    [InlineData(70_000, 1)]
    public async Task Kept_spans_count_and_give_way_to_the_result(int keptBytes, int filesLeft)
    {
        await using var service = new TestService(Quota);
        await service.StartAsync(Role.Api);
        using Client api = service.Keyless();
        Job job = await api.SubmitAsync(("seed", 1));
        StoredFile[] files = [new("result.mp4", "video/mp4", "a", 40_000, ""), new("span.zip", "", "b", keptBytes, "") { IsKept = true }];

        JobRecord? ended = await service.Get<JobStore>().ChangeAsync(
            job.Id, row => row.Claim(0, "lease", Eventually.Limit) && row.Complete("lease", files, new(0, 0, 0)));

        Assert.Equal((JobStatus.Succeeded, files[..filesLeft].Sum(file => file.Size)), (ended!.Status, ended.StoredBytes));
        Assert.Equal(files[..filesLeft], ended.Outputs);
    }
}
