using System.ComponentModel.DataAnnotations;

namespace Likewise.Api;

/// <summary>The <c>Api</c> section. The three quotas are for each key.</summary>
internal sealed record ApiSettings
{
    /// <summary>The start of every link, where a proxy hides it. Otherwise links follow the request.</summary>
    [Url]
    public string? PublicUrl { get; init; }

    [Range(1, 86_400)]
    public int MaxWaitSeconds { get; init; } = 300;

    [Range(1, int.MaxValue)]
    public int RequestsPerSecond { get; init; } = 5000;

    /// <summary>Jobs and styles.</summary>
    [Range(1, 1_000_000)]
    public int UploadsPerMinute { get; init; } = 600;

    [Range(1, int.MaxValue)]
    public int MaxUnfinishedJobs { get; init; } = 1000;

    public string BaseUrl(HttpRequest request) => PublicUrl?.TrimEnd('/') ?? $"{request.Scheme}://{request.Host.ToUriComponent()}";
}
