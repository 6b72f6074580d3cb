using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// One pass over a band of cell rows. A cell's candidates are made as vectors and compared without branches, since which
/// of them wins is as good as random.
/// </summary>
internal unsafe struct SearchKernel<TTerm>(Searcher searcher, SearchPlan plan, TTerm term, int first, int end, int[] moves, int movesStart) : IKernel
    where TTerm : struct, ICostTerm
{
    /// <summary>The sum of the band's costs.</summary>
    public long TotalCost { get; private set; }

    /// <summary>How many entries were added for <see cref="SourceUsage.Move"/>.</summary>
    public int MoveCount { get; private set; }

    public void Run<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        MatchField field = searcher.Field;
        fixed (Offset* offsets = field.Offsets, jumps = plan.NearJumps)
        fixed (int* costs = field.Costs, counts = searcher.Usage.Counts, moved = &moves[movesStart])
        fixed (byte* active = searcher.ActiveCells, usable = searcher.UsableCentres)
        {
            var cell = new CellSearch<TLanes, TVector>(searcher, plan, term, counts, usable) { Moves = moved };
            for (int i = 0; i < end - first; i++)
            {
                int row = plan.IsBackward ? end - 1 - i : first + i, start = row * field.Columns;
                TotalCost += SearchRow(ref cell, row, (uint*)offsets + start, costs + start, active == null ? null : active + start, (short*)jumps);
            }

            MoveCount = (int)(cell.Moves - moved);
        }
    }

    /// <summary>One bit for each of four offsets that equals the same one of the other four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Same(Vector128<uint> x, Vector128<uint> y) => Vector128.Equals(x, y).ExtractMostSignificantBits();

    private readonly long SearchRow<TLanes, TVector>(ref CellSearch<TLanes, TVector> cell, int row, uint* offsets, int* costs, byte* active, short* jumps)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        MatchField field = searcher.Field;
        nint columns = field.Columns, direction = plan.IsBackward ? -1 : 1;
        uint* above = row > 0 ? offsets - columns : offsets, below = row < field.Rows - 1 ? offsets + columns : offsets;
        int step = field.Step, y = row * step, settledCost = plan.SettledCost;
        ulong rowSeed = PositionHash.Of(plan.Seed, row);
        var lastSource = Vector128.Create((uint)(field.Source.Width - 1) | ((uint)(field.Source.Height - 1) << 16)).AsInt16();
        long total = 0;
        for (nint column = direction > 0 ? 0 : columns - 1; (nuint)column < (nuint)columns; column += direction)
        {
            if (active != null && active[column] == 0)
            {
                continue;
            }

            uint own = offsets[column];
            var current = Vector128.Create(own);
            var neighbours = Vector128.Create(offsets[column > 0 ? column - 1 : 0], offsets[column < columns - 1 ? column + 1 : column], above[column], below[column]);
            uint agreeing = Same(neighbours, current);
            if (agreeing != 0b1111 || costs[column] >= settledCost)
            {
                uint repeated = (Same(neighbours, Vector128.Shuffle(neighbours, Vector128.Create(0u, 0, 0, 0))) & 0b1110)
                    | (Same(neighbours, Vector128.Shuffle(neighbours, Vector128.Create(0u, 0, 1, 1))) & 0b1100)
                    | (Same(neighbours, Vector128.Shuffle(neighbours, Vector128.Create(0u, 0, 0, 2))) & 0b1000);
                int x = (int)column * step;
                ulong random = (rowSeed + (ulong)column) * 0x9E3779B97F4A7C15UL;
                random = (random ^ (random >> 32)) * 0xBF58476D1CE4E5B9UL;
                var place = Vector128.Create((uint)x | ((uint)y << 16)).AsInt16();
                var match = current.AsInt16() + place;
                var jumped = match + Vector128.Load(jumps + ((nint)(random >> (64 - SearchPlan.JumpGroupBits)) * 2 * SearchPlan.Group));
                jumped = Vector128.Min(Vector128.Max(jumped, Vector128<short>.Zero), lastSource);
                Vector128.Min(Vector128.Max(Vector128.AddSaturate(neighbours.AsInt16(), place), Vector128<short>.Zero), lastSource).AsUInt32().StoreUnsafe(ref cell.Candidates[1]);
                jumped.AsUInt32().StoreUnsafe(ref cell.Candidates[1 + SearchPlan.Group]);
                cell.Candidates[0] = match.AsUInt32().ToScalar();
                uint skipped = agreeing | repeated | (Same(jumped.AsUInt32(), match.AsUInt32()) << SearchPlan.Group);
                uint best = cell.Best(x, y, ((~skipped & 0xFF) << 1) | 1, random, out costs[column]);
                offsets[column] = (Vector128.CreateScalarUnsafe(best).AsInt16() - place).AsUInt32().ToScalar();
            }

            total += costs[column];
        }

        return total;
    }

    /// <summary>The current match, four from neighbours, four near it, and the far samples; each an x and y of 16 bits.</summary>
    [InlineArray(Length)]
    private struct CandidateList
    {
        public const int Length = 32;

        private uint _first;
    }

    [InlineArray(CandidateList.Length)]
    private struct CostList
    {
        private int _first;
    }

    private struct CellSearch<TLanes, TVector>(Searcher searcher, SearchPlan plan, TTerm term, int* counts, byte* usable)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        private const int IndexBits = 5;

        public CandidateList Candidates;
        public int* Moves;

        private readonly DistanceKernel<TLanes, TVector> _distance = new(searcher.Target, searcher.Source, searcher.Field.PatchSize);
        private readonly byte* _target = Corner(searcher.Target, searcher.Field), _source = Corner(searcher.Source, searcher.Field);
        private readonly nint _targetStride = searcher.Target.Stride, _sourceStride = searcher.Source.Stride, _pixelBytes = searcher.Source.PixelBytes;
        private readonly int _sourceWidth = searcher.Source.Size.Width, _sourceHeight = searcher.Source.Size.Height;
        private readonly int _usageShift = searcher.Usage.Shift, _usageColumns = searcher.Usage.Columns;
        private readonly long _penaltyPerUse = plan.PenaltyPerUse, _penaltyLimit = plan.PenaltyLimit;
        private readonly int _farCost = plan.FarCost;
        private readonly int[] _farRadii = plan.FarRadii;
        private CostList _costs;

        /// <summary>The best of the candidates that have a bit in <paramref name="untried"/>. Ties go to the earlier one.</summary>
        [MethodImpl(MethodImplOptions.NoInlining)]
        public uint Best(int x, int y, uint untried, ulong random, out int bestCost)
        {
            byte* target = _target + (y * _targetStride) + (x * _pixelBytes);
            long best = long.MaxValue;
            bool wentFar = _farRadii.Length == 0;
            while (true)
            {
                do
                {
                    int index = BitOperations.TrailingZeroCount(untried);
                    uint candidate = Unsafe.Add(ref Candidates[0], index);
                    int sourceX = (ushort)candidate, sourceY = (int)(candidate >> 16);
                    if (usable == null || index == 0 || usable[((nint)sourceY * _sourceWidth) + sourceX] != 0)
                    {
                        int cost = term.Cost(_distance.Between(target, _source + (sourceY * _sourceStride) + (sourceX * _pixelBytes)), x, y, sourceX, sourceY);
                        Unsafe.Add(ref _costs[0], index) = cost;
                        long penalty = Least((counts[SquareOf(candidate)] * _penaltyPerUse) >> SearchPlan.PenaltyFractionBits, _penaltyLimit);
                        best = Least(((cost + penalty) << IndexBits) + index, best);
                    }
                }
                while ((untried &= untried - 1) != 0);

                int winner = (int)best & (CandidateList.Length - 1);
                uint match = Unsafe.Add(ref Candidates[0], winner);
                bestCost = Unsafe.Add(ref _costs[0], winner);
                if (bestCost <= _farCost || wentFar)
                {
                    int left = SquareOf(Candidates[0]), entered = SquareOf(match);
                    Moves[0] = left;
                    Moves[1] = entered;
                    Moves += 2 * Unsafe.BitCast<bool, byte>(left != entered);
                    return match;
                }

                untried = AddFarSamples(match, random);
                wentFar = true;
            }
        }

        private static byte* Corner(FeatureMap map, MatchField field) => map.DangerousAt(-(field.PatchSize / 2), -(field.PatchSize / 2));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static long Least(long a, long b) => b + ((a - b) & ((a - b) >> 63));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint Around(int centre, int radius, int length, uint bits)
        {
            int low = (int)-Least(0, radius - centre), high = (int)Least(length - 1, centre + radius);
            return (uint)(low + PositionHash.Below(bits, high - low + 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int SquareOf(uint match) => ((int)(match >> 16 >> _usageShift) * _usageColumns) + ((ushort)match >> _usageShift);

        [MethodImpl(MethodImplOptions.NoInlining)]
        private uint AddFarSamples(uint match, ulong random)
        {
            const int First = 1 + (2 * SearchPlan.Group);
            for (int i = 0; i < _farRadii.Length; i++)
            {
                ulong bits = PositionHash.Of(random, i);
                Candidates[First + i] = Around((ushort)match, _farRadii[i], _sourceWidth, (uint)bits)
                    | (Around((int)(match >> 16), _farRadii[i], _sourceHeight, (uint)(bits >> 32)) << 16);
            }

            return ((1u << _farRadii.Length) - 1) << First;
        }
    }
}
