using System.Threading.RateLimiting;
using Likewise.Service.Hosting;

namespace Likewise.Api.Forms;

/// <summary>
/// Runs the checks that decode files within one memory budget. A third of it is for small checks, which so never wait for large ones.
/// A check begins as the smallest, and asks for more as its headers show the need.
/// </summary>
internal sealed class InputChecks(ApiSettings settings) : IDisposable
{
    private readonly long _firstBytes = Math.Min(16 << 20, settings.CheckMemoryBytes / 8);
    private readonly long _mostSmallBytes = settings.CheckMemoryBytes / 8;
    private readonly Pool _small = new(settings.CheckMemoryBytes / 3, bytesPerKey: settings.CheckMemoryBytes / 4);
    private readonly Pool _large = new(settings.CheckMemoryBytes / 3 * 2, bytesPerKey: settings.CheckMemoryBytes / 3 * 2);

    /// <param name="owner">Whose check it is.</param>
    /// <param name="check">
    /// Gets a function to ask for its bytes, which is false for more than there can ever be. Where the bytes have to be waited for, the
    /// check is abandoned at that call and run again later. What it returns must hold no pixels.
    /// </param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<T> RunAsync<T>(string owner, Func<Func<long, bool>, T> check, CancellationToken cancellation)
    {
        var held = new Stack<IDisposable>();
        long bytes = _firstBytes;
        while (true)
        {
            try
            {
                await PoolFor(bytes).ReserveAsync(owner, bytes, held, cancellation);

                // On the pool's threads, a few long checks would hold up every other request.
                return await Task.Factory.StartNew(() => check(Grow), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
            catch (MustWaitException)
            {
                // It waits with nothing in hand, so no two checks can wait for each other.
            }
            finally
            {
                Release();
            }
        }

        bool Grow(long needed)
        {
            if (needed <= bytes || needed > _large.Bytes)
            {
                return needed <= bytes;
            }

            Release();
            bytes = needed;
            return PoolFor(bytes).TryReserve(owner, bytes, held) ? true : throw new MustWaitException();
        }

        void Release()
        {
            while (held.TryPop(out IDisposable? lease))
            {
                lease.Dispose();
            }
        }
    }

    public void Dispose()
    {
        _small.Dispose();
        _large.Dispose();
    }

    private Pool PoolFor(long bytes) => bytes <= _mostSmallBytes ? _small : _large;

    /// <summary>A key's checks wait for its own share first, so they cannot fill the line that all keys stand in.</summary>
    private sealed class Pool(long bytes, long bytesPerKey) : IDisposable
    {
        private readonly MemoryBudget _budget = new(bytes);
        private readonly PartitionedRateLimiter<string> _shares = PartitionedRateLimiter.Create(
            (string owner) => RateLimitPartition.GetConcurrencyLimiter(owner, _ => MemoryBudget.Line(bytesPerKey)));

        public long Bytes => bytes;

        public async Task ReserveAsync(string owner, long needed, Stack<IDisposable> held, CancellationToken cancellation)
        {
            held.Push(await _shares.AcquireAsync(owner, MemoryBudget.Megabytes(needed), cancellation));
            held.Push(await _budget.ReserveAsync(needed, cancellation));
        }

        public bool TryReserve(string owner, long needed, Stack<IDisposable> held)
        {
            RateLimitLease share = _shares.AttemptAcquire(owner, MemoryBudget.Megabytes(needed));
            held.Push(share);
            if (!share.IsAcquired || _budget.TryReserve(needed) is not { } reservation)
            {
                return false;
            }

            held.Push(reservation);
            return true;
        }

        public void Dispose()
        {
            _budget.Dispose();
            _shares.Dispose();
        }
    }

    private sealed class MustWaitException : Exception;
}
