using System.Runtime.InteropServices;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.PatchSearch;

/// <summary>From a target patch's centre to the centre of its source patch.</summary>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Offset(short X, short Y);

/// <summary>
/// The source patch of every cell. Cell (column, row) is the target patch centred on pixel (column, row) times
/// <see cref="Step"/>. Every match lies inside the source.
/// </summary>
public sealed class MatchField
{
    /// <summary>The most cells across one patch: votes are summed in 16 bits.</summary>
    private const int MaxOverlap = 11;

    /// <summary>A field that matches each cell to the same place in the source, or the nearest one.</summary>
    public MatchField(Size target, Size source, int patchSize, int step = 1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Math.Max(target.LongSide, source.LongSide), FeatureMap.MaxSide);
        ArgumentOutOfRangeException.ThrowIfLessThan(step, MinStep(patchSize));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(step, MaxStep(patchSize));
        (Target, Source, PatchSize, Step) = (target, source, patchSize, step);
        (Columns, Rows) = (((target.Width - 1) / step) + 1, ((target.Height - 1) / step) + 1);
        Offsets = new Offset[Columns * Rows];
        Costs = new int[Columns * Rows];
        if (target.Width > source.Width || target.Height > source.Height)
        {
            Fill((x, y) => (x, y), Compute.Default with { Threads = 1 });
        }
    }

    public Size Target { get; }

    public Size Source { get; }

    public int PatchSize { get; }

    public int Step { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>Each cell's cost when it was last searched, without the uniformity penalty.</summary>
    public int[] Costs { get; }

    internal Offset[] Offsets { get; }

    /// <summary>The centre of a cell's source patch. A position outside the source is moved to its edge.</summary>
    public (int X, int Y) this[int column, int row]
    {
        get
        {
            Offset offset = Offsets[(row * Columns) + column];
            return ((column * Step) + offset.X, (row * Step) + offset.Y);
        }

        set => Offsets[(row * Columns) + column] = new(
            (short)(Within(value.X, Source.Width) - (column * Step)), (short)(Within(value.Y, Source.Height) - (row * Step)));
    }

    public static int MinStep(int patchSize) => (patchSize + MaxOverlap - 1) / MaxOverlap;

    /// <summary>The widest step at which patches still cover the last row and column.</summary>
    public static int MaxStep(int patchSize) => (patchSize / 2) + 1;

    /// <summary>The source pixel that the nearest cell copies to a target pixel.</summary>
    public (int X, int Y) SourceOf(int x, int y)
    {
        Offset offset = Offsets[(Nearest(y, Rows) * Columns) + Nearest(x, Columns)];
        return (Within(x + offset.X, Source.Width), Within(y + offset.Y, Source.Height));
    }

    /// <summary>The cost of the cell nearest to a target pixel.</summary>
    public int CostAt(int x, int y) => Costs[(Nearest(y, Rows) * Columns) + Nearest(x, Columns)];

    /// <summary>Sets every cell from its target pixel: a warm start.</summary>
    public void Fill(Func<int, int, (int X, int Y)> sourceOf, Compute compute) => compute.ForRows(Columns, Rows, (first, end) =>
    {
        for (int row = first; row < end; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                this[column, row] = sourceOf(column * Step, row * Step);
            }
        }
    });

    public void Randomize(ulong seed, Compute compute) => Fill(
        (x, y) =>
        {
            ulong bits = PositionHash.Of(seed, x, y);
            return (PositionHash.Below((uint)bits, Source.Width), PositionHash.Below((uint)(bits >> 32), Source.Height));
        },
        compute);

    /// <summary>Takes the matches of a field that is so many halvings coarser; with none, it may differ in step or patch size.</summary>
    public void Inherit(MatchField coarse, int halvings, Compute compute)
    {
        int[] coarseColumns = new int[Columns];
        for (int column = 0; column < Columns; column++)
        {
            coarseColumns[column] = coarse.Nearest((column * Step) >> halvings, coarse.Columns);
        }

        compute.ForRows(Columns, Rows, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                InheritRow(row, coarse.Offsets.AsSpan(coarse.Nearest((row * Step) >> halvings, coarse.Rows) * coarse.Columns), coarseColumns, halvings);
            }
        });
    }

    private static int Within(int value, int length) => (uint)value < (uint)length ? value : value < 0 ? 0 : length - 1;

    private int Nearest(int pixel, int cells) => Math.Min((pixel + (Step / 2)) / Step, cells - 1);

    private void InheritRow(int row, ReadOnlySpan<Offset> coarse, int[] coarseColumns, int halvings)
    {
        Span<Offset> offsets = Offsets.AsSpan(row * Columns, Columns);
        int step = Step, y = row * step, width = Source.Width, height = Source.Height;
        for (int column = 0, x = 0; column < offsets.Length; column++, x += step)
        {
            Offset offset = coarse[coarseColumns[column]];
            offsets[column] = new((short)(Within(x + (offset.X << halvings), width) - x), (short)(Within(y + (offset.Y << halvings), height) - y));
        }
    }
}
