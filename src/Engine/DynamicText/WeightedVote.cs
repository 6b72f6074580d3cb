using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>Rebuilds the target at all keyframes at once. Each pixel weighs the patches over it by Eq 3, so the inner ones lead.</summary>
internal static unsafe class WeightedVote
{
    public static void Run(
        FeatureMap target, FeatureMap source, MatchField field, WeightMap weights, Compute compute, SettledGround? ground = null) =>
        compute.ForEachRow(field.Columns * 4, field.Rows, y =>
        {
            Row(target, source, field, weights, ground, y);
            target.ReplicateBorder(y);
        });

    /// <summary>Whether all the cells of a patch have one offset, given the first and the cells from row to row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreAlike(int* offsets, nint stride)
    {
        Vector128<int> first = Vector128.Create(*offsets), unlike = default;
        for (int row = 0; row < PatchSize; row++, offsets += stride)
        {
            unlike |= (Vector128.Load(offsets) ^ first) | (Vector128.Load(offsets + PatchSize - Vector128<int>.Count) ^ first);
        }

        return unlike == default;
    }

    private static void Row(FeatureMap target, FeatureMap source, MatchField field, WeightMap weights, SettledGround? ground, int y)
    {
        // The offsets of the five rows of patches over this row, as steps in the source's memory, with the edge cells repeated.
        int width = field.Columns, padded = width + (2 * Radius);
        int[] rented = ArrayPool<int>.Shared.Rent(PatchSize * padded);
        for (int dy = 0, i = 0; dy < PatchSize; dy++)
        {
            Span<Offset> row = field.Offsets.AsSpan(Math.Clamp(y + dy - Radius, 0, field.Rows - 1) * width, width);
            for (int x = -Radius; x < width + Radius; x++)
            {
                Offset offset = row[FastMath.Clamp(x, width - 1)];
                Debug.Assert(source.Size.Contains(
                    Math.Clamp(x, 0, width - 1) + offset.X, Math.Clamp(y + dy - Radius, 0, field.Rows - 1) + offset.Y));
                rented[i++] = ((y + offset.Y) * source.Stride) + (offset.X * KeyframeFeatures.Bytes);
            }
        }

        Vector128<byte> isStyle = Vector128.LessThan(Vector128<byte>.Indices, Vector128.Create((byte)KeyframeFeatures.StyleBytes));
        byte* from = source.DangerousAt(0, 0), to = target.DangerousAt(0, y);
        fixed (int* steps = rented)
        fixed (byte* rowWeights = weights.Of(0, y))
        {
            byte* weight = rowWeights;
            for (int x = 0; x < width; x++, from += KeyframeFeatures.Bytes, to += KeyframeFeatures.Bytes)
            {
                if (ground?.IsSettled(x, y) == true || AreAlike(steps + x, padded))
                {
                    Vector128.ConditionalSelect(
                        isStyle, Vector128.Load(from + steps[(Radius * padded) + Radius + x]), Vector128.Load(to)).Store(to);
                    weight += PatchArea;
                    continue;
                }

                // Whole 16-bit lanes wrap, and the low bytes' sum is what remains without the high bytes'.
                Vector128<ushort> whole = default, high = default;
                for (int* step = steps + x, last = step + (PatchSize * padded); step < last; step += padded, weight += PatchSize)
                {
                    for (nint dx = 0; dx < PatchSize; dx++)
                    {
                        Vector128<ushort> pixel = Vector128.Load(from + step[dx]).AsUInt16();
                        Vector128<ushort> factor = Vector128.Create(weight[dx]).AsUInt16() >> 8;
                        whole += pixel * factor;
                        high += (pixel >> 8) * factor;
                    }
                }

                Vector128<ushort> half = Vector128.Create((ushort)(Total / 2));
                Vector128<ushort> mean = ((whole - (high << 8) + half) >> 8) | ((high + half) >> 8 << 8);
                Vector128.ConditionalSelect(isStyle, mean.AsByte(), Vector128.Load(to)).Store(to);
            }
        }

        ArrayPool<int>.Shared.Return(rented);
    }
}
