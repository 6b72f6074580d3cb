using System.Threading.RateLimiting;

namespace Likewise.Api.Clips;

/// <summary>Bounds how many requests read clips or make thumbnails at once, and for how long. No key takes every place.</summary>
internal sealed class ClipTurns(ApiSettings settings) : IDisposable
{
    private const int RunningPerKey = 2, WaitingPerKey = 200;

    private readonly SemaphoreSlim _places = new(Math.Max(RunningPerKey + 1, Environment.ProcessorCount));
    private readonly PartitionedRateLimiter<string> _shares = PartitionedRateLimiter.Create((string owner) =>
        RateLimitPartition.GetConcurrencyLimiter(owner, _ => new() { PermitLimit = RunningPerKey, QueueLimit = WaitingPerKey }));

    public async Task<T> RunAsync<T>(string owner, Func<CancellationToken, Task<T>> read, CancellationToken aborted)
    {
        using RateLimitLease share = await _shares.AcquireAsync(owner, 1, aborted);
        if (!share.IsAcquired)
        {
            throw new ProblemException(429, "rate_limited", $"The limit is {WaitingPerKey} waiting requests for clips and thumbnails.")
            {
                RetryAfter = TimeSpan.FromSeconds(1),
            };
        }

        await _places.WaitAsync(aborted);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        try
        {
            patience.CancelAfter(TimeSpan.FromSeconds(settings.ClipSeconds));
            return await read(patience.Token);
        }
        catch (Exception) when (patience.IsCancellationRequested && !aborted.IsCancellationRequested)
        {
            throw new ProblemException(422, "too_slow", FormattableString.Invariant(
                $"Reading the file took over {settings.ClipSeconds} s. Ask for fewer frames, or upload a clip as MP4, which seeks."));
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose()
    {
        _places.Dispose();
        _shares.Dispose();
    }
}
