using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>
/// Finds the tiles of a level in which every cell copies flat colour under the right guides, as do all the tiles around. Most of a
/// picture of text is such ground, and neither a search nor a vote could change what it shows.
/// </summary>
internal sealed unsafe class SettledCells
{
    /// <summary>A tile's side, in cells.</summary>
    private const int Tile = 4;

    /// <summary>The differences, in a style feature and in a guide, that count as none.</summary>
    private const byte SlightStyle = 2, SlightGuide = 24;

    private readonly Searcher _searcher;
    private readonly Vector128<byte> _isStyle, _slight;

    private SettledCells(Searcher searcher, int styleChannels)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(searcher.Source.PixelBytes, Vector128<byte>.Count);
        Vector128<byte> lanes = Vector128<byte>.Indices;
        (_searcher, _isStyle) = (searcher, Vector128.LessThan(lanes, Vector128.Create((byte)styleChannels)));
        _slight = Vector128.ConditionalSelect(_isStyle, Vector128.Create(SlightStyle), Vector128.Create(SlightGuide))
            | Vector128.GreaterThanOrEqual(lanes, Vector128.Create((byte)searcher.Source.PixelBytes));
    }

    /// <summary>Limits a search to the other cells, as its matches now stand.</summary>
    public static void LeaveOut(Searcher searcher, int styleChannels, Compute compute)
    {
        var (field, settled) = (searcher.Field, new SettledCells(searcher, styleChannels));
        var busy = Image.Uninitialized(new Size(field.Columns, field.Rows).InSquares(Tile), 1);
        compute.ForEachRow(Tile * Tile * busy.Width, busy.Height, row =>
        {
            for (int column = 0; column < busy.Width; column++)
            {
                busy[column, row] = settled.IsBusy(column * Tile, row * Tile) ? byte.MaxValue : byte.MinValue;
            }
        });

        Image reached = Morphology.Dilate(busy, 1);
        byte[] cells = searcher.ActiveCells ?? new byte[field.Offsets.Length];
        for (int row = 0; row < field.Rows; row++)
        {
            Span<byte> tiles = reached.Row(row / Tile), line = cells.AsSpan(row * field.Columns, field.Columns);
            for (int column = 0; column < line.Length; column++)
            {
                line[column] = tiles[column / Tile];
            }
        }

        searcher.LimitCells(cells);
    }

    // The next row and column are looked at too, so that no edge can run between two tiles.
    private bool IsBusy(int left, int top)
    {
        MatchField field = _searcher.Field;
        Vector128<byte> first = Copied(left, top);
        for (int row = top; row <= Math.Min(top + Tile, field.Rows - 1); row++)
        {
            Vector128<byte> largest = default;
            for (int column = left; column <= Math.Min(left + Tile, field.Columns - 1); column++)
            {
                Vector128<byte> copied = Copied(column, row);
                Vector128<byte> own = Vector128.Load(_searcher.Target.DangerousAt(column * field.Step, row * field.Step));
                Vector128<byte> wanted = Vector128.ConditionalSelect(_isStyle, first, own);
                largest = Vector128.Max(largest, Vector128.Max(copied, wanted) - Vector128.Min(copied, wanted));
            }

            if (Vector128.GreaterThanAny(largest, _slight))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Copied(int column, int row)
    {
        var (x, y) = _searcher.Field[column, row];
        return Vector128.Load(_searcher.Source.DangerousAt(x, y));
    }
}
