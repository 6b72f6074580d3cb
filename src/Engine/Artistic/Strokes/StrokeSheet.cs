using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>
/// Square tiles of the painting, each picked for one spot of the subject and turned so that its strokes run along the form there.
/// The sheet so holds the colours and directions that this photo needs, at any angle, and its size does not grow with the painting's.
/// </summary>
internal sealed class StrokeSheet
{
    public const int Tile = 64;

    private const int Cell = CellMeans.Cell;

    // The sheet has about as many pixels as are drawn, within these sides in tiles. A thumbnail needs still fewer.
    private const int FewestAcross = 6, MostAcross = 18;

    // A tile is compared with its spot at every second cell, up to so many from its middle.
    private const int Reach = 4;

    // What a tile without any strokes costs, as a squared difference of colour at each of those cells. Transparency costs more still.
    private const float FaintnessCost = 3000, TransparencyWeight = 16;

    private readonly Subject _subject;
    private readonly Image _painting, _halved, _colors;
    private readonly DirectionField _directions;
    private readonly Compute _compute;

    public StrokeSheet(Image painting, Subject subject, Compute compute)
    {
        (_painting, _subject, _compute) = (painting, subject, compute);
        _halved = BoxShrink.Into(Image.Uninitialized(painting.Size.Halved()), painting, 2, compute);
        _colors = CellMeans.Covering(painting, compute);
        _directions = new(Planes.Luminance(painting, compute), sigma: 3, compute);
        int[] contrasts = Array.ConvertAll(
            PositionHash.Picks((int)_colors.Size.Area, 512),
            cell => (int)(16 * _directions.Contrast(cell % _colors.Width, cell / _colors.Width)));
        UsualContrast = (Quantile.Of(contrasts, 0.4) + 1) / 16f;
    }

    /// <summary>The slope that most of the painting's strokes reach.</summary>
    public float UsualContrast { get; }

    public Image Cut(Quality quality, ulong seed)
    {
        List<int> cells = DrawnCells();
        int across = Math.Clamp((int)Math.Sqrt((double)cells.Count * Cell * Cell / (Tile * Tile)), FewestAcross, MostAcross);
        across = Math.Min(across, 1 + (2 * _subject.Underpainting.Size.LongSide / Tile));
        int tiles = across * across, trials = quality == Quality.Best ? 160 : 40;
        var sheet = Image.Uninitialized(across * Tile, across * Tile);
        _compute.For(tiles, tile =>
        {
            // One spot from each of so many equal runs of the cells.
            long spot = (((long)tile * cells.Count) + PositionHash.Pick(cells.Count, tile, seed)) / tiles;
            var (row, column) = Math.DivRem(cells[(int)spot], _subject.Cells.Width);

            // Half of the tiles for a face's features have a brush of half the size.
            bool isFine = _subject.Forms.Features[column, row] > 0.5f && tile % 2 == 0;
            Placement place = Choose(column, row, isFine ? 0.5f : 1, trials, PositionHash.Of(seed, tile, 1));
            if (isFine)
            {
                place = new(place.Center / 2, place.Step / 2);
            }

            Copy(isFine ? _halved : _painting, place, sheet, tile % across * Tile, tile / across * Tile);
        });
        return sheet;
    }

    /// <summary>The first cell is always among them, so that a photo without any forms has a sheet too.</summary>
    private List<int> DrawnCells()
    {
        float[] drawn = _subject.Forms.Drawn.Values;
        List<int> cells = [0];
        for (int i = 1; i < drawn.Length; i++)
        {
            if (drawn[i] > 0.5f)
            {
                cells.Add(i);
            }
        }

        return cells;
    }

    /// <summary>The product as complex numbers, which turns one by the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Times(Vector2 a, Vector2 b) => new((a.X * b.X) - (a.Y * b.Y), (a.X * b.Y) + (a.Y * b.X));

    /// <summary>The unit vector at half the angle from one doubled direction to another.</summary>
    private static Vector2 Turn(Vector2 from, Vector2 to)
    {
        Vector2 doubled = Times(to, new(from.X, -from.Y));
        Vector2 half = doubled + new Vector2(MathF.Sqrt(FastMath.SquaredLength(doubled)), 0);
        float length = MathF.Sqrt(FastMath.SquaredLength(half));
        return length > 1e-6f ? half / length : Vector2.UnitY;
    }

