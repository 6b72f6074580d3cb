using System.Threading.RateLimiting;

namespace Likewise.Service.Hosting;

/// <summary>Memory that work in this process shares by its estimates, first come, first served.</summary>
internal sealed class MemoryBudget(long bytes) : IDisposable
{
    private readonly ConcurrencyLimiter _megabytes = new(Line(bytes));

    /// <summary>What the machine, the container or a heap limit gives this process.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static int Megabytes(long count) => (int)Math.Clamp(count >> 20, 1, int.MaxValue);

    /// <summary>A limiter's options, with a permit for each megabyte.</summary>
    public static ConcurrencyLimiterOptions Line(long count) => new() { PermitLimit = Megabytes(count), QueueLimit = int.MaxValue };

    /// <summary>Waits for room. More than the whole budget takes the whole, and so runs alone.</summary>
    public async Task<IDisposable> ReserveAsync(long needed, CancellationToken cancellation) =>
        Hold(await _megabytes.AcquireAsync(Megabytes(Math.Min(needed, bytes)), cancellation), needed);

    public void Dispose() => _megabytes.Dispose();

    private Reservation Hold(RateLimitLease lease, long needed) => new(lease, collects: needed > Math.Max(bytes / 4, 64 << 20));

    private sealed class Reservation(RateLimitLease lease, bool collects) : IDisposable
    {
        public void Dispose()
        {
            // The collector would otherwise keep large garbage while the next in line allocates as much again.
            if (collects)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }

            lease.Dispose();
        }
    }
}
