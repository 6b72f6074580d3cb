using System.Threading.RateLimiting;
using Likewise.Methods.Planning;
using Likewise.Service;
using Likewise.Service.Hosting;

namespace Likewise.Api;

/// <summary>
/// Runs all that the API decodes within one memory budget. A third of it is for quick work, which so never waits for slow work.
/// In either part a key takes at most half, or one piece of work that needs more, so it cannot fill the line that all keys stand in.
/// </summary>
internal sealed class DecodingBudget(ApiSettings settings) : IDisposable
{
    private const double MostQuickSeconds = 0.5;

    /// <summary>A check that takes longer is left to a worker, so that no submission waits long for its answer.</summary>
    private const double MostCheckSeconds = 5;

    // Work also takes a core, so the least that it reserves bounds how many run at once.
    private readonly Pool _quick = new(settings.CheckMemoryBytes / 3, places: 8);
    private readonly Pool _slow = new(settings.CheckMemoryBytes / 3 * 2, places: 4);

    public bool HasRoomFor(Cost cost) => cost.Bytes <= _slow.Bytes;

    /// <summary>Whether a submission may wait for a check of this cost.</summary>
    public bool AllowsCheck(Cost cost) => HasRoomFor(cost) && cost.Seconds <= MostCheckSeconds;

    /// <summary>Runs work that only reads headers, from which the cost of the rest is known.</summary>
    public Task<T> ReadHeadersAsync<T>(string owner, Func<T> read, CancellationToken cancellation) =>
        RunAsync(owner, default, read, cancellation);

    /// <param name="owner">Whose work it is.</param>
    /// <param name="cost">Its estimate, for which there must be room.</param>
    /// <param name="work">What it returns must hold no pixels.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<T> RunAsync<T>(string owner, Cost cost, Func<T> work, CancellationToken cancellation)
    {
        Pool pool = cost.Seconds <= MostQuickSeconds && cost.Bytes <= _quick.BytesPerKey ? _quick : _slow;
        long bytes = Math.Max(cost.Bytes, pool.LeastBytes);
        using RateLimitLease share =
            await pool.Shares.AcquireAsync(owner, MemoryBudget.Megabytes(Math.Min(bytes, pool.BytesPerKey)), cancellation);
        using IDisposable reservation = await pool.Memory.ReserveAsync(bytes, cancellation);
        return await OwnThread.RunAsync(work, cancellation);
    }

    public void Dispose()
    {
        _quick.Dispose();
        _slow.Dispose();
    }

    private sealed class Pool(long bytes, int places) : IDisposable
    {
        public long Bytes => bytes;

        public long BytesPerKey => bytes / 2;

        public long LeastBytes => bytes / places;

        public MemoryBudget Memory { get; } = new(bytes);

        public PartitionedRateLimiter<string> Shares { get; } = PartitionedRateLimiter.Create(
            (string owner) => RateLimitPartition.GetConcurrencyLimiter(owner, _ => MemoryBudget.Line(bytes / 2)));

        public void Dispose()
        {
            Memory.Dispose();
            Shares.Dispose();
        }
    }
}
