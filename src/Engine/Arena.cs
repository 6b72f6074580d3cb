using System.Runtime.CompilerServices;
using static Likewise.Engine.LargeArray;

namespace Likewise.Engine;

/// <summary>
/// Memory that never moves, for buffers that live and die together, such as a pyramid's. Cut from one array, they fill whole huge
/// pages, and leave one hole in the heap instead of many. The collector frees the array with the last of them.
/// </summary>
/// <param name="expectedBytes">About what will be taken in all. What does not fit starts another array.</param>
internal sealed class Arena(long expectedBytes = 0)
{
    /// <summary>What each piece is rounded up to.</summary>
    public const int CacheLineBytes = 64;

    /// <summary>Larger buffers gain nothing by sharing an array.</summary>
    private const int MostSharedBytes = 64 << 20;

    /// <summary>What a spare arena may hold. There is at most one for each processor.</summary>
    private const int MostSpareBytes = 16 << 20;

    private static readonly Stack<Arena> Spares = new();

    private readonly Lock _lock = new();
    private ArraySegment<byte> _block;
    private int _used;
    private long _taken;

    /// <summary>The size of its arrays, which is more than was taken.</summary>
    public long Bytes { get; private set; }

    /// <summary>An arena that an earlier job returned, if that has the room. A run of small jobs then allocates none.</summary>
    public static Arena Rent(long expectedBytes)
    {
        lock (Spares)
        {
            return Spares.TryPop(out Arena? spare) && spare._block.Count >= expectedBytes ? spare : new(expectedBytes);
        }
    }

    /// <summary>Offers it to the next job. Nothing that was taken may be used afterwards.</summary>
    public void Return()
    {
        Reset();
        lock (Spares)
        {
            if (_block.Count <= MostSpareBytes && Spares.Count < Environment.ProcessorCount)
            {
                Spares.Push(this);
            }
        }
    }

    /// <summary>Bytes of undefined content.</summary>
    public ArraySegment<byte> Take(int bytes)
    {
        lock (_lock)
        {
            if (bytes > _block.Count - _used)
            {
                (_block, _used) = (Allocate((int)Math.Max(bytes, Math.Min(expectedBytes - _taken, MostSharedBytes))), 0);
                Bytes += _block.Array!.Length;
            }

            ArraySegment<byte> piece = _block.Slice(_used, bytes);
            _used += (bytes + CacheLineBytes - 1) & -CacheLineBytes;
            _taken += bytes;
            return piece;
        }
    }

    /// <summary>Hands the memory out again. Nothing that was taken before may be used afterwards.</summary>
    public void Reset() => (_used, _taken) = (0, 0);

    private static unsafe ArraySegment<byte> Allocate(int bytes)
    {
        int alignment = bytes >= HugePageBytes ? HugePageBytes : CacheLineBytes;
        int length = checked(bytes + alignment - 1) & -alignment;
        byte[] array = Uninitialized<byte>(checked(length + alignment), pinned: true);
        return new(array, (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (alignment - 1)), length);
    }
}
