using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using Likewise.Contracts;

namespace Likewise.Service.Tests.Harness;

/// <summary>A user of the API. A field's value is a <see cref="Upload"/>, or else is sent as text.</summary>
internal sealed class Client : HttpClient
{
    public Client(string url, string? key, Certificate? trusted = null)
        : base(new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, shown, _, _) => trusted?.Value.Equals(shown) == true },
        })
    {
        (BaseAddress, Key, Timeout) = (new(url), key, Eventually.Limit);
        DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
    }

    public string? Key { get; }

    public static JsonContent Json(object fields) => JsonContent.Create(fields, options: System.Text.Json.JsonSerializerOptions.Default);

    public static MultipartFormDataContent Form(params (string Name, object Value)[] fields)
    {
        var form = new MultipartFormDataContent();
        foreach (var (name, value) in fields)
        {
            if (value is Upload file)
            {
                form.Add(new ByteArrayContent(file.Content), name, file.Name);
            }
            else
            {
                form.Add(value as HttpContent ?? new StringContent(Convert.ToString(value, CultureInfo.InvariantCulture)!), name);
            }
        }

        return form;
    }

    public Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, HttpContent? content, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, path) { Content = content };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return SendAsync(request);
    }

    public Task<HttpResponseMessage> GetWithAsync(string path, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Get, path, null, headers);

    public Task<HttpResponseMessage> PostProbeAsync(HttpContent form, params (string Name, string Value)[] headers) =>
        SendAsync(HttpMethod.Post, "/v1/jobs/probe", form, headers);

    public Task<Job> SubmitAsync(params (string Name, object Value)[] fields) =>
        PostProbeAsync(Form(fields)).ReadAsync<Job>(HttpStatusCode.Accepted);

    public async Task<Job> RunAsync(params (string Name, object Value)[] fields) => await EndedAsync(await SubmitAsync(fields));

    public Task<T> ReadAsync<T>(string path) => GetAsync(path).ReadAsync<T>();

    public Task<Job> RereadAsync(Job job) => ReadAsync<Job>($"/v1/jobs/{job.Id}");

    public Task<Job> WhenAsync(Job job, Func<Job, bool> condition) =>
        Eventually.GetAsync(() => RereadAsync(job), condition, "the job's state");

    public Task<Job> EndedAsync(Job job) => WhenAsync(job, now => now.FinishedAt is not null);

    public Task<HttpResponseMessage> CancelAsync(Job job) => PostAsync($"/v1/jobs/{job.Id}/cancel", null);

    public Task<HttpResponseMessage> PinAsync(Job job, bool pinned) => PatchAsync($"/v1/jobs/{job.Id}", Json(new { pinned }));

    public async Task<IReadOnlyList<Job>> JobsAsync(string query = "") => (await ReadAsync<Page<Job>>($"/v1/jobs?{query}")).Items;

    public async Task<string> SecretAsync() => (await ReadAsync<WebhookSecret>("/v1/webhook-secret")).Secret;

    public Task<Webhook> SettledWebhookAsync(Job job) =>
        Eventually.GetAsync(
            () => ReadAsync<Webhook>($"/v1/jobs/{job.Id}/webhook"), webhook => webhook.Status != WebhookStatus.Pending, "the webhook");

    /// <summary>What a probe job was given, once it has succeeded.</summary>
    public async Task<Echo> EchoAsync(Job job)
    {
        job = await EndedAsync(job);
        Assert.True(job.Status == JobStatus.Succeeded, $"The job is {job.Status}: {job.Error}");
        return await ReadAsync<Echo>(job.Outputs[0].Url);
    }
}

internal sealed record Upload(byte[] Content, string Name = "file.bin")
{
    public static Upload Text(string content, string name = "file.txt") => new(Encoding.UTF8.GetBytes(content), name);

    /// <summary>A small PNG of seeded noise.</summary>
    public static Upload Picture(int seed)
    {
        using var png = new MemoryStream();
        Media.ImageEncoder.Write(new(24, 24, 3, ProbeMethod.Noise(24 * 24 * 3, seed)), png, "png");
        return new(png.ToArray(), "picture.png");
    }

    /// <summary>A clip that stands still, as a zip of frames.</summary>
    public static Upload Frames(int count, Func<int, string> nameOf)
    {
        using var content = new MemoryStream();
        using (var zip = new System.IO.Compression.ZipArchive(content, System.IO.Compression.ZipArchiveMode.Create))
        {
            for (int i = 0; i < count; i++)
            {
                using Stream entry = zip.CreateEntry(nameOf(i)).Open();
                entry.Write(Picture(0).Content);
            }
        }

        return new(content.ToArray(), "frames.zip");
    }
}

internal static class Responses
{
    public static async Task<HttpResponseMessage> ExpectAsync(this Task<HttpResponseMessage> pending, HttpStatusCode status)
    {
        HttpResponseMessage response = await pending;
        Assert.True(response.StatusCode == status,
            $"Expected {status}, but got {response.StatusCode}: {await response.Content.ReadAsStringAsync()}");
        return response;
    }

    public static async Task<T> ReadAsync<T>(this Task<HttpResponseMessage> pending, HttpStatusCode status = HttpStatusCode.OK) =>
        (await (await pending.ExpectAsync(status)).Content.ReadFromJsonAsync<T>())!;

    public static async Task<Problem> ProblemAsync(this Task<HttpResponseMessage> pending, HttpStatusCode status, string code)
    {
        Problem problem = await pending.ReadAsync<Problem>(status);
        Assert.Equal(("application/problem+json", (int)status, code),
            ((await pending).Content.Headers.ContentType?.MediaType, problem.Status, problem.Code));
        return problem;
    }

    public static async Task RefusedAsync(this Task<HttpResponseMessage> pending, string field, string cause)
    {
        Problem problem = await pending.ProblemAsync(HttpStatusCode.BadRequest, "bad_input");
        Assert.Equal(field, problem.Field);
        Assert.Contains(cause, problem.Cause);
    }
}
