using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Search.Kernels;

/// <summary>
/// The sum of squared differences between a target patch and a source patch. Each pair of channels is summed down five
/// rows in 16 bits and stops at 65535, which only a gross mismatch reaches.
/// </summary>
internal readonly unsafe struct DistanceKernel<TLanes, TVector>(PatchRows rows)
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int RowsPerSum = 5;

    private readonly PatchRows _rows = rows;
    private readonly PatchRow<TVector> _row = new(rows.Bytes);
    private readonly TVector _ones = PatchRow<TVector>.Filled(1);
    private readonly int _foldBias = 0x8000 * (rows.Bytes / 2) * ((rows.Count + RowsPerSum - 1) / RowsPerSum);

    public void Measure(in Candidates candidates)
    {
        if (_row.Vectors == 1)
        {
            Measure<One>(in candidates);
        }
        else if (_row.Vectors == 2)
        {
            Measure<Two>(in candidates);
        }
        else
        {
            Measure<Any, Any>(in candidates);
        }
    }

    /// <summary>One vector from each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Column<TRows>(byte* one, nint oneStride, byte* other, nint otherStride, TVector weights)
    {
        TVector sums = TLanes.AddSaturate16(TLanes.PairCosts(other, one), TLanes.PairCosts(other + otherStride, one + oneStride));
        if (typeof(TRows) == typeof(Two))
        {
            return TLanes.Fold16(sums, weights);
        }

        sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(other + (2 * otherStride), one + (2 * oneStride)));
        if (typeof(TRows) == typeof(Three))
        {
            return TLanes.Fold16(sums, weights);
        }

        sums = TLanes.AddSaturate16(sums, TLanes.PairCosts(other + (4 * otherStride), one + (4 * oneStride)));
        one += oneStride;
        other += otherStride;
        sums = TLanes.Fold16(TLanes.AddSaturate16(sums, TLanes.PairCosts(other + (2 * otherStride), one + (2 * oneStride))), weights);
        if (typeof(TRows) == typeof(Five))
        {
            return sums;
        }

        one += 4 * oneStride;
        other += 4 * otherStride;
        return TLanes.Add32(sums, TLanes.Fold16(
            TLanes.AddSaturate16(TLanes.PairCosts(other, one), TLanes.PairCosts(other + otherStride, one + oneStride)), weights));
    }

    private void Measure<TVectors>(in Candidates candidates)
        where TVectors : struct, ICount
    {
        switch (_rows.Count)
        {
            case 2:
                Measure<Two, TVectors>(in candidates);
                break;
            case 3:
                Measure<Three, TVectors>(in candidates);
                break;
            case 5:
                Measure<Five, TVectors>(in candidates);
                break;
            case 7:
                Measure<Seven, TVectors>(in candidates);
                break;
            default:
                Measure<Any, Any>(in candidates);
                break;
        }
    }

    // No candidate waits for the one before it, so the processor fetches the patches of several at once.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Measure<TRows, TVectors>(in Candidates candidates)
        where TRows : struct, ICount
        where TVectors : struct, ICount
    {
        byte* targetRow = _rows.TargetCorner + (candidates.Y * _rows.TargetStride), corner = _rows.SourceCorner;
        nint oneStride = _rows.TargetStride * _rows.Step, otherStride = _rows.SourceStride * _rows.Step, last = _row.LastOffset;
        nint sourceStride = _rows.SourceStride, pixelBytes = _rows.PixelBytes;
        int bias = _foldBias;
        TVector ones = _ones, lastWeights = _row.LastWeights;
        uint* cells = candidates.Cells, sources = candidates.Sources;
        int* costs = candidates.Costs;
        for (nint i = 0, count = candidates.Count; i < count; i++)
        {
            ushort* at = (ushort*)(sources + i);
            Debug.Assert(_rows.Target.Size.Contains((ushort)cells[i], candidates.Y) && _rows.Source.Size.Contains(at[0], at[1]));
            byte* one = targetRow + (*(ushort*)(cells + i) * pixelBytes), other = corner + (at[1] * sourceStride) + (at[0] * pixelBytes);
            if (typeof(TVectors) == typeof(One))
            {
                costs[i] = bias + TLanes.Sum32(Column<TRows>(one, oneStride, other, otherStride, lastWeights));
            }
            else if (typeof(TVectors) == typeof(Two))
            {
                costs[i] = bias + TLanes.Sum32(TLanes.Add32(
                    Column<TRows>(one, oneStride, other, otherStride, ones),
                    Column<TRows>(one + last, oneStride, other + last, otherStride, lastWeights)));
            }
            else
            {
                costs[i] = AtAnyShape(one, oneStride, other, otherStride);
            }
        }
    }

    private int AtAnyShape(byte* targetPatch, nint oneStride, byte* sourcePatch, nint otherStride)
    {
        TVector total = default;
        for (int vector = 0; vector < _row.Vectors; vector++)
        {
            TVector weights = vector == _row.Vectors - 1 ? _row.LastWeights : _ones, rest = default;
            byte* one = targetPatch + _row.OffsetOf(vector), other = sourcePatch + _row.OffsetOf(vector);
            int left = _rows.Count;
            for (; left >= RowsPerSum; left -= RowsPerSum, one += RowsPerSum * oneStride, other += RowsPerSum * otherStride)
            {
                total = TLanes.Add32(total, Column<Five>(one, oneStride, other, otherStride, weights));
            }

            if (left > 0)
            {
                for (; left > 0; left--, one += oneStride, other += otherStride)
                {
                    rest = TLanes.AddSaturate16(rest, TLanes.PairCosts(other, one));
                }

                total = TLanes.Add32(total, TLanes.Fold16(rest, weights));
            }
        }

        // Only a gross mismatch of huge patches with many channels can pass the limit of a cost.
        return (int)Math.Min((uint)(TLanes.Sum32(total) + _foldBias), 1u << 30);
    }
}
