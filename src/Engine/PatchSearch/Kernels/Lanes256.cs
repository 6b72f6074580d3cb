using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>AVX2. Without it the halves run apart, so that every machine can test this width.</summary>
internal readonly unsafe struct Lanes256 : ILanes<Vector256<byte>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Load(void* address) => Vector256.Load((byte*)address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<byte> value, void* address) => value.Store((byte*)address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> And(Vector256<byte> x, Vector256<byte> y) => x & y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Select(Vector256<byte> mask, Vector256<byte> x, Vector256<byte> y) => Vector256.ConditionalSelect(mask, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> AddSquaredDifferences(Vector256<byte> sums, Vector256<byte> x, Vector256<byte> y)
    {
        if (!Avx2.IsSupported)
        {
            return Vector256.Create(
                Lanes128.AddSquaredDifferences(sums.GetLower(), x.GetLower(), y.GetLower()),
                Lanes128.AddSquaredDifferences(sums.GetUpper(), x.GetUpper(), y.GetUpper()));
        }

        var difference = Avx2.SubtractSaturate(x, y) | Avx2.SubtractSaturate(y, x);
        var pairs = Avx2.MultiplyAddAdjacent(difference, Vector256.Min(difference, Vector256.Create((byte)127)).AsSByte());
        return Add32(sums, Avx2.MultiplyAddAdjacent(pairs, Vector256<short>.One).AsByte());
    }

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
