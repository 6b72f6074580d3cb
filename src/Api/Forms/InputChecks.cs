using System.Threading.RateLimiting;
using Likewise.Storage.Hosting;

namespace Likewise.Api.Forms;

/// <summary>
/// Runs the checks that decode files within one memory budget. A quarter of it is places for small checks, which so never wait for
/// large ones. A check begins in such a place, and moves to the rest once its headers show that it needs more.
/// </summary>
internal sealed class InputChecks : IDisposable
{
    private const long PlaceBytes = 16 << 20;

    // It keeps the large checks that run at once to a few.
    private const long LeastLargeBytes = 3 * PlaceBytes;

    private readonly MemoryBudget _large;
    private readonly ConcurrencyLimiter _places;

    // No key takes the last place, and each has one check at a time in the line for large ones, so keys take turns there.
    private readonly PartitionedRateLimiter<(string Owner, bool IsLarge)> _shares;

    public InputChecks(ApiSettings settings)
    {
        int places = (int)Math.Clamp(settings.CheckMemoryBytes / 4 / PlaceBytes, 1, 1024);
        (_large, _places) = (new(settings.CheckMemoryBytes - (places * PlaceBytes)), new(Line(places)));
        _shares = PartitionedRateLimiter.Create(((string, bool IsLarge) share) =>
            RateLimitPartition.GetConcurrencyLimiter(share, _ => Line(share.IsLarge ? 1 : Math.Max(1, places - 1))));
    }

    /// <param name="owner">Whose check it is.</param>
    /// <param name="check">
    /// Gets a function to ask for its bytes, which is false for more than the whole budget. Where the bytes have to be waited for, the
    /// check is abandoned at that call and run again later. What it returns must hold no pixels.
    /// </param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<T> RunAsync<T>(string owner, Func<Func<long, bool>, T> check, CancellationToken cancellation)
    {
        for (long bytes = PlaceBytes; ;)
        {
            bool isLarge = bytes > PlaceBytes;
            using var held = new Holding(_large, bytes);
            held.Add(await _shares.AcquireAsync((owner, isLarge), 1, cancellation), isPlace: !isLarge);
            held.Add(isLarge ? await _large.ReserveAsync(bytes, cancellation) : await _places.AcquireAsync(1, cancellation), !isLarge);
            try
            {
                // On the pool's threads, a few long checks would hold up every other request.
                return await Task.Factory.StartNew(
                    () => check(held.Grow), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            catch (MustWaitException wait)
            {
                bytes = wait.Bytes;
            }
        }
    }

    public void Dispose()
    {
        _large.Dispose();
        _places.Dispose();
        _shares.Dispose();
    }

    private static ConcurrencyLimiterOptions Line(int places) => new() { PermitLimit = places, QueueLimit = int.MaxValue };

    private sealed class Holding(MemoryBudget large, long bytes) : IDisposable
    {
        private readonly List<IDisposable> _place = [], _memory = [];

        public void Add(IDisposable lease, bool isPlace) => (isPlace ? _place : _memory).Add(lease);

        public bool Grow(long needed)
        {
            if (needed > bytes && needed <= large.Bytes)
            {
                needed = Math.Max(needed, Math.Min(LeastLargeBytes, large.Bytes));
                _memory.Add(large.TryReserve(_place.Count > 0 ? needed : needed - bytes) ?? throw new MustWaitException(needed));
                bytes = needed;
                Release(_place);
            }

            return needed <= bytes;
        }

        public void Dispose()
        {
            Release(_memory);
            Release(_place);
        }

        private static void Release(List<IDisposable> leases)
        {
            leases.ForEach(lease => lease.Dispose());
            leases.Clear();
        }
    }

    private sealed class MustWaitException(long bytes) : Exception
    {
        public long Bytes => bytes;
    }
}
