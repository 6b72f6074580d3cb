using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// One pass over a band of cell rows, by the <see cref="RowSearch{TTerm, TLanes, TVector}"/> that suits the patch's shape.
/// </summary>
internal unsafe struct SearchKernel<TTerm>(
    Searcher searcher, SearchPlan plan, TTerm term, int first, int end, int[] moves, int movesStart) : IKernel
    where TTerm : struct, ICellCost
{
    /// <summary>The sum of the band's costs.</summary>
    public long TotalCost { get; private set; }

    /// <summary>How many entries were added for <see cref="SourceUsage.Move"/>.</summary>
    public int MoveCount { get; private set; }

    [SkipLocalsInit]
    public void Run<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        MatchField field = searcher.Field;
        var distance = new DistanceKernel<TLanes, TVector>(searcher.Target, searcher.Source, field.PatchSize);
        TVector* room = stackalloc TVector[(distance.Rows * distance.Vectors) + 1];
        uint* candidates = stackalloc uint[RowSearch<TTerm, TLanes, TVector>.MostCandidates];
        fixed (Offset* offsets = field.Offsets, jumps = plan.NearJumps)
        fixed (int* costs = field.Costs, penalties = searcher.Usage.Penalties, moved = &moves[movesStart])
        fixed (byte* active = searcher.ActiveCells, usable = searcher.UsableCentres, unrest = &searcher.Unrest[field.Columns])
        {
            var search = new RowSearch<TTerm, TLanes, TVector>(searcher, plan, term, distance)
            {
                Held = (TVector*)(((nint)room + sizeof(TVector) - 1) & -sizeof(TVector)),
                Candidates = candidates,
                Jumps = (short*)jumps,
                Penalties = penalties,
                Usable = usable,
                Moves = moved,
            };
            for (int i = 0; i < end - first; i++)
            {
                int row = plan.IsBackward ? end - 1 - i : first + i, start = row * field.Columns;
                search.Enter(row, (uint*)offsets + start, costs + start, unrest + start, active == null ? null : active + start);
                TotalCost += (distance.Rows, distance.Vectors) switch
                {
                    (3, 1) => search.Sweep<ThreeByOne>(),
                    (5, 1) => search.Sweep<FiveByOne>(),
                    (5, 2) => search.Sweep<FiveByTwo>(),
                    (7, 1) => search.Sweep<SevenByOne>(),
                    (7, 2) => search.Sweep<SevenByTwo>(),
                    _ => search.Sweep<AnyShape>(),
                };
            }

            MoveCount = (int)(search.Moves - moved);
            Debug.Assert(MoveCount <= 2 * (end - first) * field.Columns && movesStart + MoveCount <= moves.Length);
        }
    }
}
