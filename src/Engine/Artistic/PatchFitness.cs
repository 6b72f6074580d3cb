using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Artistic;

/// <summary>A patch's body in the photo. Its boundary zone lies to its left and above it, over finished paint.</summary>
internal readonly record struct Patch(int Left, int Top, int Side)
{
    public int Overlap => Side / 2;
}

/// <summary>Eq 10 for one patch. A place is the corner of the boundary zone in the painting.</summary>
internal sealed unsafe class PatchFitness : IFitness
{
    private const int Cell = CellMeans.Cell;

    // Neighbouring rows say much the same, so every second one is compared.
    private const int RowStep = 2;

    private readonly PaintingProblem _problem;
    private readonly Image _tints;
    private readonly ReusePenalty _reuse;
    private readonly int _side, _overlap, _left, _above, _canvasX, _canvasY;
    private readonly uint _tint;
    private readonly uint[] _zoneSketch;

    /// <param name="problem">The pictures.</param>
    /// <param name="patch">The patch to fill.</param>
    /// <param name="tints">The mean tints of the painting's squares of the patch's side, by their corner.</param>
    /// <param name="reuse">The paint that was used lately.</param>
    public PatchFitness(PaintingProblem problem, Patch patch, Image tints, ReusePenalty reuse)
    {
        (_problem, _tints, _reuse, _side, _overlap) = (problem, tints, reuse, patch.Side, patch.Overlap);
        (_left, _above) = (patch.Left > 0 ? _overlap : 0, patch.Top > 0 ? _overlap : 0);
        (_canvasX, _canvasY) = (PaintingProblem.Margin + patch.Left, PaintingProblem.Margin + patch.Top);
        int cells = _side / Cell, span = (_side + _overlap) / Cell;
        for (int channel = 0; channel < 3; channel++)
        {
            int sum = 0;
            for (int y = 0; y < cells; y++)
            {
                for (int x = 0; x < cells; x++)
                {
                    sum += problem.PhotoFeatures.Tints[(_canvasX / Cell) + x, (_canvasY / Cell) + y, channel];
                }
            }

            _tint |= (uint)(sum / (cells * cells)) << (8 * channel);
        }

        _zoneSketch = new uint[span * span];
        for (int y = 0; y < span; y++)
        {
            Span<uint> row = _zoneSketch.AsSpan(y * span, y * Cell < _overlap ? span : _overlap / Cell);
            BoxShrink.Run(problem.Canvas, _canvasX - _overlap, _canvasY - _overlap + (y * Cell), Cell, row);
        }
    }

    /// <summary>Eq 10 on the sketches.</summary>
    public float Estimate(int x, int y, float bound)
    {
        PaintingProblem problem = _problem;
        int column = (int)((uint)(x + _overlap) / Cell), row = (int)((uint)(y + _overlap) / Cell);
        float cost = PlaceCost(column, row);
        if (cost >= bound)
        {
            return cost;
        }

        int side = _side / Cell, overlap = side / 2, span = side + overlap;
        Debug.Assert(problem.PaintingSketch.Size.Contains(column - overlap, row - overlap, span, span));
        Debug.Assert(problem.PhotoFeatures.Cells.Size.Contains(_canvasX / Cell, _canvasY / Cell, side, side));
        nint stride = problem.PaintingSketch.Width, photoStride = problem.PhotoFeatures.Cells.Width, from = (row * stride) + column;
        fixed (byte* painting = problem.PaintingFeatures.Cells.Pixels, photo = problem.PhotoFeatures.Cells.Pixels)
        {
            SquaredDifferences body = default;
            uint* subject = (uint*)photo + (_canvasY / Cell * photoStride) + (_canvasX / Cell);
            body.AddQuads((uint*)painting + from, stride, subject, photoStride, side, side, Vector256<uint>.AllBitsSet);
            cost += problem.FeatureDistance(body.PerChannel() * (1f / (side * side)));
        }

        if (cost >= bound)
        {
            return cost;
        }

        fixed (byte* painting = problem.PaintingSketch.Pixels)
        fixed (uint* canvas = _zoneSketch)
        {
            SquaredDifferences zone = default;
            Debug.Assert(_zoneSketch.Length == span * span);
            uint* corner = (uint*)painting + from;
            var inLeftZone = Vector256.LessThan(Vector256.Create(0u, 1, 2, 3, 0, 1, 2, 3), Vector256.Create((uint)overlap));
            zone.AddQuads(corner - (overlap * stride), stride, canvas + overlap, span, side, _above / Cell, Vector256<uint>.AllBitsSet);
            zone.AddQuads(corner - overlap, stride, canvas + (overlap * span), span, _left / Cell, side, inLeftZone);
            return cost + problem.BoundaryDistance(zone.Total() / (2 * side * overlap));
        }
    }

    public float Cost(int x, int y, float bound)
    {
        PaintingProblem problem = _problem;
        int side = _side, left = _left, above = _above, paintingWidth = problem.Painting.Width, canvasWidth = problem.Canvas.Width;
        float cost = PlaceCost((x + _overlap) / Cell, (y + _overlap) / Cell);
        Debug.Assert(problem.Painting.Size.Contains(x + _overlap - left, y + _overlap - above, left + side, above + side));
        Debug.Assert(problem.Canvas.Size.Contains(_canvasX - left, _canvasY - above, left + side, above + side));
        nint from = ((y + _overlap) * paintingWidth) + x + _overlap, to = (_canvasY * canvasWidth) + _canvasX;
        nint fromStride = RowStep * paintingWidth, toStride = RowStep * canvasWidth;
        fixed (byte* painting = problem.PaintingFeatures.Pixels.Pixels, photo = problem.PhotoFeatures.Pixels.Pixels)
        {
            SquaredDifferences body = default;
            body.AddBlock((uint*)painting + from, fromStride, (uint*)photo + to, toStride, side, side / RowStep);
            cost += problem.FeatureDistance(body.PerChannel() * ((float)RowStep / (side * side)));
        }

        if (cost >= bound || left + above == 0)
        {
            return cost;
        }

        fixed (byte* painting = problem.Painting.Pixels, canvas = problem.Canvas.Pixels)
        {
            SquaredDifferences zone = default;
            uint* a = (uint*)painting + from - left, b = (uint*)canvas + to - left;
            zone.AddBlock(a - (above * paintingWidth), fromStride, b - (above * canvasWidth), toStride, left + side, above / RowStep);
            zone.AddBlock(a, fromStride, b, toStride, left, side / RowStep);
            return cost + problem.BoundaryDistance(zone.Total() * RowStep / (((left + side) * above) + (left * side)));
        }
    }

    // The terms that need only the cell where the body begins.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PlaceCost(int column, int row) =>
        _problem.TintDistance(Unsafe.ReadUnaligned<uint>(ref _tints[column, row]), _tint)
        + _reuse.At(column + (_overlap / Cell), row + (_overlap / Cell));
}
