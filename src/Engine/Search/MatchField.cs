using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>From a target patch's centre to the centre of its source patch.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Offset(short X, short Y);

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
        (Columns, Rows) = target.InSquares(step);
        Offsets = LargeArray.Zeroed<Offset>(Columns * Rows);
        Costs = LargeArray.Zeroed<int>(Columns * Rows);
        if (target.Width > source.Width || target.Height > source.Height)
        {
            for (int y = 0, cell = 0; y < target.Height; y += step)
            {
                short up = (short)Math.Min(0, source.Height - 1 - y);
                for (int x = 0; x < target.Width; x += step)
                {
                    Offsets[cell++] = new((short)Math.Min(0, source.Width - 1 - x), up);
                }
            }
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
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Offset offset = Offsets[(row * Columns) + column];
            return ((column * Step) + offset.X, (row * Step) + offset.Y);
        }

        set => Offsets[(row * Columns) + column] = new(
            (short)(FastMath.Clamp(value.X, Source.Width - 1) - (column * Step)),
            (short)(FastMath.Clamp(value.Y, Source.Height - 1) - (row * Step)));
    }

    public static int MinStep(int patchSize) => (patchSize + MaxOverlap - 1) / MaxOverlap;

    /// <summary>The widest step at which patches still cover the last row and column.</summary>
    public static int MaxStep(int patchSize) => (patchSize / 2) + 1;

    /// <summary>The source pixel that the nearest cell copies to a target pixel.</summary>
    public (int X, int Y) SourceOf(int x, int y)
    {
        Offset offset = Offsets[(Nearest(y, Rows) * Columns) + Nearest(x, Columns)];
        return (FastMath.Clamp(x + offset.X, Source.Width - 1), FastMath.Clamp(y + offset.Y, Source.Height - 1));
    }

    /// <summary>Sets every cell from its target pixel: a warm start.</summary>
    public void Fill(Func<int, int, (int X, int Y)> sourceOf, Compute compute) => compute.ForEachRow(Columns, Rows, row =>
    {
        for (int column = 0; column < Columns; column++)
        {
            this[column, row] = sourceOf(column * Step, row * Step);
        }
    });

    public void Randomize(ulong seed, Compute compute) => Fill(
        (x, y) =>
        {
            ulong bits = PositionHash.Of(seed, x, y);
            var (across, down) = (RangeAcross(x), RangeDown(y));
            return (across.First + PositionHash.Below((uint)bits, across.Last - across.First + 1),
                down.First + PositionHash.Below((uint)(bits >> 32), down.Last - down.First + 1));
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

        compute.ForEachRow(Columns, Rows, row =>
            InheritRow(row, coarse.Offsets.AsSpan(coarse.Nearest((row * Step) >> halvings, coarse.Rows) * coarse.Columns),
                coarseColumns, halvings));
    }

    /// <summary>
    /// Takes the matches of a field that is coarser by any ratio. Offsets are scaled rather than places, so that a piece that was
    /// copied whole stays whole.
    /// </summary>
    public void InheritScaled(MatchField coarse, float across, float down, Compute compute)
    {
        int[] columns = new int[Columns];
        for (int column = 0; column < Columns; column++)
        {
            columns[column] = coarse.Nearest(FastMath.Truncate(((column * Step) + 0.5f) / across), coarse.Columns);
        }

        compute.ForEachRow(Columns, Rows, row =>
        {
            int step = Step, y = row * step, lastX = Source.Width - 1, lastY = Source.Height - 1;
            int coarseRow = coarse.Nearest(FastMath.Truncate((y + 0.5f) / down), coarse.Rows);
            ReadOnlySpan<Offset> from = coarse.Offsets.AsSpan(coarseRow * coarse.Columns);
            Span<Offset> to = Offsets.AsSpan(row * Columns, Columns);
            for (int column = 0, x = 0; column < to.Length; column++, x += step)
            {
                Offset offset = from[columns[column]];
                to[column] = new(
                    (short)(FastMath.Clamp(x + FastMath.Round(offset.X * across), lastX) - x),
                    (short)(FastMath.Clamp(y + FastMath.Round(offset.Y * down), lastY) - y));
            }
        });
    }

    /// <summary>
    /// The source columns that the search may centre a target column's patch on. A patch hangs over the source's edge
    /// no further than over the target's, or the replicated border would be painted as streaks.
    /// </summary>
    internal (int First, int Last) RangeAcross(int x) => Range(x, Target.Width, Source.Width);

    /// <summary>As <see cref="RangeAcross"/>, for rows.</summary>
    internal (int First, int Last) RangeDown(int y) => Range(y, Target.Height, Source.Height);

    /// <summary>How far a patch's centre keeps from the edges of a source of this length.</summary>
    internal int Margin(int sourceLength) => Math.Min(PatchSize / 2, (sourceLength - 1) / 2);

    /// <summary>One of the listed source pixels, drawn at random for a target pixel.</summary>
    internal (int X, int Y) Pick(IReadOnlyList<int> pixels, ulong seed, int x, int y)
    {
        int pixel = pixels[PositionHash.Below((uint)PositionHash.Of(seed, x, y), pixels.Count)];
        return (pixel % Source.Width, pixel / Source.Width);
    }

    private (int First, int Last) Range(int at, int targetLength, int sourceLength) =>
        (Math.Min(Margin(sourceLength), at), sourceLength - 1 - Math.Min(Margin(sourceLength), targetLength - 1 - at));

    private int Nearest(int pixel, int cells) => Math.Min((pixel + (Step / 2)) / Step, cells - 1);

    private void InheritRow(int row, ReadOnlySpan<Offset> coarse, int[] coarseColumns, int halvings)
    {
        Span<Offset> offsets = Offsets.AsSpan(row * Columns, Columns);
        int step = Step, y = row * step;
        var (top, bottom) = RangeDown(y);
        var (left, right) = (Margin(Source.Width), Source.Width - 1 - Margin(Source.Width));
        for (int column = 0, x = 0; column < offsets.Length; column++, x += step)
        {
            Offset offset = coarse[coarseColumns[column]];
            int sourceX = x + (offset.X << halvings), sourceY = y + (offset.Y << halvings);
            if (sourceX < left || sourceX > right || sourceY < top || sourceY > bottom)
            {
                var (first, last) = RangeAcross(x);
                (sourceX, sourceY) = (Math.Clamp(sourceX, first, last), Math.Clamp(sourceY, top, bottom));
            }

            offsets[column] = new((short)(sourceX - x), (short)(sourceY - y));
        }
    }
}
