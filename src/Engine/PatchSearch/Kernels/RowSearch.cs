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
    where TTerm : struct, ICellCost
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    public const int MostCandidates = 1 << IndexBits;

    private const int FirstNear = 1 + SearchPlan.Group, FirstFar = FirstNear + SearchPlan.Group, IndexBits = 5;

    /// <summary>Room for the current match, four from the neighbours, four near it, and the far samples.</summary>
    public uint* Candidates;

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

    private TTerm _term = term;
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

            continued.AsUInt32().Store(Candidates + 1);
        }

        ulong random = (_seed + (ulong)column) * 0x9E3779B97F4A7C15UL;
        random = (random ^ (random >> 32)) * 0xBF58476D1CE4E5B9UL;
        var near = match + Vector128.Load(Jumps + ((nint)(random >> (64 - SearchPlan.JumpGroupBits)) * 2 * SearchPlan.Group));
        near.AsUInt32().Store(Candidates + FirstNear);
        untried |= (Inside(near, first, last) & ~Same(near.AsUInt32(), match.AsUInt32())) << FirstNear;

        Candidates[0] = start;
        _distance.Hold<TShape>(_target + (x * _pixelBytes), Held);
        _term.Hold(x, _y);
        uint best = Best<TShape>(untried, isRestless ? int.MaxValue : _costs[column] + Penalties[SquareOf(start)], _costs + column);
        if (_costs[column] > _farCost)
        {
            Candidates[0] = best;
            best = Best<TShape>(AddFarSamples(best, first.AsUInt32().ToScalar(), last.AsUInt32().ToScalar(), random),
                _costs[column] + Penalties[SquareOf(best)], _costs + column);
        }

        if (best != start)
        {
            Move(column, start, best, Pack(x, _y));
        }
    }

    /// <summary>The first of the best candidates that have a bit in <paramref name="untried"/>, if it beats the total given.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint Best<TShape>(uint untried, int bestTotal, int* bestCost)
        where TShape : struct, IPatchShape
    {
        // Which candidate wins cannot be foretold, so the least of total and index is found without a branch. Index 0 wins ties.
        long least = (long)bestTotal << IndexBits;
        for (; untried != 0; untried &= untried - 1)
        {
            uint index = (uint)BitOperations.TrailingZeroCount(untried), candidate = Candidates[index];
            int sourceX = (ushort)candidate, sourceY = (int)(candidate >> 16);
            Debug.Assert(searcher.Source.Size.Contains(sourceX, sourceY));
            int cost = _term.Cost(_distance.To<TShape>(Held, PatchAt(candidate)), sourceX, sourceY);
            long total = IsUsable(candidate) ? cost + Penalties[SquareOf(candidate)] : int.MaxValue;
            long gain = ((total << IndexBits) | index) - least;
            least += gain & (gain >> 63);
        }

        uint best = Candidates[least & (MostCandidates - 1)];
        if (least >> IndexBits != int.MaxValue)
        {
            *bestCost = (int)(least >> IndexBits) - Penalties[SquareOf(best)];
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly byte* PatchAt(uint match) => _source + ((nint)(match >> 16) * _sourceStride) + ((ushort)match * _pixelBytes);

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
            Candidates[FirstFar + i] = Pack(
                Around((ushort)match, radii[i], (ushort)first, (ushort)last, (uint)bits),
                Around((int)(match >> 16), radii[i], (int)(first >> 16), (int)(last >> 16), (uint)(bits >> 32)));
        }

        return ((1u << radii.Length) - 1) << FirstFar;
    }
}
