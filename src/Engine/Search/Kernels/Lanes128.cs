using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.Search.Kernels;

/// <summary>SSSE3 on x86, and portable vector operations elsewhere, which ARM compiles to NEON.</summary>
internal readonly unsafe struct Lanes128 : ILanes<Vector128<byte>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> And(Vector128<byte> x, Vector128<byte> y) => x & y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Select(Vector128<byte> mask, Vector128<byte> x, Vector128<byte> y) =>
        Vector128.ConditionalSelect(mask, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> PairCosts(byte* one, byte* other)
    {
        if (!Ssse3.IsSupported)
        {
            return PortablePairCosts(Vector128.Load(one), Vector128.Load(other));
        }

        var signs = Vector128.Create(sbyte.MinValue);
        var size = Ssse3.Abs(Sse2.SubtractSaturate(Vector128.Load((sbyte*)one) ^ signs, Vector128.Load((sbyte*)other) ^ signs));
        return Ssse3.MultiplyAddAdjacent(size, size.AsSByte()).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> AddSaturate16(Vector128<byte> x, Vector128<byte> y) =>
        Vector128.AddSaturate(x.AsUInt16(), y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Fold16(Vector128<byte> x, Vector128<byte> weights) =>
        Sse2.IsSupported
            ? Sse2.MultiplyAddAdjacent(x.AsInt16() ^ Vector128.Create(short.MinValue), weights.AsInt16()).AsByte()
            : PortableFold16(x, weights);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Add32(Vector128<byte> x, Vector128<byte> y) => (x.AsInt32() + y.AsInt32()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum32(Vector128<byte> x) => Vector128.Sum(x.AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Add16(Vector128<byte> x, Vector128<byte> y) => (x.AsUInt16() + y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Subtract16(Vector128<byte> x, Vector128<byte> y) => (x.AsUInt16() - y.AsUInt16()).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> MultiplyHigh16(Vector128<byte> x, Vector128<byte> y) =>
        Sse2.IsSupported ? Sse2.MultiplyHigh(x.AsUInt16(), y.AsUInt16()).AsByte() : PortableMultiplyHigh16(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> ByteDown16(Vector128<byte> x) => (x.AsUInt16() >> 8).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> ByteUp16(Vector128<byte> x) => (x.AsUInt16() << 8).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector128<byte> PortablePairCosts(Vector128<byte> x, Vector128<byte> y)
    {
        var signs = Vector128.Create(sbyte.MinValue);
        var size = Vector128.Abs(Vector128.SubtractSaturate(x.AsSByte() ^ signs, y.AsSByte() ^ signs)).AsInt16();
        return (((size & Vector128.Create((short)0xFF)) * ((size << 8) >> 8)) + ((size >>> 8) * (size >> 8))).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector128<byte> PortableFold16(Vector128<byte> x, Vector128<byte> weights)
    {
        var weighted = ((x.AsInt16() ^ Vector128.Create(short.MinValue)) * weights.AsInt16()).AsInt32();
        return (((weighted << 16) >> 16) + (weighted >> 16)).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector128<byte> PortableMultiplyHigh16(Vector128<byte> x, Vector128<byte> y) => Vector128.Narrow(
        (Vector128.WidenLower(x.AsUInt16()) * Vector128.WidenLower(y.AsUInt16())) >> 16,
        (Vector128.WidenUpper(x.AsUInt16()) * Vector128.WidenUpper(y.AsUInt16())) >> 16).AsByte();
}
