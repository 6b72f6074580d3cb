using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// The tiles of a level in which every cell copies flat colour of the right kind, as do all the tiles around. Most of a picture
/// of text is such ground, and neither a search nor a vote could change what it shows.
/// </summary>
internal sealed unsafe class SettledGround(FeatureMap source, FeatureMap target, MatchField field)
{
    private const int TileShift = 2;
    private const int Tile = 1 << TileShift;

    /// <summary>The differences, in a style feature and in a guide, that count as none.</summary>
    private static readonly Vector128<byte> Slight = Vector128.Create(0x02020202u, 0x02020202, 0x02020202, 0x18181818).AsByte();

    // The tiles have a border of idle ones.
    private readonly int _stride = Tiles(field).Width;
    private readonly bool[] _isBusy = new bool[Tiles(field).Area];
    private readonly bool[] _isSettled = new bool[Tiles(field).Area];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSettled(int x, int y) => _isSettled[(((y >> TileShift) + 1) * _stride) + (x >> TileShift) + 1];

    /// <summary>Looks at the field's matches afresh.</summary>
    public void Update(Compute compute)
    {
        compute.ForEachRow(field.Columns * Tile, Tiles(field).Height - 2, row =>
        {
            for (int column = 0; column < _stride - 2; column++)
            {
                _isBusy[((row + 1) * _stride) + column + 1] = IsBusy(column * Tile, row * Tile);
            }
        });
        for (int at = _stride + 1; at < _isBusy.Length - _stride - 1; at++)
        {
            _isSettled[at] = !(AnyBusy(at - _stride) || AnyBusy(at) || AnyBusy(at + _stride));
        }

        bool AnyBusy(int at) => _isBusy[at - 1] | _isBusy[at] | _isBusy[at + 1];
    }

    private static Size Tiles(MatchField field) => new Size(field.Columns + (2 * Tile), field.Rows + (2 * Tile)).InSquares(Tile);

    // The next row and column are looked at too, so that no edge can run between two tiles.
    private bool IsBusy(int left, int top)
    {
        Vector128<byte> isStyle = Vector128.LessThan(Vector128<byte>.Indices, Vector128.Create((byte)KeyframeFeatures.StyleBytes));
        Vector128<byte> first = Copied(left, top), largest = default;
        for (int y = top; y <= Math.Min(top + Tile, field.Rows - 1); y++)
        {
            for (int x = left; x <= Math.Min(left + Tile, field.Columns - 1); x++)
            {
                Vector128<byte> copied = Copied(x, y);
                Vector128<byte> wanted = Vector128.ConditionalSelect(isStyle, first, Vector128.Load(target.DangerousAt(x, y)));
                largest = Vector128.Max(largest, Vector128.Max(copied, wanted) - Vector128.Min(copied, wanted));
            }
        }

        return Vector128.GreaterThanAny(largest, Slight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Copied(int x, int y)
    {
        Offset offset = field.Offsets[(y * field.Columns) + x];
        return Vector128.Load(source.DangerousAt(x + offset.X, y + offset.Y));
    }
}
