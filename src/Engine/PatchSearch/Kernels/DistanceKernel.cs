using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>The sum of squared differences between a target patch and a source patch.</summary>
internal readonly unsafe struct DistanceKernel<TLanes, TVector>(FeatureMap target, FeatureMap source, int patchSize)
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private readonly PatchRow<TVector> _row = new(patchSize * source.PixelBytes);
    private readonly nint _targetStride = target.Stride;
    private readonly nint _sourceStride = source.Stride;
    private readonly int _rows = patchSize;

    /// <summary>Takes the top left pixel of each patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Between(byte* targetCorner, byte* sourceCorner)
    {
        nint last = _row.LastOffset;
        TVector sums = TLanes.And(AddColumn(default, targetCorner + last, sourceCorner + last), _row.LastMask);
        for (nint offset = 0; offset < last; offset += sizeof(TVector))
        {
            sums = AddColumn(sums, targetCorner + offset, sourceCorner + offset);
        }

        return TLanes.Sum32(sums);
    }

    // Patches have an odd number of rows, three at the least.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector AddColumn(TVector sums, byte* t, byte* s)
    {
        nint targetStride = _targetStride, sourceStride = _sourceStride;
        sums = TLanes.AddSquaredDifferences(sums, TLanes.Load(t), TLanes.Load(s));
        int rowsLeft = _rows - 1;
        do
        {
            sums = TLanes.AddSquaredDifferences(sums, TLanes.Load(t + targetStride), TLanes.Load(s + sourceStride));
            t += 2 * targetStride;
            s += 2 * sourceStride;
            sums = TLanes.AddSquaredDifferences(sums, TLanes.Load(t), TLanes.Load(s));
        }
        while ((rowsLeft -= 2) > 0);
        return sums;
    }
}