    private Placement Choose(int column, int row, float brush, int trials, ulong seed)
    {
        Vector2 wanted = _subject.Directions.At(column, row);
        var (best, least) = (default(Placement), float.MaxValue);
        int inset = Math.Min(Tile / 2, _painting.Size.ShortSide / 4);
        for (int trial = 0; trial < trials; trial++)
        {
            ulong bits = PositionHash.Of(seed, trial);
            int x = inset + PositionHash.Below((uint)bits, _painting.Width - (2 * inset));
            int y = inset + PositionHash.Below((uint)(bits >> 32), _painting.Height - (2 * inset));

            // A stroke runs along a form either way round.
            Vector2 turn = Turn(wanted, _directions.At(x / Cell, y / Cell)) * (trial % 2 == 0 ? 1 : -1);
            var placement = new Placement(new(x, y), turn / brush);
            float faintness = FastMath.Max(0, 1 - (_directions.Contrast(x / Cell, y / Cell) / UsualContrast));
            float cost = Mismatch(placement, column, row) + (FaintnessCost * faintness * faintness);
            if (cost < least)
            {
                (best, least) = (placement, cost);
            }
        }

        return best;
    }

    private float Mismatch(Placement placement, int column, int row)
    {
        Span<uint> paints = _colors.Words(), wanted = _subject.Cells.Words();
        Vector4 sum = default;
        for (int down = -Reach; down <= Reach; down += 2)
        {
            for (int across = -Reach; across <= Reach; across += 2)
            {
                Vector2 at = (placement.Center / Cell) + Times(placement.Step, new(across, down));
                uint paint = paints[IndexIn(_colors, FastMath.Truncate(at.X), FastMath.Truncate(at.Y))];
                Vector4 gap = PixelVector.Unpack(paint) - PixelVector.Unpack(wanted[IndexIn(_subject.Cells, column + across, row + down)]);
                sum += gap * gap;
            }
        }

        return (sum.X + sum.Y + sum.Z + (TransparencyWeight * sum.W)) / ((Reach + 1) * (Reach + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexIn(Image image, int x, int y) =>
        (FastMath.Clamp(y, image.Height - 1) * image.Width) + FastMath.Clamp(x, image.Width - 1);

    private static void Copy(Image painting, Placement placement, Image sheet, int left, int top)
    {
        Span<uint> paints = painting.Words();
        var (width, step) = (painting.Width, placement.Step);
        Vector128<float> lastX = Vector128.Create(width - 1.01f), lastY = Vector128.Create(painting.Height - 1.01f);
        Vector128<uint> fraction = Vector128.Create(0xFFu);
        for (int y = 0; y < Tile; y++)
        {
            Span<uint> row = sheet.Words(top + y).Slice(left, Tile);
            Vector2 a = placement.Center + Times(step, new(-Tile / 2, y - (Tile / 2)));
            for (int x = 0; x < row.Length; x += Vector128<uint>.Count)
            {
                Vector2 b = a + step, c = b + step, d = c + step;
                Vector128<int> u = Reflected(Vector128.Create(a.X, b.X, c.X, d.X), lastX);
                Vector128<int> v = Reflected(Vector128.Create(a.Y, b.Y, c.Y, d.Y), lastY), corners = ((v >> 8) * width) + (u >> 8);
                Vector128<uint> upper = Across(paints, corners, u.AsUInt32() & fraction);
                Vector128<uint> lower = Across(paints[width..], corners, u.AsUInt32() & fraction);
                Rgba.Mix(upper, lower, v.AsUInt32() & fraction).CopyTo(row[x..]);
                a = d + step;
            }
        }
    }

    /// <summary>Four pixels, each mixed with the one to its right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Across(Span<uint> paints, Vector128<int> at, Vector128<uint> shares)
    {
        Vector128<ulong> low = Vector128.Create(Pair(paints, at[0]), Pair(paints, at[1]));
        Vector128<ulong> high = Vector128.Create(Pair(paints, at[2]), Pair(paints, at[3]));
        return Rgba.Mix(Vector128.Narrow(low, high), Vector128.Narrow(low >> 32, high >> 32), shares);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pair(Span<uint> paints, int at) => MemoryMarshal.Read<ulong>(MemoryMarshal.AsBytes(paints.Slice(at, 2)));

    /// <summary>Places that are mirrored at the painting's edges, in 256ths of a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Reflected(Vector128<float> at, Vector128<float> last) =>
        Vector128.Max(Vector128<int>.Zero, FastMath.Truncate(256 * (last - Vector128.Abs(last - Vector128.Abs(at)))));

    /// <summary>Where a tile's middle lies in the painting, and how far one pixel to the right leads there.</summary>
    private readonly record struct Placement(Vector2 Center, Vector2 Step);
}
