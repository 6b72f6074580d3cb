using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Search;

/// <summary>Source patches that are tried for cells of one target row. Each list has room for a whole number of groups.</summary>
internal unsafe struct Candidates
{
    /// <summary>They are made and filtered four at a time, as 128-bit vectors.</summary>
    public const int Group = 4;

    /// <summary>The most that are priced together, which keeps them in the first-level cache.</summary>
    public const int Most = 256;

    /// <summary>The target's x in the low 16 bits. The rest is the owner's.</summary>
    public uint* Cells;

    /// <summary>An x in the low 16 bits, and a y in the high ones.</summary>
    public uint* Sources;

    public int* Costs;

    /// <summary>A candidate replaces its cell's match if it costs less than this. Null where every cost is wanted.</summary>
    public int* Limits;

    public nint Count;
    public int Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Pack(int x, int y) => (uint)x | ((uint)y << 16);

    /// <summary>Drops those that have reached their limit.</summary>
    public void KeepCheap()
    {
        uint* cells = Cells, sources = Sources, costs = (uint*)Costs, limits = (uint*)Limits;
        nint kept = 0, count = Count;
        for (nint i = 0; i < count; i += Group)
        {
            Vector128<uint> cost = Vector128.Load(costs + i), limit = Vector128.Load(limits + i);
            Vector128<int> isListed = Vector128.LessThan(Vector128<int>.Indices, Vector128.Create((int)(count - i)));
            var packing = new Packing((Vector128.LessThan(cost.AsInt32(), limit.AsInt32()) & isListed).AsUInt32());
            packing.Store(Vector128.Load(cells + i), cells + kept);
            packing.Store(Vector128.Load(sources + i), sources + kept);
            packing.Store(cost, costs + kept);
            packing.Store(limit, limits + kept);
            kept += packing.Count;
        }

        Count = kept;
    }
}
