using System.Diagnostics;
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
        (_target, _source, _radius, _width) = (target, source, patchSize / 2, width.For(patchSize * source.PixelBytes));
        _bits512 = new(target, source, patchSize);
        _bits256 = new(target, source, patchSize);
        _bits128 = new(target, source, patchSize);
        _scalar = new(target, source, patchSize);
    }

    /// <summary>Takes the patches' centres, which must lie inside their maps: only a debug build checks that.</summary>
    public int DangerousBetween(int targetX, int targetY, int sourceX, int sourceY)
    {
        Debug.Assert(_target.Size.Contains(targetX, targetY) && _source.Size.Contains(sourceX, sourceY));
        byte* target = _target.DangerousAt(targetX - _radius, targetY - _radius),
            source = _source.DangerousAt(sourceX - _radius, sourceY - _radius);
        return _width switch
        {
            VectorWidth.Bits512 => Between(in _bits512, target, source),
            VectorWidth.Bits256 => Between(in _bits256, target, source),
            VectorWidth.Bits128 => Between(in _bits128, target, source),
            _ => Between(in _scalar, target, source),
        };
    }

    [SkipLocalsInit]
    private static int Between<TLanes, TVector>(in DistanceKernel<TLanes, TVector> kernel, byte* target, byte* source)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        if (kernel.Rows != 5 || kernel.Vectors > 2)
        {
            return AtAnyShape(in kernel, target, source);
        }

        Unsafe.SkipInit(out InlineArray10<TVector> room);
        var held = (TVector*)Unsafe.AsPointer(ref room);
        if (kernel.Vectors == 1)
        {
            kernel.Hold<FiveByOne>(target, held);
            return kernel.To<FiveByOne>(held, source);
        }

        kernel.Hold<FiveByTwo>(target, held);
        return kernel.To<FiveByTwo>(held, source);
    }

    [SkipLocalsInit]
    private static int AtAnyShape<TLanes, TVector>(in DistanceKernel<TLanes, TVector> kernel, byte* target, byte* source)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector* held = stackalloc TVector[kernel.Rows * kernel.Vectors];
        kernel.Hold<AnyShape>(target, held);
        return kernel.To<AnyShape>(held, source);
    }
}
