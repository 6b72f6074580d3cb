using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// Propagation and random search (Barnes et al. 2009) along one row of cells. A position or an offset is an x and a y of
/// 16 bits in one word, so that four candidates are made, checked and compared as one vector.
/// </summary>
internal unsafe struct RowSearch<TTerm, TLanes,
    TVector>(Searcher searcher, SearchPlan plan, TTerm term, in DistanceKernel<TLanes, TVector> distance)
    where TTerm : struct, ICostTerm
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int FirstNear = 1 + SearchPlan.Group, FirstFar = FirstNear + SearchPlan.Group;

    public TVector* Held;
    public short* Jumps;
    public int* Penalties;
    public byte* Usable;
    public int* Moves;

    private readonly DistanceKernel<TLanes, TVector> _distance = distance;
    private readonly byte* _source = searcher.Source.DangerousAt(-(distance.Rows / 2), -(distance.Rows / 2));
    private readonly nint _sourceStride = searcher.Source.Stride,
        _pixelBytes = searcher.Source.PixelBytes, _columns = searcher.Field.Columns;
    private readonly int _sourceWidth = searcher.Source.Size.Width, _step = searcher.Field.Step;
    private readonly int _usageShift = searcher.Usage.Shift, _usageColumns = searcher.Usage.Columns;
    private readonly int _farCost = plan.FarRadii.Length > 0 ? plan.FarCost : int.MaxValue, _settledCost = plan.SettledCost;
    private readonly Vector128<short> _lastSource = Spread(searcher.Source.Size.Width - 1, searcher.Source.Size.Height - 1);
    private readonly Vector128<short> _lastTarget = Spread(searcher.Target.Size.Width - 1, searcher.Target.Size.Height - 1);
    private readonly Vector128<short> _margin = Spread(
        searcher.Field.Margin(searcher.Source.Size.Width), searcher.Field.Margin(searcher.Source.Size.Height));

    private Candidates _candidates;
    private uint* _offsets, _above, _below;
    private int* _costs;
    private byte* _unrest, _active, _target;
    private int _y;
    private ulong _seed;

    public void Enter(int row, uint* offsets, int* costs, byte* unrest, byte* active)
    {
        Debug.Assert((uint)row < searcher.Field.Rows);
        _offsets = offsets;
        _above = row > 0 ? offsets - _columns : offsets;
        _below = row < searcher.Field.Rows - 1 ? offsets + _columns : offsets;
        _costs = costs;
        _unrest = unrest;
        _active = active;
        _y = row * _step;
        _target = searcher.Target.DangerousAt(-(_distance.Rows / 2), _y - (_distance.Rows / 2));
        _seed = PositionHash.Of(plan.Seed, row);
    }

    /// <summary>Returns the sum of the row's costs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public long Sweep<TShape>()
        where TShape : struct, IPatchShape
    {
        nint columns = _columns, direction = plan.IsBackward ? -1 : 1;
        long total = 0;
        for (nint column = direction > 0 ? 0 : columns - 1; (nuint)column < (nuint)columns; column += direction)
        {
            if (_active == null || _active[column] != 0)
            {
                if (_unrest[column] != 0 || _costs[column] >= _settledCost)
                {
                    Visit<TShape>(column);
                }

                total += _costs[column];
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Pack(int x, int y) => (uint)x | ((uint)y << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Spread(int x, int y) => Vector128.Create(Pack(x, y)).AsInt16();

    /// <summary>One bit for each of four positions that lies within the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Inside(Vector128<short> positions, Vector128<short> first, Vector128<short> last) =>
        Same(Vector128.Min(Vector128.Max(positions, first), last).AsUInt32(), positions.AsUInt32());

    /// <summary>One bit for each of four words that equals the same one of the other four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Same(Vector128<uint> x, Vector128<uint> y) => Vector128.Equals(x, y).ExtractMostSignificantBits();

    /// <summary>One bit for each of four words that equals <paramref name="own"/> or an earlier one of the four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Repeats(Vector128<uint> words, Vector128<uint> own) =>
        Same(words, own)
        | (Same(words, Vector128.Shuffle(words, Vector128.Create(0u, 0, 1, 2))) & 0b1110)
        | (Same(words, Vector128.Shuffle(words, Vector128.Create(0u, 0, 0, 1))) & 0b1100)
        | (Same(words, Vector128.Shuffle(words, Vector128.Create(0u, 0, 0, 0))) & 0b1000);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Around(int centre, int radius, int first, int last, uint bits)
    {
        int low = Math.Max(first, Math.Min(centre, last) - radius);
        return low + PositionHash.Below(bits, Math.Min(last, Math.Max(centre, first) + radius) - low + 1);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Visit<TShape>(nint column)
        where TShape : struct, IPatchShape
    {
        int x = (int)column * _step;
        var place = Spread(x, _y);

        // The bounds of MatchField.RangeAcross and RangeDown.
        Vector128<short> first = Vector128.Min(_margin, place), last = _lastSource - Vector128.Min(_margin, _lastTarget - place);
        var own = Vector128.Create(_offsets[column]);
        var match = own.AsInt16() + place;
        uint start = match.AsUInt32().ToScalar(), untried = 0;
        bool isRestless = _unrest[column] != 0;
        if (isRestless)
        {
            _unrest[column]--;
            nint left = column - Unsafe.BitCast<bool, byte>(column > 0), right = column + Unsafe.BitCast<bool, byte>(column < _columns - 1);
            var neighbours = Vector128.Create(_offsets[left], _offsets[right], _above[column], _below[column]);
            var continued = Vector128.AddSaturate(neighbours.AsInt16(), place);
            untried = ((Inside(continued, first, last) & ~Repeats(neighbours, own)) << 1) | 1;
            if (untried == 1 && _costs[column] < _settledCost)
            {
                return;
            }

            continued.AsUInt32().StoreUnsafe(ref _candidates[1]);
        }

        ulong random = (_seed + (ulong)column) * 0x9E3779B97F4A7C15UL;
        random = (random ^ (random >> 32)) * 0xBF58476D1CE4E5B9UL;
        var near = match + Vector128.Load(Jumps + ((nint)(random >> (64 - SearchPlan.JumpGroupBits)) * 2 * SearchPlan.Group));
        near.AsUInt32().StoreUnsafe(ref _candidates[FirstNear]);
        untried |= (Inside(near, first, last) & ~Same(near.AsUInt32(), match.AsUInt32())) << FirstNear;

        _candidates[0] = start;
        _distance.Hold<TShape>(_target + (x * _pixelBytes), Held);
        uint best = Best<TShape>(x, untried, isRestless ? int.MaxValue : _costs[column] + Penalties[SquareOf(start)], _costs + column);
        if (_costs[column] > _farCost)
        {
            _candidates[0] = best;
            best = Best<TShape>(x, AddFarSamples(best, first.AsUInt32().ToScalar(), last.AsUInt32().ToScalar(), random),
                _costs[column] + Penalties[SquareOf(best)], _costs + column);
        }

        if (best != start)
        {
            Move(column, start, best, Pack(x, _y));
        }
    }

    /// <summary>The first of the best candidates that have a bit in <paramref name="untried"/>, if it beats the total given.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint Best<TShape>(int x, uint untried, int bestTotal, int* bestCost)
        where TShape : struct, IPatchShape
    {
        uint best = _candidates[0];
        for (; untried != 0; untried &= untried - 1)
        {
            uint candidate = Unsafe.Add(ref _candidates[0], (nuint)(uint)BitOperations.TrailingZeroCount(untried));
            uint sourceX = candidate & 0xFFFF, sourceY = candidate >> 16;
            Debug.Assert(searcher.Source.Size.Contains((int)sourceX, (int)sourceY));
            int patchDistance = _distance.To<TShape>(Held, _source + ((nint)sourceY * _sourceStride) + ((nint)sourceX * _pixelBytes));
            int cost = term.Cost(patchDistance, x, _y, (int)sourceX, (int)sourceY);
            if (cost < bestTotal && cost + Penalties[SquareOf(candidate)] is var total && total < bestTotal && IsUsable(candidate))
            {
                (best, *bestCost, bestTotal) = (candidate, cost, total);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int SquareOf(uint match) => ((int)(match >> 16 >> _usageShift) * _usageColumns) + ((ushort)match >> _usageShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool IsUsable(uint match) => Usable == null || Usable[((nint)(match >> 16) * _sourceWidth) + (ushort)match] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(nint column, uint from, uint to, uint place)
    {
        _offsets[column] =
            (Vector128.CreateScalarUnsafe(to).AsInt16() - Vector128.CreateScalarUnsafe(place).AsInt16()).AsUInt32().ToScalar();

        // Searcher.Unrest has a spare row above and below, and the rows next to a band never run with it.
        Debug.Assert(searcher.Unrest.Length == _columns * (searcher.Field.Rows + 2));
        byte* unrest = _unrest + column;
        unrest[-_columns] = unrest[_columns] = unrest[0] = SearchPlan.VisitsAfterChange;
        unrest[-Unsafe.BitCast<bool, byte>(column > 0)] = SearchPlan.VisitsAfterChange;
        unrest[Unsafe.BitCast<bool, byte>(column < _columns - 1)] = SearchPlan.VisitsAfterChange;
        int left = SquareOf(from), entered = SquareOf(to);
        Moves[0] = left;
        Moves[1] = entered;
        Moves += 2 * Unsafe.BitCast<bool, byte>(left != entered);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint AddFarSamples(uint match, uint first, uint last, ulong random)
    {
        int[] radii = plan.FarRadii;
        for (int i = 0; i < radii.Length; i++)
        {
            ulong bits = PositionHash.Of(random, i);
            _candidates[FirstFar + i] = Pack(
                Around((ushort)match, radii[i], (ushort)first, (ushort)last, (uint)bits),
                Around((int)(match >> 16), radii[i], (int)(first >> 16), (int)(last >> 16), (uint)(bits >> 32)));
        }

        return ((1u << radii.Length) - 1) << FirstFar;
    }

    /// <summary>The current match, four from the neighbours, four near it, and the far samples.</summary>
    [InlineArray(FirstFar + SearchPlan.MaxFarSamples)]
    private struct Candidates
    {
        private uint _first;
    }
}
