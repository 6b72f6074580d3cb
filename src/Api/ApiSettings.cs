using System.ComponentModel.DataAnnotations;
using System.Net;
using Likewise.Service.Hosting;

namespace Likewise.Api;

/// <summary>The <c>Api</c> section. The quotas are for each key.</summary>
internal sealed record ApiSettings : IValidatableObject
{
    /// <summary>Whether this machine may call without a key. The service then answers no other.</summary>
    public bool NoAuth { get; init; }

    /// <summary>The start of every link, where a proxy hides it. Otherwise links follow the request.</summary>
    [Url]
    public string? PublicUrl { get; init; }

    [Range(1, 86_400)]
    public int MaxWaitSeconds { get; init; } = 300;

    [Range(1, int.MaxValue)]
    public int RequestsPerSecond { get; init; } = 5000;

    /// <summary>Jobs, styles and files.</summary>
    [Range(1, 1_000_000)]
    public int UploadsPerMinute { get; init; } = 600;

    [Range(1, int.MaxValue)]
    public int MaxUnfinishedJobs { get; init; } = 1000;

    /// <summary>All that a key stores: uploads, styles, and its jobs' inputs and outputs.</summary>
    public long MaxStoredFileBytes { get; init; } = 20L << 30;

    /// <summary>The most that a method may estimate for one job, in seconds on one core.</summary>
    [Range(0.001, double.MaxValue)]
    public double MaxWorkSeconds { get; init; } = 3600;

    /// <summary>What the checks of all requests may hold together.</summary>
    [Range(32 << 20, double.MaxValue)]
    public long CheckMemoryBytes { get; init; } = Math.Min(384 << 20, MemoryBudget.Available / 2);

    /// <summary>How long one request's URLs may take to fetch. At 0, file fields take no URLs.</summary>
    [Range(0.0, 86_400)]
    public double FetchSeconds { get; init; } = 60;

    /// <summary>Private or loopback ranges that every key may read from, through a URL in a file field.</summary>
    public IPNetwork[] FetchNetworks { get; init; } = [];

    /// <summary>How long one request may read an uploaded clip.</summary>
    [Range(0.001, 86_400)]
    public double ClipSeconds { get; init; } = 60;

    /// <summary>Camera sessions in this process, of all keys together. Each keeps up to a core busy.</summary>
    [Range(0, 10_000)]
    public int MaxLiveSessions { get; init; } = 4;

    [Range(1, 10_000)]
    public int MaxLiveSessionsPerKey { get; init; } = 2;

    /// <summary>The size of a camera's frame.</summary>
    [Range(64 * 64, 4096 * 4096)]
    public int MaxLivePixels { get; init; } = 1280 * 720;

    /// <summary>How long a camera session may send or read nothing.</summary>
    [Range(0.1, 86_400)]
    public double LiveIdleSeconds { get; init; } = 30;

    /// <summary>The sites whose pages may call the API, separated by commas, or <c>*</c>.</summary>
    public string CorsOrigins { get; init; } = "";

    public string[] Origins() => [.. Settings.Items(CorsOrigins).Select(origin => origin.TrimEnd('/').ToLowerInvariant())];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!Origins().All(origin => origin == "*" || IsOrigin(origin)))
        {
            yield return new("It must list origins such as https://example.com, separated by commas, or be *.", [nameof(CorsOrigins)]);
        }

        static bool IsOrigin(string text) =>
            Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.GetLeftPart(UriPartial.Authority) == text;
    }

    /// <summary>For a <c>Location</c> header, which may be relative.</summary>
    public string Location(string path) => $"{PublicUrl?.TrimEnd('/')}/v1/{path}";

    public string BaseUrl(HttpRequest request) => PublicUrl?.TrimEnd('/') ?? $"{request.Scheme}://{request.Host.ToUriComponent()}";
}
