using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using static Likewise.Engine.Search.Candidates;

namespace Likewise.Engine.Search;

/// <summary>
/// Propagation and random search (Barnes et al. 2009) on a band of rows. A cell that waited for its neighbour's choice would leave the
/// processor idle, so all of a row's candidates are listed first, four cells at a time, and then priced in batches. What has moved is
/// handed along the row afterwards. A position or an offset is an x and a y of 16 bits in one word, and a cell is its x and its column.
/// </summary>
internal unsafe struct RowSearch
{
    private readonly SearchPlan _plan;
    private readonly nint _columns;
    private readonly int _step, _sourceWidth, _usageShift, _usageColumns;
    private readonly int* _penalties;
    private readonly byte* _usable;
    private readonly Offers _own, _offers, _visited;

    /// <summary>Copies of rows, with room to read whole groups: the first has its end cells repeated on either side.</summary>
    private readonly uint* _before, _above, _below;

    private readonly int* _costsBefore;
    private readonly byte* _isActive;

    /// <summary>The cost and the penalty of each cell that has been offered something.</summary>
    private readonly int* _totals;

    /// <summary>The cells whose new match has not yet been handed on, as a list and as marks.</summary>
    private readonly int* _fresh;

    private readonly byte* _isFresh;

    private nint _freshCount;
    private uint* _offsets;
    private int* _costs;
    private byte* _unrest;
    private int _y;
    private ulong _seed;

    private RowSearch(SearchPlan plan, uint* room, int* penalties, byte* usable)
    {
        Searcher searcher = plan.Searcher;
        (_plan, _columns, _step, _sourceWidth) = (plan, searcher.Field.Columns, searcher.Field.Step, searcher.Field.Source.Width);
        (_usageShift, _usageColumns) = (searcher.Usage.Shift, searcher.Usage.Columns);
        _penalties = penalties;
        _usable = usable;
        int row = RowWords(plan);
        _before = room + 1;
        _above = room + row;
        _below = room + (2 * row);
        _costsBefore = (int*)room + (3 * row);
        _totals = (int*)room + (4 * row);
        _fresh = (int*)room + (5 * row);
        _isActive = (byte*)(room + (6 * row));
        _isFresh = _isActive + row;
        _own = new(room + (7 * row), row);
        _visited = new(room + (9 * row), row);
        _offers = new(room + (11 * row), plan.MostOffers * row);
        Unsafe.InitBlockUnaligned(_isActive, 0, 2 * (uint)row);
        Unsafe.InitBlockUnaligned(_isActive, 1, (uint)_columns);
    }

    /// <summary>Returns the sum of the band's costs, and how many entries it wrote for <see cref="SourceUsage.Move"/>.</summary>
    public static (long TotalCost, int Moves) Run(SearchPlan plan, int first, int end, Span<int> moves)
    {
        Searcher searcher = plan.Searcher;
        MatchField field = searcher.Field;
        int[] scratch = ArrayPool<int>.Shared.Rent((11 + (2 * plan.MostOffers)) * RowWords(plan));
        long totalCost = 0;
        int moved = 0;
        fixed (Offset* offsets = field.Offsets)
        fixed (int* room = scratch, costs = field.Costs, penalties = searcher.Usage.Penalties)
        fixed (byte* active = searcher.ActiveCells, usable = searcher.UsableCenters, unrest = searcher.Unrest)
        {
            var search = new RowSearch(plan, (uint*)room, penalties, usable);
            for (int i = 0; i < end - first; i++)
            {
                int row = plan.IsBackward ? end - 1 - i : first + i, start = row * field.Columns;
                search.Enter(row, (uint*)offsets + start, costs + start, unrest, active == null ? null : active + start);
                search.Sweep();
                totalCost += search.Leave(moves, ref moved);
            }
        }

        ArrayPool<int>.Shared.Return(scratch);
        return (totalCost, moved);
    }

    /// <summary>The bytes of a row of <see cref="Searcher.Unrest"/>, which has a spare cell before it and a spare group after it.</summary>
    public static int UnrestStride(int columns) => 1 + columns + Group;

