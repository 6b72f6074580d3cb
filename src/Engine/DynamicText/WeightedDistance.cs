using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Likewise.Engine.DynamicText.WeightMap;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Eq 4's two sums of squares between one target patch and source patches, weighted by Eq 3. Differences saturate at 127.
/// </summary>
internal unsafe interface IWeightedDistance
{
    /// <summary>Takes the target patch by its corner.</summary>
    void Hold(byte* target, nint stride, ReadOnlySpan<byte> weights);

    /// <summary>Over so many rows from the first one given, to the source patch with this corner.</summary>
    (int Style, int Guide) To(byte* source, nint stride, int first, int rows);
}

/// <summary>Two pixels a vector. A row's sixth pixel is read, and weighs nothing.</summary>
internal unsafe struct Avx2Distance : IWeightedDistance
{
    // Not an inline array, whose helpers are calls in code that is compiled ahead.
    private fixed short _weights[3 * PatchSize * 16];
    private byte* _target;
    private nint _stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(byte* target, nint stride, ReadOnlySpan<byte> weights)
    {
        _target = target;
        _stride = stride;
        ref Vector256<short> held = ref Unsafe.As<short, Vector256<short>>(ref _weights[0]);
        for (int y = 0; y < PatchSize; y++, held = ref Unsafe.Add(ref held, 3))
        {
            Vector256<byte> row = Vector256.Create(BitConverter.ToInt64(weights[(y * PatchSize)..])).AsByte();
            held = Spread(row, 0, 1);
            Unsafe.Add(ref held, 1) = Spread(row, 2, 3);
            Unsafe.Add(ref held, 2) = Spread(row, 4, 0x80);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Style, int Guide) To(byte* source, nint stride, int first, int rows)
    {
        Vector256<int> sums = default;
        byte* target = _target + (first * _stride);
        source += first * stride;
        ref Vector256<short> weights = ref Unsafe.As<short, Vector256<short>>(ref _weights[first * 3 * 16]);
        for (int y = 0; y < rows; y++, source += stride, target += _stride, weights = ref Unsafe.Add(ref weights, 3))
        {
            sums += Squares(target, source, weights) + Squares(target + 32, source + 32, Unsafe.Add(ref weights, 1))
                + Squares(target + 64, source + 64, Unsafe.Add(ref weights, 2));
        }

        Vector128<int> pixel = sums.GetLower() + sums.GetUpper();
        return (pixel[0] + pixel[1] + pixel[2], pixel[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Spread(Vector256<byte> row, int first, int second) =>
        Avx2.Shuffle(row,
            Vector256.Create(Vector128.Create((ushort)(0x8000 | first)), Vector128.Create((ushort)(0x8000 | second))).AsByte()).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Squares(byte* target, byte* source, Vector256<short> weights)
    {
        Vector256<byte> x = Vector256.Load(target), y = Vector256.Load(source);
        Vector256<byte> gap = Vector256.Min(Vector256.Max(x, y) - Vector256.Min(x, y), Vector256.Create((byte)127));
        return Avx2.MultiplyAddAdjacent(Avx2.MultiplyAddAdjacent(gap, gap.AsSByte()), weights);
    }
}

/// <summary>The same sums on any processor, a pixel at a time.</summary>
internal unsafe struct PortableDistance : IWeightedDistance
{
    private fixed byte _weights[PatchArea];
    private byte* _target;
    private nint _stride;

    public void Hold(byte* target, nint stride, ReadOnlySpan<byte> weights)
    {
        _target = target;
        _stride = stride;
        for (int i = 0; i < PatchArea; i++)
        {
            _weights[i] = weights[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Style, int Guide) To(byte* source, nint stride, int first, int rows)
    {
        Vector128<uint> style = default, guide = default;
        byte* target = _target + (first * _stride);
        source += first * stride;
        for (int i = first * PatchSize; i < (first + rows) * PatchSize; source += stride, target += _stride)
        {
            for (int at = 0; at < PatchSize * KeyframeFeatures.Bytes; at += KeyframeFeatures.Bytes, i++)
            {
                Vector128<byte> x = Vector128.Load(target + at), y = Vector128.Load(source + at);
                var (low, high) = Vector128.Widen(Vector128.Min(Vector128.Max(x, y) - Vector128.Min(x, y), Vector128.Create((byte)127)));
                (low, high) = (low * low, high * high);
                style += (Vector128.WidenLower(low + high) + Vector128.WidenUpper(low)) * _weights[i];
                guide += Vector128.WidenUpper(high) * _weights[i];
            }
        }

        return ((int)Vector128.Sum(style), (int)Vector128.Sum(guide));
    }
}
