using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Search;

/// <summary>
/// Cells of a row, each with a source position, in the form of <see cref="Candidates"/>. Adding writes up to a group
/// beyond the end.
/// </summary>
internal readonly unsafe struct Offers(uint* room, int capacity)
{
    public readonly uint* Cells = room, Sources = room + capacity;

    /// <summary>Adds the chosen lanes to so many entries, and returns how many there then are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Add(nint count, Vector128<uint> cells, Vector128<uint> sources, Vector128<uint> chosen)
    {
        Debug.Assert(count + Candidates.Group <= Sources - Cells);
        var packing = new Packing(chosen);
        packing.Store(cells, Cells + count);
        packing.Store(sources, Sources + count);
        return count + packing.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Candidates Batch(nint first, nint end, int y, int* costs, int* limits) => new()
    {
        Cells = Cells + first,
        Sources = Sources + first,
        Costs = costs,
        Limits = limits,
        Count = Math.Min(Candidates.Most, end - first),
        Y = y,
    };
}
