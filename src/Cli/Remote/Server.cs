using System.Diagnostics;
using System.Net;
using System.Text.Json;
using Likewise.Contracts;
using Likewise.Methods;
using Microsoft.AspNetCore.WebUtilities;

namespace Likewise.Cli.Remote;

/// <summary>
/// The service after <c>--server</c>. Every address is made from that one, and no link or redirect is followed, so the key reaches no
/// other host. A request is repeated through an outage.
/// </summary>
internal sealed class Server : IDisposable
{
    public const string Flag = "server", KeyVariable = "LIKEWISE_API_KEY";

    /// <summary>A connection that carries nothing for so long counts as broken.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan ConnectingTime = TimeSpan.FromSeconds(20);

    private readonly HttpClient _http;
    private readonly Terminal _terminal;
    private bool _wasReached;

    public Server(string url, string? key, Terminal terminal)
    {
        // The text is not repeated, since the studio's link has a key in it.
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? address) || address.Scheme is not ("http" or "https")
            || $"{address.UserInfo}{address.Query}{address.Fragment}".Length > 0)
        {
            throw new BadInputException(
                Flag, $"must be an address such as https://likewise.example.com, without @, ? or #; the key goes in {KeyVariable}");
        }

        key = key?.Trim() ?? "";
        if (key.Any(letter => letter is <= ' ' or > '~'))
        {
            throw new BadInputException(KeyVariable, "holds more than a key, which is one word of ASCII");
        }

        (Url, _terminal) = (address.AbsoluteUri.TrimEnd('/'), terminal);

        // A proxy from the environment would get the key that is meant for this machine.
        _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback, ConnectTimeout = ConnectingTime })
        {
            BaseAddress = new($"{Url}/v1/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = key.Length > 0 ? new("Bearer", key) : null },
        };
    }

    public static (string Term, string Meaning) Help => ($"--{Flag} URL", $"Use that service, with the API key in {KeyVariable}.");

    public string Url { get; }

    /// <summary>How long a request is repeated.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>Shows transfers, and makes way for messages.</summary>
    public ProgressBar? Bar { get; set; }

    /// <summary>Null without <c>--server</c>. With it, the flags that choose things on this machine are refused.</summary>
    public static Server? Take(Flags flags, Terminal terminal)
    {
        if (flags.Take(Flag) is not { } url)
        {
            return null;
        }

        if (flags.Rest.FirstOrDefault(flag => flag.Field is "threads" or "data" or "keyId") is { } local)
        {
            throw new BadInputException(local.Field, $"is the service's to choose, so it cannot go with --{Flag}");
        }

        return new(url, Environment.GetEnvironmentVariable(KeyVariable), terminal);
    }

    /// <summary>The path of one thing, such as <c>jobs/ID</c>. An id is a user's text, and must not lead to another route.</summary>
    public static string PathOf(string collection, string id)
    {
        if (id.Length == 0 || !id.All(char.IsAsciiLetterOrDigit))
        {
            throw new BadInputException("id", $"{UserText.Quote(id)} is not an id");
        }

        return $"{collection}/{id}";
    }

    /// <param name="compose">Makes the request, anew for each attempt. It is given what to call whenever bytes have moved.</param>
    /// <param name="read">Reads an answer that is no error. It is given the same.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="BadInputException">The service refused the request.</exception>
    /// <exception cref="IOException">The service failed, or stayed away.</exception>
    public async Task<T> SendAsync<T>(
        Func<Action, HttpRequestMessage> compose, Func<HttpResponseMessage, Action, CancellationToken, Task<T>> read,
        CancellationToken cancellation)
    {
        var outage = new Stopwatch();
        while (true)
        {
            try
            {
                return await AttemptAsync(compose, read, outage, cancellation);
            }
            catch (HttpRequestException error)
            {
                cancellation.ThrowIfCancellationRequested();
                string reason = error.GetBaseException().Message.TrimEnd('.');

                // An address that was never reached is more likely wrong than away.
                if (outage.Elapsed >= Patience || (!_wasReached && IsFailureToConnect(error)))
                {
                    throw new IOException($"{Url} cannot be used: {reason}.", error);
                }

                _wasReached = true;
                if (!outage.IsRunning)
                {
                    outage.Start();
                    Tell($"{Url}: {reason}. Trying again for {Patience.TotalMinutes:0} minutes.");
                }

                await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(outage.Elapsed.TotalSeconds / 2, 0.5, 10)), cancellation);
            }
        }
    }

    /// <summary>For an answer in JSON.</summary>
    public Task<T> AskAsync<T>(Func<Action, HttpRequestMessage> compose, CancellationToken cancellation)
        where T : class => SendAsync(
            compose,
            async (response, _, token) => await ReadJsonAsync<T>(response, token)
                ?? throw new IOException($"{Url} does not answer as a Likewise service."),
            cancellation);

    public Task<T> GetAsync<T>(string path, CancellationToken cancellation)
        where T : class => AskAsync<T>(_ => new(HttpMethod.Get, path), cancellation);

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        SendAsync(_ => new(HttpMethod.Delete, path), (_, _, _) => Task.FromResult(true), cancellation);

    /// <summary>The first items of a list, from as many pages as they fill.</summary>
    public async Task<List<T>> ListAsync<T>(string path, Dictionary<string, string?> filters, int most, CancellationToken cancellation)
    {
        const int PageSize = 200;
        List<T> items = [];
        Dictionary<string, string?> query = new(filters);
        do
        {
            query["limit"] = $"{Math.Min(PageSize, most - items.Count)}";
            var page = await GetAsync<Page<T>>(QueryHelpers.AddQueryString(path, query), cancellation);
            items.AddRange(page.Items);
            query["cursor"] = page.NextCursor;
        }
        while (query["cursor"] is not null && items.Count < most);
        return items;
    }

    public void Tell(string message)
    {
        Bar?.Erase();
        _terminal.Error.WriteLine($"likewise: {message}");
    }

    public void Dispose() => _http.Dispose();

    private static bool IsFailureToConnect(HttpRequestException error) => error.HttpRequestError is HttpRequestError.NameResolutionError
        or HttpRequestError.ConnectionError or HttpRequestError.SecureConnectionError or HttpRequestError.ProxyTunnelError
        or HttpRequestError.InvalidResponse;

    /// <summary>Null for anything else, such as a proxy's page.</summary>
    private static async Task<T?> ReadJsonAsync<T>(HttpResponseMessage response, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(await response.Content.ReadAsByteArrayAsync(cancellation), JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <exception cref="HttpRequestException">Another attempt may do better.</exception>
    private async Task<T> AttemptAsync<T>(
        Func<Action, HttpRequestMessage> compose, Func<HttpResponseMessage, Action, CancellationToken, Task<T>> read, Stopwatch outage,
        CancellationToken cancellation)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Moved();
        try
        {
            using HttpRequestMessage request = compose(Moved);
            using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
            _wasReached = true;
            if (!response.IsSuccessStatusCode)
            {
                throw Refusal(response, await ReadJsonAsync<Problem>(response, silence.Token));
            }

            return await read(response, Received, silence.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw silence.IsCancellationRequested
                ? new HttpRequestException($"it was silent for {Silence.TotalMinutes} minutes")
                : new HttpRequestException(HttpRequestError.ConnectionError, $"no connection within {ConnectingTime.TotalSeconds} s");
        }

        void Moved() => silence.CancelAfter(Silence);

        void Received()
        {
            Moved();
            outage.Reset();
        }
    }

    private Exception Refusal(HttpResponseMessage response, Problem? problem)
    {
        string detail = problem?.Detail ?? $"it answered {(int)response.StatusCode} {response.ReasonPhrase}";
        return (int)response.StatusCode switch
        {
            408 or 429 or 502 or 503 or 504 => new HttpRequestException(detail),
            >= 500 => new IOException($"{Url}: {detail}"),
            < 400 => new BadInputException(Flag, $"redirects to {response.Headers.Location}, where the key is not sent unless you name it"),
            (int)HttpStatusCode.Unauthorized => new BadInputException(
                KeyVariable,
                _http.DefaultRequestHeaders.Authorization is null ? $"is not set, and {Url} needs a key" : $"is not a key of {Url}"),
            _ when problem is { Field: { } field, Cause: { } cause } => new BadInputException(field, cause),
            _ => new BadInputException(Flag, detail),
        };
    }
}