    private static int RowWords(SearchPlan plan) => plan.Searcher.Field.Columns + (2 * Group);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Count(bool isCounted) => Unsafe.BitCast<bool, byte>(isCounted);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Moved(Vector128<uint> places, Vector128<uint> offsets) =>
        Vector128.AddSaturate(places.AsInt16(), offsets.AsInt16()).AsUInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Inside(Vector128<uint> positions, Vector128<short> first, Vector128<short> last) =>
        Vector128.Equals(Vector128.Min(Vector128.Max(positions.AsInt16(), first), last).AsUInt32(), positions);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> AreSet(byte* bytes) => Vector128.GreaterThan(PixelVector.Widen(*(uint*)bytes), default).AsUInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int SquareOf(uint match) => ((int)(match >> 16 >> _usageShift) * _usageColumns) + ((ushort)match >> _usageShift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly uint MatchOf(nint column, uint offset) => Pack(((int)column * _step) + (short)offset, _y + ((int)offset >> 16));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool IsUsable(uint match) => _usable == null || _usable[((nint)(match >> 16) * _sourceWidth) + (ushort)match] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int TotalOf(nint column, uint match) => IsUsable(match) ? _costs[column] + _penalties[SquareOf(match)] : int.MaxValue;

    private void Enter(int row, uint* offsets, int* costs, byte* unrest, byte* active)
    {
        Debug.Assert((uint)row < _plan.Searcher.Field.Rows);
        uint bytes = (uint)_columns * sizeof(uint);
        Unsafe.CopyBlockUnaligned(_before, offsets, bytes);
        Unsafe.CopyBlockUnaligned(_above, row > 0 ? offsets - _columns : offsets, bytes);
        Unsafe.CopyBlockUnaligned(_below, row < _plan.Searcher.Field.Rows - 1 ? offsets + _columns : offsets, bytes);
        Unsafe.CopyBlockUnaligned(_costsBefore, costs, bytes);
        if (active != null)
        {
            Unsafe.CopyBlockUnaligned(_isActive, active, (uint)_columns);
        }

        _before[-1] = offsets[0];
        _before[_columns] = offsets[_columns - 1];
        _offsets = offsets;
        _costs = costs;
        _unrest = unrest + ((row + 1) * UnrestStride((int)_columns)) + 1;
        (_y, _seed) = (row * _step, PositionHash.Of(_plan.Seed, row));
    }

    private void Sweep()
    {
        var (restless, offers, visited) = ListNearby();
        Refresh(restless);
        uint* cells = _visited.Cells, matches = _visited.Sources;
        for (nint i = 0; i < visited; i++)
        {
            _totals[cells[i] >> 16] = TotalOf((nint)(cells[i] >> 16), matches[i]);
        }

        Try(offers);
        if (_plan.FarSamples > 0)
        {
            Try(ListFar(visited));
        }

        while (_freshCount > 0)
        {
            Try(ListHandedOn());
        }
    }

    /// <summary>Lists the cells that are not settled, and for each its neighbours' offsets and some jumps around its match.</summary>
    private readonly (nint Restless, nint Offers, nint Visited) ListNearby()
    {
        SearchPlan plan = _plan;
        Offers list = _offers;
        nint restlessCount = 0, count = 0, visitedCount = 0;
        Vector128<uint> cells = Vector128<uint>.Indices * Pack(_step, 1), stride = Vector128.Create(Group * Pack(_step, 1));
        for (nint at = 0; at < _columns; at += Group, cells += stride)
        {
            Vector128<uint> active = AreSet(_isActive + at), restless = AreSet(_unrest + at) & active;
            Vector128<uint> costly = Vector128.AndNot(
                active, Vector128.LessThan(Vector128.Load(_costsBefore + at), Vector128.Create(plan.SettledCost)).AsUInt32());
            if ((restless | costly) == default)
            {
                continue;
            }

            *(uint*)(_unrest + at) -= PixelVector.Narrow((restless >> 31).AsInt32());
            Vector128<uint> places = (cells & Vector128.Create(0xFFFFu)) | Vector128.Create(Pack(0, _y));
            var (first, last) = plan.RangeOf(places);
            Vector128<uint> own = Vector128.Load(_before + at), matches = Moved(places, own);
            Vector128<uint> left = Vector128.Load(_before + at - 1), right = Vector128.Load(_before + at + 1);
            Vector128<uint> above = Vector128.Load(_above + at), below = Vector128.Load(_below + at);
            Vector128<uint> sources = Moved(places, above), isNew = Inside(sources, first, last) & restless & ~Vector128.Equals(above, own);
            Vector128<uint> visited = costly | isNew;
            count = list.Add(count, cells, sources, isNew);

            sources = Moved(places, below);
            isNew = Inside(sources, first, last) & restless & ~(Vector128.Equals(below, own) | Vector128.Equals(below, above));
            visited |= isNew;
            count = list.Add(count, cells, sources, isNew);

            sources = Moved(places, left);
            isNew = Inside(sources, first, last) & restless
                & ~(Vector128.Equals(left, own) | Vector128.Equals(left, above) | Vector128.Equals(left, below));
            visited |= isNew;
            count = list.Add(count, cells, sources, isNew);

            sources = Moved(places, right);
            isNew = Inside(sources, first, last) & restless & ~(Vector128.Equals(right, own) | Vector128.Equals(right, above)
                | Vector128.Equals(right, below) | Vector128.Equals(right, left));
            visited |= isNew;
            count = list.Add(count, cells, sources, isNew);

            ulong random = PositionHash.Of(_seed, (int)at);
            for (int sample = 0; sample < plan.NearSamples; sample++, random >>= 8)
            {
                sources = Moved(matches, plan.Jumps(sample, (byte)random));
                count = list.Add(count, cells, sources, Inside(sources, first, last) & visited & ~Vector128.Equals(sources, matches));
            }

            restlessCount = _own.Add(restlessCount, cells, matches, visited & restless);
            visitedCount = _visited.Add(visitedCount, cells, matches, visited);
        }

        return (restlessCount, count, visitedCount);
    }

    /// <summary>For each visited cell that is still costly, lists samples at ever smaller radii around its match.</summary>
    private readonly nint ListFar(nint visited)
    {
        SearchPlan plan = _plan;
        uint* costly = _visited.Cells;
        nint cells = 0, count = 0;
        for (nint i = 0; i < visited; i++)
        {
            cells += Count(_costs[(costly[cells] = costly[i]) >> 16] > plan.FarCost);
        }

        for (nint i = 0; i < cells; i++, count += plan.FarSamples)
        {
            Debug.Assert(count + plan.FarSamples + Group <= _offers.Sources - _offers.Cells);
            uint column = costly[i] >> 16;
            var (first, last) = plan.RangeOf(Vector128.Create(Pack((int)column * _step, _y)));
            Vector128<short> match = Vector128.Create(MatchOf((nint)column, _offsets[column])).AsInt16();
            for (int sample = 0; sample < plan.FarSamples; sample += Group)
            {
                Vector128<short> radii = plan.FarRadii(sample), low = Vector128.Max(first, Vector128.Min(match, last) - radii);
                Vector128<short> high = Vector128.Min(last, Vector128.AddSaturate(Vector128.Max(match, first), radii));
                Vector128<uint> spans = (high - low + Vector128<short>.One).AsUInt32(), half = Vector128.Create(0xFFFFu);
                Vector128<uint> bits = Vector128.Create(
                    PositionHash.Of(_seed, (int)column, sample + 1), PositionHash.Of(_seed, (int)column, sample + 2)).AsUInt32();
                (low.AsUInt32() + (((bits & half) * (spans & half)) >> 16) + Vector128.AndNot((bits >> 16) * (spans >> 16), half))
                    .Store(_offers.Sources + count + sample);
                Vector128.Create(costly[i]).Store(_offers.Cells + count + sample);
            }
        }

        return count;
    }

    /// <summary>Offers each new match to the next cell, unless that has met it above or below.</summary>
    private nint ListHandedOn()
    {
        nint count = 0, direction = _plan.IsBackward ? -1 : 1;
        for (nint i = 0; i < _freshCount; i++)
        {
            nint from = _fresh[i], column = from + direction;
            _isFresh[from] = 0;
            if ((nuint)column < (nuint)_columns)
            {
                uint offset = _offsets[from], own = _offsets[column];
                Vector128<uint> place = Vector128.Create(Pack((int)column * _step, _y)), source = Moved(place, Vector128.Create(offset));
                var (first, last) = _plan.RangeOf(place);
                _totals[column] = TotalOf(column, MatchOf(column, own));
                _offers.Cells[count] = (uint)column * Pack(_step, 1);
                _offers.Sources[count] = source.ToScalar();
                count += Count((offset != own) & (offset != _above[column]) & (offset != _below[column]) & (offset != _before[column])
                    & (_isActive[column] != 0) & (Inside(source, first, last).ToScalar() != 0));
            }
        }

        _freshCount = 0;
        return count;
    }

    /// <summary>The vote has changed what the restless cells' own matches cost.</summary>
    [SkipLocalsInit]
    private readonly void Refresh(nint count)
    {
        int* costs = stackalloc int[Candidates.Most];
        for (nint done = 0; done < count; done += Candidates.Most)
        {
            Candidates batch = _own.Batch(done, count, _y, costs, null);
            _plan.Cost.Price(ref batch, _plan.Distance);
            uint* cells = batch.Cells;
            int* kept = _costs;
            for (nint i = 0, end = batch.Count; i < end; i++)
            {
                kept[cells[i] >> 16] = costs[i];
            }
        }
    }

    [SkipLocalsInit]
    private void Try(nint count)
    {
        int* costs = stackalloc int[Candidates.Most], limits = stackalloc int[Candidates.Most];
        for (nint done = 0; done < count; done += Candidates.Most)
        {
            Candidates batch = _offers.Batch(done, count, _y, costs, limits);
            SetLimits(batch.Cells, batch.Sources, limits, batch.Count);
            _plan.Cost.Price(ref batch, _plan.Distance);
            batch.KeepCheap();
            Take(batch.Cells, batch.Sources, costs, batch.Count);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly void SetLimits(uint* cells, uint* sources, int* limits, nint count)
    {
        int* totals = _totals, penalties = _penalties;
        Vector128<uint> half = Vector128.Create(0xFFFFu), across = Vector128.Create((uint)_usageColumns);
        for (nint i = 0; i < count; i += Group)
        {
            Vector128<uint> matches = Vector128.Load(sources + i);
            ((((matches >> 16) >> _usageShift) * across) + ((matches & half) >> _usageShift)).Store((uint*)limits + i);
        }

        for (nint i = 0; i < count; i++)
        {
            Debug.Assert(cells[i] >> 16 < _columns && _plan.Searcher.Source.Size.Contains((ushort)sources[i], (int)(sources[i] >> 16)));
            limits[i] = totals[((ushort*)(cells + i))[1]] - penalties[(uint)limits[i]];
        }

        if (_usable != null)
        {
            for (nint i = 0; i < count; i++)
            {
                limits[i] &= -(int)Count(IsUsable(sources[i]));
            }
        }
    }

    /// <summary>Gives each cell the first of its best candidates.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Take(uint* cells, uint* sources, int* costs, nint count)
    {
        nint fresh = _freshCount;
        for (nint i = 0; i < count; i++)
        {
            uint column = cells[i] >> 16, source = sources[i];
            int total = costs[i] + _penalties[SquareOf(source)];
            if (total < _totals[column])
            {
                _fresh[fresh] = (int)column;
                fresh += 1 - _isFresh[column];
                _isFresh[column] = 1;
                _totals[column] = total;
                _costs[column] = costs[i];
                _offsets[column] = Pack((ushort)(source - cells[i]), (int)(source >> 16) - _y);
            }
        }

        _freshCount = fresh;
    }

    /// <summary>Unsettles the cells around those that moved, and notes their squares. Returns the sum of the row's costs.</summary>
    private readonly long Leave(Span<int> moves, ref int moveCount)
    {
        Unsafe.CopyBlockUnaligned(_costsBefore, _costs, (uint)_columns * sizeof(int));
        Unsafe.CopyBlockUnaligned(_above, _offsets, (uint)_columns * sizeof(uint));
        Vector128<uint> columns = Vector128<uint>.Indices;
        Vector128<ulong> sums = default;
        nint moved = 0, stride = UnrestStride((int)_columns), direction = _plan.IsBackward ? -1 : 1;
        for (nint at = 0; at < _columns; at += Group, columns += Vector128.Create((uint)Group))
        {
            Vector128<uint> active = AreSet(_isActive + at), before = Vector128.Load(_before + at);
            Vector128<uint> costs = Vector128.Load((uint*)_costsBefore + at) & active;
            sums += Vector128.WidenLower(costs) + Vector128.WidenUpper(costs);
            moved = _own.Add(moved, columns, before, Vector128.AndNot(active, Vector128.Equals(before, Vector128.Load(_above + at))));
        }

        int count = moveCount;
        for (nint i = 0; i < moved; i++)
        {
            nint column = (nint)_own.Cells[i];

            // The rows next to a band never run with it. The next cell has had this pass's visit.
            byte* unrest = _unrest + column;
            unrest[-stride] = unrest[stride] = unrest[-direction] = unrest[0] = SearchPlan.VisitsAfterChange;
            unrest[direction] += (byte)Count(unrest[direction] == 0);
            int left = SquareOf(MatchOf(column, _own.Sources[i])), entered = SquareOf(MatchOf(column, _offsets[column]));
            (moves[count], moves[count + 1]) = (left, entered);
            count += 2 * (int)Count(left != entered);
        }

        moveCount = count;
        return (long)Vector128.Sum(sums);
    }
}
