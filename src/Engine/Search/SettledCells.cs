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
        var (field, source) = (_searcher.Field, _searcher.Source);
        nint stride = source.Stride, pixelBytes = source.PixelBytes, cellBytes = field.Step * pixelBytes;
        int columns = Math.Min(Tile + 1, field.Columns - left);
        var (firstX, firstY) = field[left, top];
        Vector128<byte> first = Vector128.Load(source.DangerousAt(firstX, firstY));
        for (int row = top; row <= Math.Min(top + Tile, field.Rows - 1); row++)
        {
            // The same place may lie outside the source. Only with a cell's offset added is it read.
            byte* own = _searcher.Target.DangerousAt(left * field.Step, row * field.Step);
            byte* same = source.DangerousAt(0, 0) + (row * field.Step * stride) + (left * cellBytes);
            Vector128<byte> largest = default;
            foreach (Offset offset in field.Offsets.AsSpan((row * field.Columns) + left, columns))
            {
                Vector128<byte> copied = Vector128.Load(same + (offset.Y * stride) + (offset.X * pixelBytes));
                Vector128<byte> wanted = Vector128.ConditionalSelect(_isStyle, first, Vector128.Load(own));
                largest = Vector128.Max(largest, Vector128.Max(copied, wanted) - Vector128.Min(copied, wanted));
                own += cellBytes;
                same += cellBytes;
            }

            if (Vector128.GreaterThanAny(largest, _slight))
            {
                return true;
            }
        }

        return false;
    }
}
