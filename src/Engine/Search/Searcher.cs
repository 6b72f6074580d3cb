using System.Buffers;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>
/// Improves a field's matches. Rows are cut into fixed bands that run in phases, so that neighbouring bands never run
/// together, and source usage changes only between phases. The thread count therefore cannot change the result.
/// </summary>
internal sealed class Searcher
{
    private const int Phases = 8;
    private const int MinBandsPerPhase = 6;

    private readonly int _bandRows;
    private readonly int _bands;
    private long _activeCells;
    private double _usableShare = 1;
    private bool _usageIsStale = true;

    public Searcher(FeatureMap target, FeatureMap source, MatchField field)
    {
        FeatureMap.RequireComparable(target, source, field.PatchSize);
        target.Size.Require(field.Target);
        source.Size.Require(field.Source);
        (Target, Source, Field, Usage) = (target, source, field, new(field));
        _bandRows = Math.Clamp(field.Rows / (Phases * MinBandsPerPhase), 1, 8);
        _bands = (field.Rows + _bandRows - 1) / _bandRows;
        _activeCells = field.Offsets.Length;
        Unrest = new byte[RowSearch.UnrestStride(field.Columns) * (field.Rows + 2)];
    }

    public FeatureMap Target { get; }

    public FeatureMap Source { get; }

    public MatchField Field { get; }

    /// <summary>The mean cost after the last pass, or null when the field has changed since.</summary>
    public double? MeanCost { get; private set; }

    /// <summary>The share of the cells that are searched.</summary>
    public double ActiveShare => (double)_activeCells / Field.Offsets.Length;

    public SourceUsage Usage { get; }

    /// <summary>For each cell, how many more visits must try its neighbours' offsets. Spare cells lie all around.</summary>
    public byte[] Unrest { get; }

    /// <summary>For each cell, whether it is searched. Null for all.</summary>
    public byte[]? ActiveCells { get; private set; }

    /// <summary>For each source pixel, whether a match may be centred on it. Null for all.</summary>
    public byte[]? UsableCenters { get; private set; }

    /// <summary>Call this after changing the field or the guides by any other means than a search.</summary>
    public void Restart() => (MeanCost, _usageIsStale) = (null, true);

    /// <summary>Searches only the cells that are not zero here. Null searches all.</summary>
    public void LimitCells(byte[]? cells)
    {
        Restart();
        (ActiveCells, _activeCells) = (cells, Field.Offsets.Length - cells.AsSpan().Count((byte)0));
    }

    /// <summary>
    /// Uses only the source patches that lie wholly inside this one-channel mask, or are centred in it if it is too thin
    /// to hold any. Matches outside move to random places inside.
    /// </summary>
    public void LimitSource(Image mask, ulong seed, Compute compute)
    {
        mask.Size.Require(Field.Source);
        ArgumentOutOfRangeException.ThrowIfNotEqual(mask.Channels, 1);
        if (PixelMask.IsEmpty(mask))
        {
            throw new ArgumentException("The source mask is empty.", nameof(mask));
        }

        Restart();
        Image inner = Morphology.Erode(mask, Field.PatchSize / 2);
        byte[] usable = UsableCenters = (PixelMask.IsEmpty(inner) ? mask : inner).Pixels;
        int[] centers = [.. Enumerable.Range(0, usable.Length).Where(pixel => usable[pixel] != 0)];
        _usableShare = (double)centers.Length / usable.Length;
        Field.Fill(
            (x, y) =>
            {
                var match = Field[x / Field.Step, y / Field.Step];
                return usable[(match.Y * mask.Width) + match.X] == 0 ? Field.Pick(centers, seed, x, y) : match;
            },
            compute);
    }

    public void Search(SearchPass pass, IMatchCost cost, Compute compute)
    {
        bool countsUsage = pass.Uniformity > 0;
        if (countsUsage && _usageIsStale)
        {
            Usage.Recount(Field, ActiveCells);
        }

        if (MeanCost is null || pass.SettledBelow == 0)
        {
            Unsafe.InitBlockUnaligned(ref Unrest[0], SearchPlan.VisitsAfterChange, (uint)Unrest.Length);
        }

        _usageIsStale = !countsUsage;
        double evenCount = (double)_activeCells * (1 << (2 * Usage.Shift)) / (Field.Source.Area * _usableShare);
        var distance = new PatchDistance(Target, Source, Field.PatchSize, compute.VectorWidth);
        var plan = new SearchPlan(this, pass, cost, distance, MeanCost ?? EstimateMeanCost(cost, distance));
        Usage.Price(countsUsage ? pass.Uniformity : 0, evenCount, pass.UniformityLimit);

        // Below this size, handing bands to another thread takes longer than searching them.
        Compute threads = _activeCells < 600 ? compute with { Threads = 1 } : compute;
        int slots = (_bands + Phases - 1) / Phases, movesPerBand = 2 * _bandRows * Field.Columns;
        int[] moves = ArrayPool<int>.Shared.Rent(slots * movesPerBand), moveCounts = new int[slots];
        long totalCost = 0;
        for (int turn = 0; turn < Phases; turn++)
        {
            int phase = plan.IsBackward ? Phases - 1 - turn : turn, bands = (_bands - phase + Phases - 1) / Phases;
            threads.For(bands, slot =>
            {
                int first = (phase + (slot * Phases)) * _bandRows;
                (long bandCost, moveCounts[slot]) =
                    RowSearch.Run(plan, first, Math.Min(Field.Rows, first + _bandRows), moves.AsSpan(slot * movesPerBand, movesPerBand));
                Interlocked.Add(ref totalCost, bandCost);
            });
            for (int slot = 0; countsUsage && slot < bands; slot++)
            {
                Usage.Move(moves.AsSpan(slot * movesPerBand, moveCounts[slot]));
            }
        }

        ArrayPool<int>.Shared.Return(moves);
        MeanCost = (double)totalCost / Math.Max(1, _activeCells);
    }

    private unsafe double EstimateMeanCost(IMatchCost cost, PatchDistance distance)
    {
        const int Rows = 32, Columns = 32;
        uint* cells = stackalloc uint[2 * Columns], sources = stackalloc uint[2 * Columns];
        int* costs = stackalloc int[2 * Columns];
        long total = 0, count = 0;
        int down = Math.Max(1, Field.Rows / Rows), across = Math.Max(1, Field.Columns / Columns);
        for (int row = down / 2; row < Field.Rows; row += down)
        {
            var own = new Candidates { Cells = cells, Sources = sources, Costs = costs, Y = row * Field.Step };
            for (int column = PositionHash.Pick(across, row); column < Field.Columns; column += across)
            {
                if (ActiveCells?[(row * Field.Columns) + column] != 0)
                {
                    var (x, y) = Field[column, row];
                    cells[own.Count] = (uint)(column * Field.Step);
                    sources[own.Count++] = Candidates.Pack(x, y);
                }
            }

            cost.Price(ref own, distance);
            for (nint i = 0; i < own.Count; i++, count++)
            {
                total += costs[i];
            }
        }

        return (double)total / Math.Max(1, count);
    }
}
