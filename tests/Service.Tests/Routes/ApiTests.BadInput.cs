using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Likewise.Contracts;
using Likewise.Service.Tests.Harness;

namespace Likewise.Service.Tests.Routes;

public abstract partial class ApiTests
{
    [Theory]
    [InlineData("weight", "0,5", "0.5")]
    [InlineData("weight", "NaN", "not a number")]
    [InlineData("seed", "-1", "between")]
    [InlineData("quality", "3", "draft, normal, best")]
    [InlineData("sead", "1", "not a field")]
    [InlineData("target", "picture.png", "must be a file")]
    [InlineData("styleId", "x\0' OR 1=1", "no style")]
    [InlineData("webhookUrl", "file:///hook", "http")]
    [InlineData("webhookUrl", "http://me:secret@127.0.0.1/", "password")]
    public Task A_bad_value_is_refused_by_name(string field, string value, string cause) => RefusedWithoutTraceAsync(
        field, cause, ("source", Upload.Picture(1)), ("style", Upload.Picture(2)), ("target", Upload.Picture(3)), (field, value));

    [Fact]
    public async Task A_bad_file_is_refused_by_name()
    {
        (string, object)[] guides = [("source", Upload.Picture(1)), ("target", Upload.Picture(3))];
        await RefusedWithoutTraceAsync("style", "required", guides);
        await RefusedWithoutTraceAsync("style", "empty", [.. guides, ("style", new Upload([]))]);
        await RefusedWithoutTraceAsync("style", "truncated", [.. guides, ("style", new Upload(Upload.Picture(2).Content[..900]))]);
        await RefusedWithoutTraceAsync("style", "notes.txt", [.. guides, ("style", Upload.Text("no picture at all", "notes.txt"))]);
        await RefusedWithoutTraceAsync("style", "2 times", [.. guides, ("style", Upload.Picture(2)), ("style", Upload.Picture(2))]);
        await RefusedWithoutTraceAsync("seed", "must be text", [.. guides, ("seed", Upload.Text("1"))]);
    }

    [Fact]
    public async Task Fields_left_blank_as_browsers_send_them_take_their_defaults()
    {
        Job job = await Api.PostProbeAsync(Multipart(
            "--b\r\nContent-Disposition: form-data; name=\"target\"; filename=\"\"\r\nContent-Type: application/octet-stream\r\n\r\n\r\n" +
            "--b\r\nContent-Disposition: form-data; name=\"source\"\r\n\r\n\r\n" +
            "--b\r\nContent-Disposition: form-data; name=\"seed\"\r\n\r\n\r\n" +
            "--b\r\nContent-Disposition: form-data; name=\"styleId\"\r\n\r\n\r\n--b--\r\n")).ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.True(await Api.EchoAsync(job) is { Sources: [], Seed: 0 });
    }

    [Fact]
    public async Task Text_is_read_as_marked_and_never_guessed()
    {
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            var marked = new ByteArrayContent([.. encoding.GetPreamble(), .. encoding.GetBytes("café")]);
            Assert.Equal("café", (await Api.EchoAsync(await Api.SubmitAsync(("text", marked)))).Text);
        }

        Job encoded = await Api.PostProbeAsync(new FormUrlEncodedContent([new("text", "café & tea")]))
            .ReadAsync<Job>(HttpStatusCode.Accepted);
        Assert.Equal("café & tea", (await Api.EchoAsync(encoded)).Text);
        await Api.PostProbeAsync(
            Client.Form(("text", new ByteArrayContent(Encoding.Latin1.GetBytes("café"))))).RefusedAsync("text", "UTF-8");
    }

    [Fact]
    public async Task A_malformed_request_gets_a_problem()
    {
        await Api.PostProbeAsync(Multipart("--b\r\nContent-Disposition: form-data; name=\"target\"; filename=\"a\"\r\n\r\nhalf"))
            .RefusedAsync("body", "cut short");
        await Api.PostProbeAsync(Multipart("--b\r\n\r\nnameless\r\n--b--\r\n")).RefusedAsync("body", "field name");
        await Api.PostProbeAsync(Client.Form(("text", new string('x', 1_100_000)))).RefusedAsync("text", "bytes");
        await Api.PostProbeAsync(new StringContent("{}", new MediaTypeHeaderValue("application/x-www-form-urlencoded")))
            .ProblemAsync(HttpStatusCode.UnsupportedMediaType, "unsupported_media_type");
        await Api.PostProbeAsync(new StringContent("seed")).ProblemAsync(HttpStatusCode.UnsupportedMediaType, "unsupported_media_type");
        await Api.PostProbeAsync(Client.Json(new { text = new string('x', 33 << 20) }))
            .ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "too_large");
        await Api.PostAsync("/v1/jobs/probe?seed=3", Client.Form(("text", "a"))).RefusedAsync("seed", "form");
        Assert.Contains("guided", (await Api.PostAsync("/v1/jobs/guide", null).ProblemAsync(HttpStatusCode.NotFound, "not_found")).Detail);
        await Api.PutAsync("/v1/methods", null).ProblemAsync(HttpStatusCode.MethodNotAllowed, "method_not_allowed");
        await Api.GetAsync("/v1/jobs/no'such").ProblemAsync(HttpStatusCode.NotFound, "not_found");
        foreach (string parameter in new[] { "limit", "status", "cursor", "method", "page" })
        {
            await Api.GetAsync($"/v1/jobs?{parameter}=0%00x").RefusedAsync(parameter, "not");
        }

        Assert.Empty(await Api.JobsAsync());
    }

    [Fact]
    public async Task An_upload_over_the_limit_gets_413()
    {
        Problem problem = await Api.PostProbeAsync(Client.Form(("target", new Upload(new byte[50_000_001]))), ("Expect", "100-continue"))
            .ProblemAsync(HttpStatusCode.RequestEntityTooLarge, "too_large");
        Assert.Contains("50000000", problem.Detail);
    }

    [Fact]
    public async Task An_abandoned_upload_leaves_nothing()
    {
        await Eventually.TrueAsync(() => Service.ScratchFiles() is [], "earlier work to end");
        using (var connection = new System.Net.Sockets.TcpClient())
        {
            await connection.ConnectAsync(IPAddress.Loopback, Api.BaseAddress!.Port);
            await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
                $"POST /v1/jobs/probe HTTP/1.1\r\nHost: localhost\r\nX-Api-Key: {Api.Key}\r\n" +
                "Content-Type: multipart/form-data; boundary=b\r\nContent-Length: 9000000\r\n\r\n" +
                $"--b\r\nContent-Disposition: form-data; name=target; filename=a\r\n\r\n{new string('x', 1_000_000)}"));
            await Eventually.TrueAsync(
                () => Service.ScratchFiles() is [var file] && new FileInfo(file).Length > 0, "the upload to stream to disk");
        }

        await Eventually.TrueAsync(() => Service.ScratchFiles() is [], "the upload to go");
        Assert.Empty(await Api.JobsAsync());
    }

    private static StringContent Multipart(string body) => new(body, MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b"));

    private async Task RefusedWithoutTraceAsync(string field, string cause, params (string, object)[] fields)
    {
        string[] before = await Service.BlobsAsync();
        await Api.PostAsync("/v1/jobs/guided", Client.Form(fields)).RefusedAsync(field, cause);
        Assert.Empty(await Api.JobsAsync());
        Assert.Empty((await Service.BlobsAsync()).Except(before));
        await Eventually.TrueAsync(() => Service.ScratchFiles() is [], "scratch files to go");
    }
}
