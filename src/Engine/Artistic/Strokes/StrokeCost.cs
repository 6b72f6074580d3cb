using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
internal sealed unsafe class StrokeCost(Image wanted, Image offered, int halvings, int patchSize, float weight) : IMatchCost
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

    private readonly int _toCell = int.Log2(CellMeans.Cell) - halvings;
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

    [SkipLocalsInit]
    public void Price(ref Candidates candidates, PatchDistance distance)
    {
        // Many lose by their marks alone, and are spared the distance.
        PriceMarks(candidates);
        if (candidates.Limits is not null)
        {
            candidates.KeepCheap();
        }

        int* costs = candidates.Costs, distances = stackalloc int[Candidates.Most];
        distance.Measure(candidates with { Costs = distances });
        for (nint i = 0; i < candidates.Count; i += Candidates.Group)
        {
            (Vector128.Load(costs + i) + Vector128.Load(distances + i)).Store(costs + i);
        }
    }

    private void PriceMarks(Candidates candidates)
    {
        Span<uint> wantedRow = wanted.Words(candidates.Y >> _toCell), offeredCells = offered.Words();
        int toCell = _toCell, offeredWidth = offered.Width;
        Vector128<int> radius = Vector128.Create(_radius), inTile = Vector128.Create(_inTile), room = inTile - radius - radius;
        Vector128<int> low = Vector128.Create(0xFFFF), zero = default;
        for (nint i = 0; i < candidates.Count; i += Candidates.Group)
        {
            Vector128<int> sources = Vector128.Load((int*)candidates.Sources + i), x = sources & low, y = sources >>> 16;
            Vector128<int> here = Gather(wantedRow, (Vector128.Load((int*)candidates.Cells + i) & low) >> toCell);
            Vector128<int> there = Gather(offeredCells, ((y >> toCell) * offeredWidth) + (x >> toCell));
            Vector128<int> cosine = Mark(here, Cosine) - Mark(there, Cosine), sine = Mark(here, Sine) - Mark(there, Sine);
            Vector128<int> faintness = Vector128.Max(zero, Mark(here, Boldness) - Mark(there, Boldness));
            Vector128<int> excess = Vector128.Max(zero, Mark(there, Boldness) - Mark(here, MostBoldness));
            Vector128<int> isOverEdge = Vector128.GreaterThan(Vector128.Max((x - radius) & inTile, (y - radius) & inTile), room);
            Vector128<int> unlikeness =
                (cosine * cosine) + (sine * sine) + (FaintnessWeight * faintness * faintness) + (ExcessWeight * excess * excess);
            (((_weight * unlikeness) >> WeightShift) + (isOverEdge & Vector128.Create(OverEdge))
                + (Mark(there, Transparency) << TransparencyShift)).Store(candidates.Costs + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Gather(Span<uint> cells, Vector128<int> places)
    {
        // The lanes past the last candidate may hold anything.
        Vector128<int> inside = Vector128.Min(places.AsUInt32(), Vector128.Create((uint)cells.Length - 1)).AsInt32();
        return Vector128.Create(cells[inside[0]], cells[inside[1]], cells[inside[2]], cells[inside[3]]).AsInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Mark(Vector128<int> marks, int which) => (marks >>> (8 * which)) & Vector128.Create(0xFF);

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
