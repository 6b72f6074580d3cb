using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.Pixels.PixelLanes;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>
/// What is added to the patch distance. A vote is smoother than its patches, so on distance alone the flattest patches win,
/// and shade spreads over sunlit snow, or blur over leaves. A patch therefore pays for being flat, and where new texture is
/// called for it also pays for bringing none.
/// </summary>
internal sealed unsafe class AppearanceCost : IMatchCost
{
    // What one pixel of a patch pays, in squared feature levels, for each unit that it lacks of an ample variance or error.
    private const float Flatness = 0.4f, Staleness = 7;
    private const int AmpleVariance = 600, AmpleError = 160;

    // The weights of the target's pixels are stored in a byte, divided by this.
    private const int NeedUnit = 2;

    // Beyond the border the last pixels repeat, and a patch that reaches there would paint streaks.
    private const int OverBorder = 400;

    // For each source pixel, its own cost above the low byte, and in that byte what its predicted error lacks.
    private readonly int[] _source;
    private readonly byte[] _need;
    private readonly int _sourceWidth, _targetWidth;
    private readonly SegmentRule? _segments;

    /// <param name="field">The level's matches.</param>
    /// <param name="exemplar">The style, with its predicted error.</param>
    /// <param name="need">See <see cref="Selection.Need"/>. Null for none.</param>
    /// <param name="segments">The segments, if any.</param>
    /// <param name="compute">Threads.</param>
    public AppearanceCost(
        MatchField field, MappedPicture<IPredictedError> exemplar, FloatPlane? need, SegmentRule? segments, Compute compute)
    {
        (_sourceWidth, _targetWidth, _segments) = (field.Source.Width, field.Target.Width, segments);
        _source = SourceCosts(field, exemplar, compute);
        Image weights =
            need is null ? new(1, 1, 1) : Planes.Merge([need], compute, Staleness * field.PatchSize * field.PatchSize / NeedUnit);
        _need = Resampler.Nearest(weights, field.Target).Pixels;
    }

    public void Price(ref Candidates candidates, PatchDistance distance)
    {
        if (candidates.Limits != null)
        {
            distance.Estimate(in candidates);
            AddOwnCosts(candidates);
            candidates.KeepCheap();
        }

        distance.Measure(in candidates);
        AddOwnCosts(candidates);
    }

    private static int[] SourceCosts(MatchField field, MappedPicture<IPredictedError> exemplar, Compute compute)
    {
        var (width, height) = field.Source;
        int radius = field.PatchSize / 2, area = field.PatchSize * field.PatchSize;
        int[] costs = LargeArray.Uninitialized<int>(width * height);
        compute.ForRows(width, height, (first, end) =>
        {
            uint[] sums = new uint[width], squares = new uint[width];
            for (int y = first; y < end; y++)
            {
                Span<int> row = costs.AsSpan(y * width, width);
                row.Fill((area * (OverBorder + (int)(Flatness * AmpleVariance)) << 8) | AmpleError);
                if (y >= radius && y < height - radius && width > 2 * radius)
                {
                    row[radius..^radius].Clear();
                    CostRow(exemplar.Packed, y, radius, sums, squares, row);
                }
            }
        });
        return costs;
    }

    // The variance is that of green, on every second row of the patch.
    private static void CostRow(Image exemplar, int y, int radius, Span<uint> sums, Span<uint> squares, Span<int> costs)
    {
        int side = (2 * radius) + 1;
        for (int x = 0; x < sums.Length; x += Vector<int>.Count)
        {
            Vector<int> sum = default, square = default;
            for (int row = y - radius; row <= y + radius; row += 2)
            {
                Vector<int> green = (Load(exemplar.Words(row), x) >>> 8) & new Vector<int>(0xFF);
                (sum, square) = (sum + green, square + (green * green));
            }

            Store(sum, sums, x);
            Store(square, squares, x);
        }

        float share = 1f / (side * (radius + 1));
        Span<uint> centers = exemplar.Words(y)[radius..], inner = MemoryMarshal.Cast<int, uint>(costs[radius..^radius]);
        for (int x = 0; x < inner.Length; x += Vector<int>.Count)
        {
            Vector<int> sum = default, square = default;
            for (int column = x; column < x + side; column++)
            {
                (sum, square) = (sum + Load(sums, column), square + Load(squares, column));
            }

            Vector<float> total = Vector.ConvertToSingle(sum);
            Vector<int> variance = FastMath.Truncate((Vector.ConvertToSingle(square) - (total * share * total)) * share);
            Vector<float> lack = Vector.ConvertToSingle(Vector.Max(new Vector<int>(AmpleVariance) - variance, default));
            Store(
                (FastMath.Truncate(Flatness * side * side * lack) << 8)
                    | Vector.Max(new Vector<int>(AmpleError) - (Load(centers, x) >>> 24), default),
                inner, x);
        }
    }

    private void AddOwnCosts(Candidates list)
    {
        fixed (byte* need = _need.AsSpan(list.Y * _targetWidth, _targetWidth))
        fixed (int* sources = _source)
        {
            ushort* cell = (ushort*)list.Cells, at = (ushort*)list.Sources;
            int* costs = list.Costs;
            for (nint i = 0, count = list.Count, width = _sourceWidth; i < count; i++)
            {
                Debug.Assert(cell[2 * i] < _targetWidth && at[2 * i] < width && at[(2 * i) + 1] * width < _source.Length);
                int source = sources[(at[(2 * i) + 1] * width) + at[2 * i]];
                costs[i] += (source >> 8) + ((byte)source * need[cell[2 * i]] * NeedUnit);
            }
        }

        if (_segments is not null)
        {
            for (nint i = 0; i < list.Count; i++)
            {
                list.Costs[i] += _segments.Penalty((ushort)list.Cells[i], list.Y, (ushort)list.Sources[i], (int)(list.Sources[i] >> 16));
            }
        }
    }
}
