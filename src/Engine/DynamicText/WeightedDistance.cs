using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>Eq 4's sums of squares between a target patch and a source patch, weighted by Eq 3. Differences saturate at 127.</summary>
internal unsafe interface IWeightedDistance
{
    /// <summary>Over so many rows. The first three lanes add up to the style's sum, and the last is the guides'.</summary>
    static abstract Vector128<int> Of(byte* target, nint targetStride, byte* source, nint sourceStride, byte* weights, int rows);
}

/// <summary>Two pixels a vector. A row's sixth pixel is read, and weighs nothing.</summary>
internal readonly unsafe struct Avx2Distance : IWeightedDistance
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Of(byte* target, nint targetStride, byte* source, nint sourceStride, byte* weights, int rows)
    {
        Vector256<int> sums = default;
        for (; rows > 0; rows--, target += targetStride, source += sourceStride, weights += PatchSize)
        {
            Vector256<byte> row = Vector256.Create(*(long*)weights).AsByte();
            sums += Squares(target, source, Spread(row, 0, 1)) + Squares(target + 32, source + 32, Spread(row, 2, 3))
                + Squares(target + 64, source + 64, Spread(row, 4, 0x80));
        }

        return sums.GetLower() + sums.GetUpper();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Spread(Vector256<byte> row, int first, int second) => Avx2.Shuffle(
        row, Vector256.Create(Vector128.Create((ushort)(0x8000 | first)), Vector128.Create((ushort)(0x8000 | second))).AsByte()).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Squares(byte* target, byte* source, Vector256<short> weights)
    {
        Vector256<byte> x = Vector256.Load(target), y = Vector256.Load(source);
        Vector256<byte> gap = Vector256.Min(Vector256.Max(x, y) - Vector256.Min(x, y), Vector256.Create((byte)127));
        return Avx2.MultiplyAddAdjacent(Avx2.MultiplyAddAdjacent(gap, gap.AsSByte()), weights);
    }
}

/// <summary>The same sums on any processor, a pixel at a time.</summary>
internal readonly unsafe struct PortableDistance : IWeightedDistance
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Of(byte* target, nint targetStride, byte* source, nint sourceStride, byte* weights, int rows)
    {
        Vector128<uint> style = default, guide = default;
        for (; rows > 0; rows--, target += targetStride, source += sourceStride)
        {
            for (int at = 0; at < PatchSize * KeyframeFeatures.Bytes; at += KeyframeFeatures.Bytes, weights++)
            {
                Vector128<byte> x = Vector128.Load(target + at), y = Vector128.Load(source + at);
                var (low, high) = Vector128.Widen(Vector128.Min(Vector128.Max(x, y) - Vector128.Min(x, y), Vector128.Create((byte)127)));
                (low, high) = (low * low, high * high);
                style += (Vector128.WidenLower(low + high) + Vector128.WidenUpper(low)) * *weights;
                guide += Vector128.WidenUpper(high) * *weights;
            }
        }

        return Vector128.Create(Vector128.Sum(style), 0, 0, Vector128.Sum(guide)).AsInt32();
    }
}
