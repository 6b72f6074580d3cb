using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>
/// What is added to the patch distance. A vote is smoother than its patches, so on distance alone the flattest patches win,
/// and shade spreads over sunlit snow, or blur over leaves. A patch therefore pays for being flat, and where new texture is
/// called for it also pays for bringing none.
/// </summary>
internal struct AppearanceCost : ICellCost
{
    // What one pixel of a patch pays, in squared feature levels, for each unit that it lacks of an ample variance or error.
    private const float Flatness = 0.4f, Staleness = 7;
    private const int AmpleVariance = 600, AmpleError = 210;

    // The weights of the target's pixels are stored in a byte, divided by this.
    private const int NeedUnit = 2;

    // Beyond the border the last pixels repeat, and a patch that reaches there would paint streaks.
    private const int OverBorder = 400;

    // For each source pixel, its own cost above the low byte, and in that byte what its predicted error lacks.
    private readonly int[] _source;
    private readonly byte[] _need;
    private readonly int _sourceWidth, _targetWidth;
    private readonly SegmentRule? _segments;
    private int _targetX, _targetY, _heldNeed;

    /// <param name="field">The level's matches.</param>
    /// <param name="exemplar">Null while it is not compared.</param>
    /// <param name="need">See <see cref="Selection.Need"/>. Null for none.</param>
    /// <param name="segments">The segments, if any.</param>
    /// <param name="compute">Threads.</param>
    public AppearanceCost(
        MatchField field, MappedPicture<IPredictedError>? exemplar, FloatPlane? need, SegmentRule? segments, Compute compute)
    {
        (_sourceWidth, _targetWidth, _segments) = (field.Source.Width, field.Target.Width, segments);
        _source = SourceCosts(field, exemplar, compute);
        Image weights =
            need is null ? new(1, 1, 1) : Planes.Merge([need], compute, Staleness * field.PatchSize * field.PatchSize / NeedUnit);
        _need = Resampler.Nearest(weights, field.Target).Pixels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(int targetX, int targetY) =>
        (_targetX, _targetY, _heldNeed) = (targetX, targetY, NeedUnit * _need[(targetY * _targetWidth) + targetX]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Cost(int patchDistance, int sourceX, int sourceY)
    {
        int source = _source[(sourceY * _sourceWidth) + sourceX];
        return patchDistance + (source >> 8) + ((source & 255) * _heldNeed)
            + (_segments?.Penalty(_targetX, _targetY, sourceX, sourceY) ?? 0);
    }

    private static int[] SourceCosts(MatchField field, MappedPicture<IPredictedError>? exemplar, Compute compute)
    {
        var (width, height) = field.Source;
        int radius = field.PatchSize / 2, area = field.PatchSize * field.PatchSize;
        int[] costs = new int[width * height];
        compute.ForRows(width, height, (first, end) =>
        {
            int[] sums = new int[width], squares = new int[width];
            for (int y = first; y < end; y++)
            {
                Span<int> row = costs.AsSpan(y * width, width);
                row.Fill((area * (OverBorder + (int)(Flatness * AmpleVariance)) << 8) | AmpleError);
                if (y >= radius && y < height - radius && width > 2 * radius)
                {
                    row[radius..^radius].Clear();
                    if (exemplar is not null)
                    {
                        CostRow(exemplar.Packed, y, radius, sums, squares, row);
                    }
                }
            }
        });
        return costs;
    }

    // The variance is that of green, on every second row of the patch.
    private static void CostRow(Image exemplar, int y, int radius, Span<int> sums, Span<int> squares, Span<int> costs)
    {
        sums.Clear();
        squares.Clear();
        for (int row = y - radius; row <= y + radius; row += 2)
        {
            Span<byte> pixels = exemplar.Row(row);
            for (int x = 0; x < sums.Length; x++)
            {
                int green = pixels[(4 * x) + 1];
                sums[x] += green;
                squares[x] += green * green;
            }
        }

        int side = (2 * radius) + 1, sum = 0, square = 0;
        float share = 1f / (side * (radius + 1));
        Span<byte> centres = exemplar.Row(y);
        for (int x = 0; x < sums.Length; x++)
        {
            (sum, square) = (sum + sums[x], square + squares[x]);
            if (x >= side - 1)
            {
                int lack = Math.Max(0, AmpleVariance - (int)((square - (sum * share * sum)) * share));
                costs[x - radius] = ((int)(Flatness * side * side * lack) << 8) | Math.Max(0, AmpleError - centres[(4 * (x - radius)) + 3]);
                (sum, square) = (sum - sums[x - side + 1], square - squares[x - side + 1]);
            }
        }
    }
}
