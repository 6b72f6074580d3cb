using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.Search.Kernels;

/// <summary>AVX-512. Without it the halves run apart, so that every machine can test this width.</summary>
internal readonly unsafe struct Lanes512 : ILanes<Vector512<byte>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> And(Vector512<byte> x, Vector512<byte> y) => x & y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Select(Vector512<byte> mask, Vector512<byte> x, Vector512<byte> y) =>
        Vector512.ConditionalSelect(mask, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> PairCosts(byte* one, byte* other)
    {
        if (!Avx512BW.IsSupported)
        {
            return Vector512.Create(Lanes256.PairCosts(one, other), Lanes256.PairCosts(one + 32, other + 32));
        }

        var signs = Vector512.Create(sbyte.MinValue);
        var size = Avx512BW.Abs(Avx512BW.SubtractSaturate(Vector512.Load((sbyte*)one) ^ signs, Vector512.Load((sbyte*)other) ^ signs));
        return Avx512BW.MultiplyAddAdjacent(size, size.AsSByte()).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddSaturate16(Vector512<byte> x, Vector512<byte> y) =>
        Vector512.AddSaturate(x.AsUInt16(), y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Fold16(Vector512<byte> x, Vector512<byte> weights) =>
        Avx512BW.IsSupported
            ? Avx512BW.MultiplyAddAdjacent(x.AsInt16() ^ Vector512.Create(short.MinValue), weights.AsInt16()).AsByte()
            : Vector512.Create(Lanes256.Fold16(x.GetLower(), weights.GetLower()), Lanes256.Fold16(x.GetUpper(), weights.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Add32(Vector512<byte> x, Vector512<byte> y) => (x.AsInt32() + y.AsInt32()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum32(Vector512<byte> x) => Lanes256.Sum32(Lanes256.Add32(x.GetLower(), x.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Add16(Vector512<byte> x, Vector512<byte> y) => (x.AsUInt16() + y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Subtract16(Vector512<byte> x, Vector512<byte> y) => (x.AsUInt16() - y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> MultiplyHigh16(Vector512<byte> x, Vector512<byte> y) =>
        Avx512BW.IsSupported
            ? Avx512BW.MultiplyHigh(x.AsUInt16(), y.AsUInt16()).AsByte()
            : Vector512.Create(Lanes256.MultiplyHigh16(x.GetLower(), y.GetLower()), Lanes256.MultiplyHigh16(x.GetUpper(), y.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> ByteDown16(Vector512<byte> x) => (x.AsUInt16() >> 8).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> ByteUp16(Vector512<byte> x) => (x.AsUInt16() << 8).AsByte();
}
