using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Search.Kernels;

/// <summary>
/// Averages the overlapping patches on a band of rows (Wexler et al. 2007, with equal weights). Bytes are never widened:
/// one sum takes whole 16-bit lanes and wraps, another takes their high bytes, and the low bytes' sum is the difference.
/// </summary>
internal readonly unsafe struct VoteKernel(Voter voter, FeatureMap source, FeatureMap target, int first, int end) : IKernel
{
    public void Run<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        MatchField field = voter.Field;
        int margin = field.PatchSize / 2 * source.PixelBytes, rowBytes = field.Target.Width * source.PixelBytes;
        int sumBytes = rowBytes + (2 * margin) + VectorKernels.Slack;
        int topRow = voter.CellsOver(first, field.Rows).First, cells = (voter.CellsOver(end - 1, field.Rows).End - topRow) * field.Columns;
        var patchRow = new PatchRow<TVector>(field.PatchSize * source.PixelBytes);
        byte[] scratch = ArrayPool<byte>.Shared.Rent((cells * sizeof(int)) + (2 * sumBytes));
        fixed (byte* start = scratch, styleBytes = voter.StyleBytes)
        {
            int* patches = (int*)start;
            byte* whole = (byte*)(patches + cells), high = whole + sumBytes;
            Locate(field, topRow, new Span<int>(patches, cells));
            for (int y = first; y < end; y++)
            {
                var (firstRow, endRow) = voter.CellsOver(y, field.Rows);
                Debug.Assert(firstRow >= topRow && (endRow - topRow) * field.Columns <= cells);
                Unsafe.InitBlockUnaligned(whole, 0, (uint)(2 * sumBytes));

                // The row may lie below the source. Only with a patch's offset added is it read.
                byte* sourceRow = source.DangerousAt(0, 0) + ((nint)y * source.Stride);
                Gather<TLanes, TVector>(
                    in patchRow, sourceRow, patches + ((firstRow - topRow) * field.Columns), endRow - firstRow, whole, high);
                Divide<TLanes, TVector>(whole + margin, high + margin, voter.DivisorsFor(endRow - firstRow), rowBytes);
                Write<TLanes, TVector>(whole + margin, styleBytes, target.DangerousAt(0, y), rowBytes);
                target.ReplicateBorder(y);
            }
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }

    /// <summary>Adds one vector from each of the patches that lie above one another, for every so many columns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddCells<TLanes, TVector>(
        byte* from, int* cell, int* end, nint cellStep, nint columns, nint rows, in TVector mask, byte* sums, nint toHigh, nint sumStep)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector lanes = mask;
        for (; cell < end; cell += cellStep, sums += sumStep)
        {
            TVector whole = *(TVector*)(from + *cell), high = TLanes.ByteDown16(whole);
            for (nint below = (rows - 1) * columns; below > 0; below -= columns)
            {
                TVector bytes = *(TVector*)(from + cell[below]);
                whole = TLanes.Add16(whole, bytes);
                high = TLanes.Add16(high, TLanes.ByteDown16(bytes));
            }

            *(TVector*)sums = TLanes.Add16(TLanes.And(whole, lanes), *(TVector*)sums);
            *(TVector*)(sums + toHigh) = TLanes.Add16(TLanes.And(high, lanes), *(TVector*)(sums + toHigh));
        }
    }

    /// <summary>Turns the sums into means, which replace <paramref name="whole"/>.</summary>
    private static void Divide<TLanes, TVector>(byte* whole, byte* high, Voter.Divisors divisors, int bytes)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        fixed (ushort* roundings = divisors.Roundings, reciprocals = divisors.Reciprocals)
        {
            for (nint i = 0; i < bytes; i += sizeof(TVector))
            {
                TVector rounding = *(TVector*)((byte*)roundings + i), reciprocal = *(TVector*)((byte*)reciprocals + i);
                TVector highSum = *(TVector*)(high + i), lowSum = TLanes.Subtract16(*(TVector*)(whole + i), TLanes.ByteUp16(highSum));
                TVector lowMean = TLanes.MultiplyHigh16(TLanes.Add16(lowSum, rounding), reciprocal);
                TVector highMean = TLanes.MultiplyHigh16(TLanes.Add16(highSum, rounding), reciprocal);
                *(TVector*)(whole + i) = TLanes.Add16(lowMean, TLanes.ByteUp16(highMean));
            }
        }
    }

    /// <summary>Finds, for each cell, the bytes from the start of a source row to what its patch gives the same target row.</summary>
    private void Locate(MatchField field, int topRow, Span<int> patches)
    {
        int stride = source.Stride, pixelBytes = source.PixelBytes, step = field.Step, columns = field.Columns;
        for (int done = 0; done < patches.Length; done += columns)
        {
            ReadOnlySpan<Offset> offsets = field.Offsets.AsSpan((topRow * columns) + done, columns);
            Span<int> row = patches.Slice(done, columns);
            for (int column = 0, left = -(field.PatchSize / 2); column < offsets.Length; column++, left += step)
            {
                Debug.Assert(
                    source.Size.Contains((column * step) + offsets[column].X, ((topRow + (done / columns)) * step) + offsets[column].Y));
                row[column] = (offsets[column].Y * stride) + ((left + offsets[column].X) * pixelBytes);
            }
        }
    }

    private void Gather<TLanes, TVector>(in PatchRow<TVector> patchRow, byte* sourceRow, int* patches, int rows, byte* whole, byte* high)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        nint columns = voter.Field.Columns, cellBytes = voter.Field.Step * source.PixelBytes;

        // A load that partly overlaps a recent store stalls, so cells that share a vector of sums are visited in turns.
        nint turns = (sizeof(TVector) + cellBytes - 1) / cellBytes;
        for (int vector = 0; vector < patchRow.Vectors; vector++)
        {
            nint offset = patchRow.OffsetOf(vector);
            TVector mask = vector == patchRow.Vectors - 1 ? patchRow.LastMask : patchRow.FullMask;
            for (nint turn = 0; turn < turns; turn++)
            {
                nint at = offset + (turn * cellBytes);
                AddCells<TLanes, TVector>(sourceRow + offset, patches + turn, patches + columns,
                    turns, columns, rows, mask, whole + at, (nint)(high - whole), turns * cellBytes);
            }
        }
    }

    // Never past the row's end: the next row may be another thread's.
    private static void Write<TLanes, TVector>(byte* means, byte* styleBytes, byte* row, int rowBytes)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        // Reading a fresh page before writing it would fault it in twice.
        if (styleBytes == null)
        {
            Unsafe.CopyBlockUnaligned(row, means, (uint)rowBytes);
            return;
        }

        nint i = 0;
        for (; i + sizeof(TVector) <= rowBytes; i += sizeof(TVector))
        {
            *(TVector*)(row + i) = TLanes.Select(*(TVector*)(styleBytes + i), *(TVector*)(means + i), *(TVector*)(row + i));
        }

        for (; i < rowBytes; i += sizeof(ushort))
        {
            *(ushort*)(row + i) = (ushort)ScalarLanes.Select(*(ushort*)(styleBytes + i), *(ushort*)(means + i), *(ushort*)(row + i));
        }
    }
}
