using System.Net;
using System.Security.Cryptography;
using System.Text;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;
using Microsoft.AspNetCore.Http;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Fact]
    public async Task A_json_body_is_a_form_whose_files_come_from_anywhere_in_their_order()
    {
        await using Receiver site = await Receiver.StartAsync((_, context) => context.Response.WriteAsync("fetched"));
        UploadedFile upload = await UploadAsync(Upload.Text("uploaded", "key 7.png"));
        Job earlier = await Api.RunAsync(("text", "earlier"));
        string output = await Api.GetStringAsync(earlier.Outputs[0].Url);
        object[] sources =
        [
            upload.Id, upload.Url, "data:text/plain;name=a%20b.txt;base64,Pz8/Pj4+", "data:;base64,Pz8_Pj4-YQ", "data:,1+1%3D2%",
            $"{site.Url}/in/caf%C3%A9.png?token=1", earlier.Outputs[0].Url, $"/v1/jobs/{earlier.Id}/outputs/result",
        ];
        var body = new { source = sources, weight = new[] { 3, 0.5 }, text = "火 🔥", seed = "7", @long = true, target = (string?)null };
        Echo echo = await Api.EchoAsync(await Api.PostProbeAsync(Client.Json(body)).ReadAsync<Job>(HttpStatusCode.Accepted));
        Assert.Equal(["uploaded", "uploaded", "???>>>", "???>>>a", "1+1=2%", "fetched", output, output], echo.Sources);
        Assert.Equal(["key 7.png", "key 7.png", "a b.txt", "", "", "café.png", "result.json", "result.json"], echo.FileNames);
        Assert.True(echo is { Weights: [3, 0.5], Text: "火 🔥", Seed: 7 });

        Job mixed = await Api.SubmitAsync(("source", Upload.Text("a")), ("source", upload.Id), ("source", "data:,c"), ("text", upload.Id));
        Assert.Equal(["a", "uploaded", "c"], (await Api.EchoAsync(mixed)).Sources);
        StoredStyle style = await Api.PostAsync("/v1/styles", Client.Json(new { method = "probe", source = upload.Id, weight = 2 }))
            .ReadAsync<StoredStyle>(HttpStatusCode.Created);
        Assert.Equal("uploaded", await Api.GetStringAsync(style.Files[0].Url));
    }

    [Theory]
    [InlineData("24.0")]
    [InlineData("2.4e1")]
    public async Task A_whole_json_number_may_be_written_with_a_fraction_or_an_exponent(string number)
    {
        var body = new StringContent($$"""{"seed": {{number}}, "text": {{number}}}""", Encoding.UTF8, "application/json");
        Echo echo = await Api.EchoAsync(await Api.PostProbeAsync(body).ReadAsync<Job>(HttpStatusCode.Accepted));
        Assert.Equal((24, number), (echo.Seed, echo.Text));
    }

    [Fact]
    public async Task Any_bytes_survive_a_data_uri()
    {
        var random = new Random(1);
        byte[][] contents = [.. new[] { 1, 2, 3, 4, 3_000_000 }.Concat(Enumerable.Range(0, 8).Select(_ => random.Next(1, 300)))
            .Select(length => ProbeMethod.Noise(length, random.Next()))];
        foreach (var (index, content) in contents.Index())
        {
            string file = index % 3 == 2 ? $"data:,{string.Concat(content.Select(value => $"%{value:x2}"))}"
                : $"data:image/png;base64,{Convert.ToBase64String(content, (Base64FormattingOptions)(index % 2))}";
            UploadedFile upload =
                await Api.PostAsync("/v1/files", Client.Json(new { file })).ReadAsync<UploadedFile>(HttpStatusCode.Created);
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(content)), upload.Sha256);
        }
    }

    [Theory]
    [InlineData("", "body", "JSON")]
    [InlineData("[1]", "body", "object")]
    [InlineData("{\"seed\": 1,}", "body", "byte 12 of line 1")]
    [InlineData("{\"seed\": 1} {}", "body", "not valid")]
    [InlineData("{\"input\": {\"seed\": 1}}", "input", "top level")]
    [InlineData("{\"weight\": [[1]]}", "weight", "list of these")]
    [InlineData("{\"seed\": 1, \"seed\": 2}", "seed", "2 times")]
    [InlineData("{\"seed\": 1.5}", "seed", "whole number")]
    [InlineData("{\"text\": \"\\ud800\"}", "text", "UTF-8")]
    [InlineData("{\"target\": \"/no/such.png\"}", "target", "an upload's id")]
    [InlineData("{\"target\": \"file:///no/such.png\"}", "target", "https URL")]
    [InlineData("{\"target\": \"/v1/webhook-secret\"}", "target", "neither")]
    [InlineData("{\"target\": \"00000000000000000000000000000000\"}", "target", "no upload")]
    [InlineData("{\"target\": \"data:image/png;base64\"}", "target", "whole data URI")]
    [InlineData("{\"target\": \"data:image/png;base64,a*cd\"}", "target", "base64")]
    [InlineData("{\"metadata\": 5}", "metadata", "object")]
    [InlineData("{\"metadata\": {\"a\": 1, \"a\": 2}}", "metadata", "twice")]
    [InlineData("{\"metadata\": {\"a\": \"\\ud800\"}}", "metadata", "object")]
    public async Task Bad_json_is_refused_by_name(string body, string field, string cause)
    {
        await Api.PostProbeAsync(new StringContent(body, Encoding.UTF8, "application/json")).RefusedAsync(field, cause);
        Assert.Empty(await Api.JobsAsync());
    }

    [Fact]
    public async Task An_upload_is_its_keys_alone_and_a_job_outlives_it()
    {
        UploadedFile upload = await UploadAsync(Upload.Picture(1));
        Assert.Equal(("image/png", upload.CreatedAt.AddDays(7)), (upload.ContentType, upload.ExpiresAt));
        Assert.Equal(upload, Assert.Single((await Api.ReadAsync<Page<UploadedFile>>("/v1/files")).Items));
        Assert.Equal(Upload.Picture(1).Content, await Api.GetByteArrayAsync(upload.Url));
        Job earlier = await Api.RunAsync(("seed", 1));

        using Client other = await Service.NewKeyAsync();
        await other.GetAsync(upload.Url).ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await other.DeleteAsync($"/v1/files/{upload.Id}").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        await other.PostProbeAsync(Client.Form(("target", upload.Id))).RefusedAsync("target", "no upload");
        await other.PostProbeAsync(Client.Form(("target", earlier.Outputs[0].Url))).RefusedAsync("target", "no job");

        Backstage stage = Service.NewStage();
        (string, string) key = ("Idempotency-Key", "once");
        Job job = await Api.PostProbeAsync(Client.Form(("source", upload.Id), stage.Field), key).ReadAsync<Job>(HttpStatusCode.Accepted);
        await Api.PostProbeAsync(Client.Form(("target", $"/v1/jobs/{job.Id}/outputs/result"))).RefusedAsync("target", "no output");
        await Api.DeleteAsync($"/v1/files/{upload.Id}").ExpectAsync(HttpStatusCode.NoContent);
        Assert.Empty(await Service.BlobsAsync(upload.Id));
        Assert.Equal(
            job.Id,
            (await Api.PostProbeAsync(Client.Form(("source", upload.Id), stage.Field), key).ReadAsync<Job>(HttpStatusCode.Accepted)).Id);
        stage.Cue(0);
        Assert.Equal(["picture.png"], (await Api.EchoAsync(job)).FileNames);

        Assert.Equal("application/octet-stream", (await UploadAsync(Upload.Text("<svg><script>1</script></svg>", "a.svg"))).ContentType);
        await Api.PostAsync("/v1/files", Client.Form(("file", new Upload([])))).RefusedAsync("file", "empty");
        await Api.PostAsync("/v1/files", Client.Form(("content", Upload.Text("a")))).RefusedAsync("content", "takes file");
        await Api.PostAsync("/v1/files", Client.Form(("file", earlier.Outputs[0].Url))).RefusedAsync("file", "data URI");
    }

    private Task<UploadedFile> UploadAsync(Upload file) =>
        Api.PostAsync("/v1/files", Client.Form(("file", file))).ReadAsync<UploadedFile>(HttpStatusCode.Created);
}
