using System.Runtime.Intrinsics;
using Likewise.Engine.Search.Kernels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

/// <summary>The search's own patch distance, for a cost term that compares further maps, such as coarser levels.</summary>
internal sealed unsafe class PatchDistance
{
    /// <summary>An estimate is this share of what its rows foretell, so that it seldom rules out a winner.</summary>
    private const float Caution = 0.8f;

    private readonly Kernels _whole, _sampled;
    private readonly float _gain;

    public PatchDistance(FeatureMap target, FeatureMap source, int patchSize, VectorWidth width)
    {
        FeatureMap.RequireComparable(target, source, patchSize);
        width = width.For(patchSize * source.PixelBytes);
        _whole = new(new(target, source, patchSize, first: 0, step: 1, patchSize), width);
        _sampled = new(new(target, source, patchSize, first: 1, step: 2, patchSize / 2), width);
        _gain = Caution * patchSize / (patchSize / 2);
    }

    /// <summary>Takes the patches' centres, which must lie inside their maps: only a debug build checks that.</summary>
    public int DangerousBetween(int targetX, int targetY, int sourceX, int sourceY)
    {
        uint cell = (uint)targetX, source = Candidates.Pack(sourceX, sourceY);
        int distance;
        Measure(new() { Cells = &cell, Sources = &source, Costs = &distance, Count = 1, Y = targetY });
        return distance;
    }

    /// <summary>Sets the candidates' costs to their distances.</summary>
    public void Measure(in Candidates candidates) => _whole.Measure(in candidates);

    /// <summary>Sets them to a low guess from every second row, which takes about half as long.</summary>
    public void Estimate(in Candidates candidates)
    {
        _sampled.Measure(in candidates);
        for (int* costs = candidates.Costs, end = costs + candidates.Count; costs < end; costs += Candidates.Group)
        {
            Vector128<int> sums = Vector128.Min(Vector128.Load(costs), Vector128.Create(1 << 28));
            FastMath.Truncate(Vector128.ConvertToSingle(sums) * _gain).Store(costs);
        }
    }

    private sealed class Kernels(PatchRows rows, VectorWidth width)
    {
        private readonly DistanceKernel<Lanes512, Vector512<byte>> _bits512 = width == VectorWidth.Bits512 ? new(rows) : default;
        private readonly DistanceKernel<Lanes256, Vector256<byte>> _bits256 = width == VectorWidth.Bits256 ? new(rows) : default;
        private readonly DistanceKernel<Lanes128, Vector128<byte>> _bits128 = width == VectorWidth.Bits128 ? new(rows) : default;
        private readonly DistanceKernel<ScalarLanes, uint> _scalar = width == VectorWidth.Scalar ? new(rows) : default;

        public void Measure(in Candidates candidates)
        {
            switch (width)
            {
                case VectorWidth.Bits512:
                    _bits512.Measure(in candidates);
                    break;
                case VectorWidth.Bits256:
                    _bits256.Measure(in candidates);
                    break;
                case VectorWidth.Bits128:
                    _bits128.Measure(in candidates);
                    break;
                default:
                    _scalar.Measure(in candidates);
                    break;
            }
        }
    }
}
