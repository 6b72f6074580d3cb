using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.PatchSearch.Kernels;

namespace Likewise.Engine.PatchSearch;

/// <summary>The search's own patch distance, for a cost term that compares further maps, such as coarser levels.</summary>
public sealed unsafe class PatchDistance
{
    private readonly FeatureMap _target;
    private readonly FeatureMap _source;
    private readonly int _radius;
    private readonly VectorWidth _width;
    private readonly DistanceKernel<Lanes512, Vector512<byte>> _bits512;
    private readonly DistanceKernel<Lanes256, Vector256<byte>> _bits256;
    private readonly DistanceKernel<Lanes128, Vector128<byte>> _bits128;
    private readonly DistanceKernel<ScalarLanes, uint> _scalar;

    public PatchDistance(FeatureMap target, FeatureMap source, int patchSize, VectorWidth width)
    {
        FeatureMap.RequireComparable(target, source, patchSize);
        (_target, _source, _radius, _width) = (target, source, patchSize / 2, width);
        _bits512 = new(target, source, patchSize);
        _bits256 = new(target, source, patchSize);
        _bits128 = new(target, source, patchSize);
        _scalar = new(target, source, patchSize);
    }

    /// <summary>Takes the patches' centres, which must lie inside their maps: nothing checks that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DangerousBetween(int targetX, int targetY, int sourceX, int sourceY)
    {
        byte* target = _target.DangerousAt(targetX - _radius, targetY - _radius), source = _source.DangerousAt(sourceX - _radius, sourceY - _radius);
        return _width == VectorWidth.Bits256 ? _bits256.Between(target, source) : AtOtherWidths(target, source);
    }

    private int AtOtherWidths(byte* target, byte* source) => _width switch
    {
        VectorWidth.Bits512 => _bits512.Between(target, source),
        VectorWidth.Bits128 => _bits128.Between(target, source),
        _ => _scalar.Between(target, source),
    };
}
