using System.Runtime.CompilerServices;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>
/// The sum of squared differences between a target patch and a source patch. Each pair of channels is summed down five
/// rows in 16 bits and stops at 65535, which only a gross mismatch reaches.
/// </summary>
internal readonly unsafe struct DistanceKernel<TLanes, TVector>(FeatureMap target, FeatureMap source, int patchSize)
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int RowsPerSum = 5;

    private readonly PatchRow<TVector> _row = new(patchSize * source.PixelBytes);
    private readonly TVector _ones = PatchRow<TVector>.Filled(1);
    private readonly nint _targetStride = target.Stride;
    private readonly nint _sourceStride = source.Stride;
    private readonly int _rows = patchSize;
    private readonly int _foldBias = 0x8000 * (patchSize * source.PixelBytes / 2) * ((patchSize + RowsPerSum - 1) / RowsPerSum);

    public int Rows => _rows;

    public int Vectors => _row.Vectors;

    /// <summary>
    /// Copies the patch with this top left pixel to <see cref="Rows"/> times <see cref="Vectors"/> vectors, to be compared many
    /// times.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold<TShape>(byte* target, TVector* held)
        where TShape : struct, IPatchShape
    {
        if (typeof(TShape) == typeof(AnyShape))
        {
            HoldAnyShape(target, held);
            return;
        }

        nint stride = _targetStride;
        HoldColumn<TShape>(target, held, stride);
        if (typeof(TShape) == typeof(FiveByTwo) || typeof(TShape) == typeof(SevenByTwo))
        {
            HoldColumn<TShape>(target + _row.LastOffset, held + (typeof(TShape) == typeof(FiveByTwo) ? 5 : 7), stride);
        }
    }

    /// <summary>The distance from a held patch to the source patch with this top left pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int To<TShape>(TVector* held, byte* source)
        where TShape : struct, IPatchShape
    {
        if (typeof(TShape) == typeof(AnyShape))
        {
            return ToAnyShape(held, source);
        }

        nint stride = _sourceStride;
        if (typeof(TShape) == typeof(SevenByOne) || typeof(TShape) == typeof(SevenByTwo))
        {
            return _foldBias + TLanes.Sum32(typeof(TShape) == typeof(SevenByTwo)
                ? TLanes.Add32(SevenRows(held, source, stride, in _ones),
                    SevenRows(held + 7, source + _row.LastOffset, stride, in _row.LastWeights))
                : SevenRows(held, source, stride, in _row.LastWeights));
        }

        TVector first = Column<TShape>(held, source, stride);
        return _foldBias + TLanes.Sum32(typeof(TShape) == typeof(FiveByTwo)
            ? TLanes.Add32(
                TLanes.Fold16(first, _ones), TLanes.Fold16(Column<TShape>(held + 5, source + _row.LastOffset, stride), _row.LastWeights))
            : TLanes.Fold16(first, _row.LastWeights));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void HoldColumn<TShape>(byte* target, TVector* held, nint stride)
    {
        held[0] = TLanes.LoadSigned(target);
        held[1] = TLanes.LoadSigned(target + stride);
        held[2] = TLanes.LoadSigned(target + (2 * stride));
        if (typeof(TShape) != typeof(ThreeByOne))
        {
            held[3] = TLanes.LoadSigned(target + stride + (2 * stride));
            held[4] = TLanes.LoadSigned(target + (4 * stride));
        }

        if (typeof(TShape) == typeof(SevenByOne) || typeof(TShape) == typeof(SevenByTwo))
        {
            held[5] = TLanes.LoadSigned(target + (5 * stride));
            held[6] = TLanes.LoadSigned(target + (6 * stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Column<TShape>(TVector* held, byte* source, nint stride)
    {
        TVector sums = TLanes.PairCosts(source, held);
        sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(source + stride, held + 1));
        sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(source + (2 * stride), held + 2));
        if (typeof(TShape) != typeof(ThreeByOne))
        {
            sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(source + stride + (2 * stride), held + 3));
            sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(source + (4 * stride), held + 4));
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector SevenRows(TVector* held, byte* source, nint stride, in TVector weights) => TLanes.Add32(
        TLanes.Fold16(Column<FiveByOne>(held, source, stride), weights),
        TLanes.Fold16(
            TLanes.AddSaturate16(TLanes.PairCosts(source + (5 * stride), held + 5), TLanes.PairCosts(source + (6 * stride), held + 6)),
            weights));

    private void HoldAnyShape(byte* target, TVector* held)
    {
        for (int vector = 0; vector < _row.Vectors; vector++)
        {
            byte* from = target + _row.OffsetOf(vector);
            for (TVector* end = held + _rows; held < end; held++, from += _targetStride)
            {
                *held = TLanes.LoadSigned(from);
            }
        }
    }

    private int ToAnyShape(TVector* held, byte* source)
    {
        TVector total = default;
        nint stride = _sourceStride;
        for (int vector = 0; vector < _row.Vectors; vector++)
        {
            TVector weights = vector == _row.Vectors - 1 ? _row.LastWeights : _ones, rest = default;
            byte* from = source + _row.OffsetOf(vector);
            TVector* end = held + _rows;
            for (; held + RowsPerSum <= end; held += RowsPerSum, from += RowsPerSum * stride)
            {
                total = TLanes.Add32(total, TLanes.Fold16(Column<FiveByOne>(held, from, stride), weights));
            }

            if (held < end)
            {
                for (; held < end; held++, from += stride)
                {
                    rest = TLanes.AddSaturate16(rest, TLanes.PairCosts(from, held));
                }

                total = TLanes.Add32(total, TLanes.Fold16(rest, weights));
            }
        }

        // Only a gross mismatch of huge patches with many channels can pass the limit of a cost.
        return (int)Math.Min((uint)(TLanes.Sum32(total) + _foldBias), 1u << 30);
    }
}
