using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>The vote in which each pixel weighs the patches over it by Eq 3, so that the inner ones lead.</summary>
internal static unsafe class WeightedVote
{
    private const uint WholeRow = (1 << PatchSize) - 1, WholePatch = (1 << PatchArea) - 1;

    /// <summary>Rebuilds the target at all keyframes at once. A cell that is not searched takes its own match.</summary>
    public static void Run(Searcher level, WeightMap weights, Compute compute) =>
        compute.ForEachRow(4 * level.Field.Columns, level.Field.Rows, y =>
        {
            PaintRow(level, weights, y);
            level.Target.ReplicateBorder(y);
        });

    /// <summary>
    /// Lists the offsets that the patches over a pixel have, each once and with the sum of their weights. Returns how many there are, of
    /// at most <see cref="PatchArea"/>. Beyond the frame its cells repeat.
    /// </summary>
    [SkipLocalsInit]
    public static int Collect(MatchField field, WeightMap weights, int x, int y, Span<Offset> offsets, Span<int> votes)
    {
        int lanes = Vector256<int>.Count;
        if (field.Target.Contains(x - Radius, y - Radius, lanes, PatchSize))
        {
            fixed (Offset* corner = &field.Offsets[((y - Radius) * field.Columns) + x - Radius])
            {
                return Tally(corner, field.Columns, weights.Of(x, y), offsets, votes);
            }
        }

        Offset* copy = stackalloc Offset[PatchSize * Vector256<int>.Count];
        for (int row = 0; row < PatchSize; row++)
        {
            int start = FastMath.Clamp(y + row - Radius, field.Rows - 1) * field.Columns;
            for (int column = 0; column < PatchSize; column++)
            {
                copy[(row * lanes) + column] = field.Offsets[start + FastMath.Clamp(x + column - Radius, field.Columns - 1)];
            }
        }

        return Tally(copy, lanes, weights.Of(x, y), offsets, votes);
    }

    /// <summary>A vector holds a row of the patch, and a word has a bit for each of its cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Tally(Offset* corner, nint stride, ReadOnlySpan<byte> weights, Span<Offset> offsets, Span<int> votes)
    {
        int count = 0, rest = Total;
        for (uint left = WholePatch; ; count++)
        {
            var (row, column) = Math.DivRem((uint)BitOperations.TrailingZeroCount(left), PatchSize);
            Vector256<int> offset = Vector256.Create(Unsafe.BitCast<Offset, int>(offsets[count] = corner[(row * stride) + column]));
            uint sharing = 0;
            for (int y = 0; y < PatchSize; y++)
            {
                uint same = Vector256.Equals(Vector256.Load((int*)corner + (y * stride)), offset).ExtractMostSignificantBits();
                sharing |= (same & WholeRow) << (y * PatchSize);
            }

            left &= ~sharing;
            if (left == 0)
            {
                votes[count] = rest;
                return count + 1;
            }

            // Each cell's bit is spread over its byte of the weights. A part of their total fits in a byte.
            Vector256<byte> bit = Vector256.Create(0x8040_2010_0804_0201).AsByte();
            Vector256<byte> byteOf = Vector256.Create(0, 0x0101_0101_0101_0101, 0x1212_1212_1212_1212, 0x1313_1313_1313_1313).AsByte();
            Vector256<byte> isSharing = Vector256.Equals(Vector256.Shuffle(Vector256.Create(sharing).AsByte(), byteOf) & bit, bit);
            rest -= votes[count] = Vector256.Sum(Vector256.Create(weights) & isSharing);
        }
    }

    [SkipLocalsInit]
    private static void PaintRow(Searcher level, WeightMap weights, int y)
    {
        MatchField field = level.Field;
        Span<Offset> offsets = stackalloc Offset[PatchArea];
        Span<int> votes = stackalloc int[PatchArea];
        Vector128<byte> isStyle = Vector128.LessThan(Vector128<byte>.Indices, Vector128.Create((byte)KeyframeFeatures.StyleBytes));
        Vector128<ushort> half = Vector128.Create((ushort)(Total / 2));
        byte* to = level.Target.DangerousAt(0, y);
        for (int x = 0, cell = y * field.Columns; x < field.Columns; x++, cell++, to += KeyframeFeatures.Bytes)
        {
            (offsets[0], votes[0]) = (field.Offsets[cell], Total);
            int count = level.ActiveCells?[cell] == 0 ? 1 : Collect(field, weights, x, y, offsets, votes);

            // Whole 16-bit lanes wrap, and the low bytes' sum is what remains without the high bytes'.
            Vector128<ushort> whole = default, high = default;
            for (int i = 0; i < count; i++)
            {
                Debug.Assert(x + offsets[i].X < level.Source.Size.Width + Radius);
                Vector128<ushort> pixel = Vector128.Load(level.Source.DangerousAt(x + offsets[i].X, y + offsets[i].Y)).AsUInt16();
                whole += pixel * (ushort)votes[i];
                high += (pixel >> 8) * (ushort)votes[i];
            }

            Vector128<ushort> mean = ((whole - (high << 8) + half) >> 8) | ((high + half) >> 8 << 8);
            Vector128.ConditionalSelect(isStyle, mean.AsByte(), Vector128.Load(to)).Store(to);
        }
    }
}
