using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>
/// Adds to a patch's distance how far its strokes turn from the form, and how much fainter or bolder they are than wanted.
/// It also keeps the patch on one tile, and off transparent paint.
/// </summary>
/// <param name="wanted">The subject's marks.</param>
/// <param name="offered">The sheet's.</param>
/// <param name="halvings">The level.</param>
/// <param name="patchSize">The side of a patch.</param>
/// <param name="weight">What a squared difference of marks costs for each pixel of the patch.</param>
internal readonly struct StrokeCost(Image wanted, Image offered, int halvings, int patchSize, float weight) : ICostTerm
{
    // A cell's marks are four bytes, in which a clear direction and the painting's usual boldness each count this much.
    // The third is the transparency of the sheet, and the most boldness that the subject bears.
    private const int Cosine = 0, Sine = 1, Transparency = 2, MostBoldness = 2, Boldness = 3, Whole = 60;

    // Smooth paint fits a smooth photo best, so without a price on it the strokes would fade away.
    private const int FaintnessWeight = 4, ExcessWeight = 4;

    // The shares of the boldness that are given up for detail, and for skin.
    private const float DetailRestraint = 0.4f, SkinRestraint = 0.8f;

    // On plain skin a stroke with a clear edge is easily taken for a scar or a wrinkle.
    private const float MostOnSkin = 0.55f, SkinDirectionRestraint = 0.4f;

    private const float FaintDirection = 0.05f;

    private const int OverEdge = 1 << 22, TransparencyShift = 16, WeightShift = 4;

    private readonly byte[] _wanted = wanted.Pixels, _offered = offered.Pixels;
    private readonly int _wantedWidth = wanted.Width, _offeredWidth = offered.Width, _toCell = int.Log2(CellMeans.Cell) - halvings;
    private readonly int _inTile = (StrokeSheet.Tile >> halvings) - 1, _radius = patchSize / 2;
    private readonly int _weight = (int)(weight * patchSize * patchSize * (1 << WeightShift));

    public static Image MarksOf(Subject subject, Compute compute) => Marks(subject.Cells.Size, compute, (x, y) =>
    {
        float detail = subject.Forms.Detail[x, y], skin = subject.Forms.Skin[x, y];
        float boldness = (1 - (DetailRestraint * detail)) * (1 - (SkinRestraint * skin)) * (1 - subject.Forms.Features[x, y]);

        // Even a faint form is drawn with clear strokes.
        Vector2 direction = subject.Directions.At(x, y);
        direction /= MathF.Sqrt(FastMath.SquaredLength(direction)) + FaintDirection;
        direction *= 1 - (SkinDirectionRestraint * skin);
        return new(direction, FastMath.Lerp(byte.MaxValue, MostOnSkin * Whole, skin * (1 - detail)), boldness);
    });

    public static Image MarksOf(Image sheet, DirectionField directions, float usualContrast, Compute compute)
    {
        // A patch reaches into the cells around its own.
        FloatPlane opacity = Blur.Box(Planes.Channel(CellMeans.Of(sheet, compute), 3, compute), 3, compute);
        return Marks(
            opacity.Size, compute, (x, y) => new(directions.At(x, y), 255 - opacity[x, y], directions.Contrast(x, y) / usualContrast));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY)
    {
        int here = 4 * (((targetY >> _toCell) * _wantedWidth) + (targetX >> _toCell));
        int there = 4 * (((sourceY >> _toCell) * _offeredWidth) + (sourceX >> _toCell));
        int cosine = _wanted[here + Cosine] - _offered[there + Cosine], sine = _wanted[here + Sine] - _offered[there + Sine];
        int faintness = _wanted[here + Boldness] - _offered[there + Boldness];
        int excess = _offered[there + Boldness] - _wanted[here + MostBoldness];

        // Signs stand in for branches, which would be unpredictable.
        faintness &= ~(faintness >> 31);
        excess &= ~(excess >> 31);
        int room = _inTile - (2 * _radius);
        int isOverEdge = ((room - ((sourceX - _radius) & _inTile)) | (room - ((sourceY - _radius) & _inTile))) >> 31;
        int unlikeness = (cosine * cosine) + (sine * sine) + (FaintnessWeight * faintness * faintness) + (ExcessWeight * excess * excess);
        return patchDistance + ((_weight * unlikeness) >> WeightShift) + (isOverEdge & OverEdge)
            + (_offered[there + Transparency] << TransparencyShift);
    }

    private static Image Marks(Size cells, Compute compute, Func<int, int, Vector4> marksAt)
    {
        var marks = Image.Uninitialized(cells);
        compute.ForEachRow(CellMeans.Cell * marks.Width, marks.Height, y =>
        {
            Span<uint> row = marks.Words(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = PixelVector.Pack((marksAt(x, y) * new Vector4(Whole, Whole, 1, Whole)) + new Vector4(128, 128, 0, 0));
            }
        });
        return marks;
    }
}
