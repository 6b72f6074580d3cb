using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;

namespace Likewise.Engine.Text;

/// <summary>
/// The tiles of a finished level that show the style's plain ground, as do all the tiles around. The effect will not reach them on a
/// finer level either, so their matches need no more search.
/// </summary>
internal sealed class BareGround
{
    private const int Tile = 4;

    /// <summary>The bits of the colour channels in a pixel's first four features.</summary>
    private const uint Colors = 0xFF_FFFF;

    private readonly BitMask _reached;

    /// <param name="picture">A target level after its last vote.</param>
    /// <param name="ground">See <see cref="ColorOf"/>.</param>
    public BareGround(FeatureMap picture, uint ground)
    {
        var (columns, rows) = picture.Size.InSquares(Tile);
        var effect = new BitMask(columns, rows);
        for (int y = 0, words = picture.PixelBytes / sizeof(uint); y < picture.Size.Height; y++)
        {
            ReadOnlySpan<uint> row = MemoryMarshal.Cast<byte, uint>(picture.Row(y));
            for (int x = 0; x * words < row.Length; x++)
            {
                if ((row[x * words] & Colors) is var color && color != ground && IsNoticeable(color, ground))
                {
                    effect.Set(x / Tile, y / Tile);
                    x |= Tile - 1;
                }
            }
        }

        _reached = effect.Dilate(1);
    }

    /// <summary>The colour features of the pixels, far from the ink, at which a full-size source level shows its ground.</summary>
    public static uint ColorOf(FeatureMap source, int[] far) => Colors & ColorMath.Median(Array.ConvertAll(
        far, pixel => BitConverter.ToUInt32(source.Row(pixel / source.Size.Width)[(pixel % source.Size.Width * source.PixelBytes)..])));

    /// <summary>For each cell of the next finer level, 1 if the effect may reach it.</summary>
    public byte[] CellsToSearch(MatchField finer)
    {
        float tilesPerCell = finer.Step / TextPyramid.Pitch(1) / Tile;
        int[] tiles =
            [.. Enumerable.Range(0, finer.Columns).Select(column => Math.Min((int)(column * tilesPerCell), _reached.Size.Width - 1))];
        byte[] cells = new byte[finer.Columns * finer.Rows];
        for (int row = 0, cell = 0; row < finer.Rows; row++)
        {
            int tileRow = Math.Min((int)(row * tilesPerCell), _reached.Size.Height - 1);
            foreach (int tile in tiles)
            {
                cells[cell++] = (byte)(_reached[tile, tileRow] ? 1 : 0);
            }
        }

        return cells;
    }

    private static bool IsNoticeable(uint color, uint ground) => Matte.Contrast(PixelVector.Unpack(color), PixelVector.Unpack(ground)) > 1;
}
