using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Artistic.Strokes;

/// <summary>
/// The structure tensor of each <see cref="CellMeans.Cell"/>: which way the lines there run. Angles are doubled, so that the two flanks
/// of a line agree.
/// </summary>
internal sealed class DirectionField
{
    private const int Cell = CellMeans.Cell;

    // A slope, in levels a pixel, that is as likely to be noise as form.
    private const float FaintSlope = 0.5f;

    private readonly FloatPlane _cosines, _sines, _totals;

    /// <param name="luminance">The picture.</param>
    /// <param name="sigma">The cells over which a direction is averaged.</param>
    /// <param name="compute">Threads.</param>
    public DirectionField(FloatPlane luminance, double sigma, Compute compute)
    {
        var (columns, rows) = luminance.Size.InSquares(Cell);
        FloatPlane cosines = new(columns, rows), sines = new(columns, rows), energy = Energy = new(columns, rows);
        compute.ForRows(Cell * luminance.Width, rows, (first, end) => SumRows(luminance, cosines, sines, energy, first, end));
        (_cosines, _sines, _totals) =
            (Blur.Gaussian(cosines, sigma, compute), Blur.Gaussian(sines, sigma, compute), Blur.Gaussian(energy, sigma, compute));
    }

    /// <summary>The mean squared slope in each cell.</summary>
    public FloatPlane Energy { get; }

    /// <summary>The slope's doubled angle, as a vector that is 1 long for a clear line and 0 for none.</summary>
    public Vector2 At(int column, int row) =>
        new Vector2(_cosines[column, row], _sines[column, row]) / (_totals[column, row] + (FaintSlope * FaintSlope));

    /// <summary>The usual slope around a cell.</summary>
    public float Contrast(int column, int row) => MathF.Sqrt(_totals[column, row]);

    private static void SumRows(FloatPlane luminance, FloatPlane cosines, FloatPlane sines, FloatPlane energy, int first, int end)
    {
        var sobel = new Sobel(luminance.Size);
        int width = luminance.Width, padded = energy.Width * Cell;
        float[] across = new float[width], down = new float[width], xx = new float[padded], yy = new float[padded], xy = new float[padded];
        for (int row = first; row < end; row++)
        {
            Array.Clear(xx);
            Array.Clear(yy);
            Array.Clear(xy);
            for (int y = row * Cell; y < Math.Min(luminance.Height, (row + 1) * Cell); y++)
            {
                sobel.Slopes<float>(luminance.Values, y, across, down);
                for (int x = 0; x < width; x += Vector<float>.Count)
                {
                    Vector<float> dx = Load(across, x), dy = Load(down, x);
                    Store(Load(xx, x) + (dx * dx), xx, x);
                    Store(Load(yy, x) + (dy * dy), yy, x);
                    Store(Load(xy, x) + (dx * dy), xy, x);
                }
            }

            Span<float> cosine = cosines.Row(row), sine = sines.Row(row), total = energy.Row(row);
            for (int column = 0; column < total.Length; column++)
            {
                float a = Mean(xx, column), b = Mean(yy, column);
                (cosine[column], sine[column], total[column]) = (a - b, 2 * Mean(xy, column), a + b);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Mean(float[] sums, int column) =>
        (sums[Cell * column] + sums[(Cell * column) + 1] + sums[(Cell * column) + 2] + sums[(Cell * column) + 3]) * (1f / (Cell * Cell));
}
