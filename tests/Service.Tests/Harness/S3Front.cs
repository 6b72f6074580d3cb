using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Likewise.Service.Tests.Harness;

/// <summary>What s3rver lacks, in front of it: a region, the checking of version 4 signatures, and stalls.</summary>
internal sealed partial class S3Front : IAsyncDisposable
{
    public const string AccessKey = "LIKEWISE", SecretKey = "a/secret+key";

    private readonly WebApplication _host;
    private readonly HttpClient _store;
    private int _stalled, _multipartUploads;

    public S3Front(int storePort)
    {
        _store = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{storePort}") };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(Url).ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = null);
        _host = builder.Build();
        _host.Run(AnswerAsync);
    }

    public string Url { get; } = $"http://127.0.0.1:{Child.FreePort()}";

    public string Region { get; set; } = "eu-west-1";

    /// <summary>The session token that requests must carry, if any.</summary>
    public string? Token { get; set; }

    /// <summary>Picks the requests that get half an answer, or none if they are not a GET, and then silence.</summary>
    public Func<HttpRequest, bool> Stalls { get; set; } = _ => false;

    public int Stalled => _stalled;

    /// <summary>A pause before each tenth of an answer.</summary>
    public TimeSpan Drag { get; set; }

    /// <summary>Runs after the store has joined an upload's parts, and before it is said so.</summary>
    public Func<HttpContext, Task> OnJoined { get; set; } = _ => Task.CompletedTask;

    public int MultipartUploads => _multipartUploads;

    public Task StartAsync() => _host.StartAsync();

    public ValueTask DisposeAsync()
    {
        _store.Dispose();
        return _host.DisposeAsync();
    }

    private static string Hash(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    private static string Signature(HttpRequest request, string scope, string signedHeaders, byte[] body)
    {
        IEnumerable<string> query = request.Query.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => $"{Uri.EscapeDataString(pair.Key)}={Uri.EscapeDataString($"{pair.Value}")}");
        string headers = string.Concat(signedHeaders.Split(';').Select(name => $"{name}:{request.Headers[name]}\n"));
        string canonical = string.Join('\n', request.Method, request.Path, string.Join('&', query), headers, signedHeaders, Hash(body));
        string text = $"AWS4-HMAC-SHA256\n{request.Headers["x-amz-date"]}\n{scope}\n{Hash(Encoding.UTF8.GetBytes(canonical))}";
        return Convert.ToHexStringLower(scope.Split('/').Append(text).Aggregate(
            Encoding.UTF8.GetBytes("AWS4" + SecretKey), (key, part) => HMACSHA256.HashData(key, Encoding.UTF8.GetBytes(part))));
    }

    [GeneratedRegex(@"^AWS4-HMAC-SHA256 Credential=(?<key>\w+)/(?<scope>\d+/(?<region>[\w-]+)/s3/aws4_request), "
        + "SignedHeaders=(?<headers>[^,]+), Signature=(?<signature>.+)$")]
    private static partial Regex Authorization();

    private (int Status, string Code, string Message)? Refusal(HttpRequest request, byte[] body)
    {
        GroupCollection claim = Authorization().Match($"{request.Headers.Authorization}").Groups;
        if (claim["key"].Value != AccessKey)
        {
            return (403, "InvalidAccessKeyId", "There is no such key.");
        }

        if (claim["region"].Value != Region)
        {
            return (400, "AuthorizationHeaderMalformed", $"the region '{claim["region"]}' is wrong; expecting '{Region}'");
        }

        if (request.Headers["x-amz-security-token"] != Token)
        {
            return (400, "ExpiredToken", "The token has expired.");
        }

        bool isSigned = claim["signature"].Value == Signature(request, claim["scope"].Value, claim["headers"].Value, body);
        return isSigned ? null : (403, "SignatureDoesNotMatch", "The signature is wrong.");
    }

    private async Task AnswerAsync(HttpContext context)
    {
        (HttpRequest request, HttpResponse response, CancellationToken aborted) =
            (context.Request, context.Response, context.RequestAborted);
        bool stalls = Stalls(request);
        if (stalls)
        {
            Interlocked.Increment(ref _stalled);
            if (request.Method != HttpMethods.Get)
            {
                await Task.Delay(Eventually.Limit, aborted);
            }
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, aborted);
        if (Refusal(request, body.ToArray()) is var (status, code, message))
        {
            (response.StatusCode, response.ContentType) = (status, "application/xml");
            await response.WriteAsync($"<Error><Code>{code}</Code><Message>{message}</Message></Error>", aborted);
            return;
        }

        using var forwarded = new HttpRequestMessage(new(request.Method), $"{request.Path}{request.QueryString}");
        forwarded.Content = new ByteArrayContent(body.ToArray());
        forwarded.Headers.TryAddWithoutValidation("Range", [.. request.Headers.Range]);
        forwarded.Content.Headers.TryAddWithoutValidation("Content-Type", request.ContentType);
        using HttpResponseMessage answer = await _store.SendAsync(forwarded, aborted);
        byte[] content = await answer.Content.ReadAsByteArrayAsync(aborted);
        if (request.Query.ContainsKey("uploads"))
        {
            Interlocked.Increment(ref _multipartUploads);
        }
        else if (request.Method == HttpMethods.Post)
        {
            await OnJoined(context);
        }

        response.StatusCode = (int)answer.StatusCode;
        foreach (var (name, values) in answer.Content.Headers.Concat(answer.Headers.Where(header => header.Key == "ETag")))
        {
            response.Headers[name] = values.ToArray();
        }

        foreach (byte[] tenth in content[..(content.Length / (stalls ? 2 : 1))].Chunk((content.Length / 10) + 1))
        {
            await Task.Delay(Drag, aborted);
            await response.Body.WriteAsync(tenth, aborted);
        }

        if (stalls)
        {
            await Task.Delay(Eventually.Limit, aborted);
        }
    }
}
