using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.Search.Kernels;

/// <summary>AVX2. Without it the halves run apart, so that every machine can test this width.</summary>
internal readonly unsafe struct Lanes256 : ILanes<Vector256<byte>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> And(Vector256<byte> x, Vector256<byte> y) => x & y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Select(Vector256<byte> mask, Vector256<byte> x, Vector256<byte> y) =>
        Vector256.ConditionalSelect(mask, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> PairCosts(byte* one, byte* other)
    {
        if (!Avx2.IsSupported)
        {
            return Vector256.Create(Lanes128.PairCosts(one, other), Lanes128.PairCosts(one + 16, other + 16));
        }

        var signs = Vector256.Create(sbyte.MinValue);
        var size = Avx2.Abs(Avx2.SubtractSaturate(Vector256.Load((sbyte*)one) ^ signs, Vector256.Load((sbyte*)other) ^ signs));
        return Avx2.MultiplyAddAdjacent(size, size.AsSByte()).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> AddSaturate16(Vector256<byte> x, Vector256<byte> y) =>
        Vector256.AddSaturate(x.AsUInt16(), y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Fold16(Vector256<byte> x, Vector256<byte> weights) =>
        Avx2.IsSupported
            ? Avx2.MultiplyAddAdjacent(x.AsInt16() ^ Vector256.Create(short.MinValue), weights.AsInt16()).AsByte()
            : Vector256.Create(Lanes128.Fold16(x.GetLower(), weights.GetLower()), Lanes128.Fold16(x.GetUpper(), weights.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Add32(Vector256<byte> x, Vector256<byte> y) => (x.AsInt32() + y.AsInt32()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum32(Vector256<byte> x) => Lanes128.Sum32(Lanes128.Add32(x.GetLower(), x.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Add16(Vector256<byte> x, Vector256<byte> y) => (x.AsUInt16() + y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Subtract16(Vector256<byte> x, Vector256<byte> y) => (x.AsUInt16() - y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> MultiplyHigh16(Vector256<byte> x, Vector256<byte> y) =>
        Avx2.IsSupported
            ? Avx2.MultiplyHigh(x.AsUInt16(), y.AsUInt16()).AsByte()
            : Vector256.Create(Lanes128.MultiplyHigh16(x.GetLower(), y.GetLower()), Lanes128.MultiplyHigh16(x.GetUpper(), y.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> ByteDown16(Vector256<byte> x) => (x.AsUInt16() >> 8).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> ByteUp16(Vector256<byte> x) => (x.AsUInt16() << 8).AsByte();
}
