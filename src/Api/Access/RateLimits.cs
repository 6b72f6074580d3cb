using System.Threading.RateLimiting;

namespace Likewise.Api.Access;

/// <summary>Token buckets for each key, in this process.</summary>
internal sealed class RateLimits(ApiSettings settings) : IDisposable
{
    private readonly PartitionedRateLimiter<string> _requests =
        Buckets(settings.RequestsPerSecond, settings.RequestsPerSecond, TimeSpan.FromSeconds(1));
    private readonly PartitionedRateLimiter<string> _uploads =
        Buckets(settings.UploadsPerMinute, 1, TimeSpan.FromMinutes(1) / settings.UploadsPerMinute);

    /// <summary>Counts a request, and returns the refusal if it is one too many.</summary>
    public ProblemException? Spend(string owner, bool isUpload) =>
        Spend(_requests, owner, settings.RequestsPerSecond, "requests a second")
        ?? (isUpload ? Spend(_uploads, owner, settings.UploadsPerMinute, "uploads a minute") : null);

    public void Dispose()
    {
        _requests.Dispose();
        _uploads.Dispose();
    }

    private static PartitionedRateLimiter<string> Buckets(int size, int refill, TimeSpan period) =>
        PartitionedRateLimiter.Create((string owner) => RateLimitPartition.GetTokenBucketLimiter(
            owner, _ => new() { TokenLimit = size, TokensPerPeriod = refill, ReplenishmentPeriod = period }));

    private static ProblemException? Spend(PartitionedRateLimiter<string> buckets, string owner, int limit, string unit)
    {
        using RateLimitLease token = buckets.AttemptAcquire(owner);
        return token.IsAcquired ? null : new(429, "rate_limited", $"The limit is {limit} {unit}.")
        {
            RetryAfter = token.TryGetMetadata(MetadataName.RetryAfter, out TimeSpan wait) ? wait : TimeSpan.Zero,
        };
    }
}
