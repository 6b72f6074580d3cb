using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine.PatchSearch.Kernels;

/// <summary>SSSE3 on x86, and portable vector operations elsewhere, which ARM compiles to NEON.</summary>
internal readonly unsafe struct Lanes128 : ILanes<Vector128<byte>>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Load(void* address) => Vector128.Load((byte*)address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector128<byte> value, void* address) => value.Store((byte*)address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> And(Vector128<byte> x, Vector128<byte> y) => x & y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Select(Vector128<byte> mask, Vector128<byte> x, Vector128<byte> y) => Vector128.ConditionalSelect(mask, x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> AddSquaredDifferences(Vector128<byte> sums, Vector128<byte> x, Vector128<byte> y)
    {
        if (!Ssse3.IsSupported)
        {
            return Add32(sums, PortableSquaredDifferences(x, y));
        }

        var difference = Sse2.SubtractSaturate(x, y) | Sse2.SubtractSaturate(y, x);
        var pairs = Ssse3.MultiplyAddAdjacent(difference, Vector128.Min(difference, Vector128.Create((byte)127)).AsSByte());
        return Add32(sums, Sse2.MultiplyAddAdjacent(pairs, Vector128<short>.One).AsByte());
    }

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
    internal static Vector128<byte> PortableSquaredDifferences(Vector128<byte> x, Vector128<byte> y)
    {
        var difference = Vector128.Max(x, y) - Vector128.Min(x, y);
        Vector128<ushort> whole = difference.AsUInt16(), capped = Vector128.Min(difference, Vector128.Create((byte)127)).AsUInt16();
        var low = Vector128.Create((ushort)0xFF);
        var pairs = ((whole & low) * (capped & low)) + ((whole >> 8) * (capped >> 8));
        var limited = Vector128.Min(pairs, Vector128.Create((ushort)short.MaxValue)).AsUInt32();
        return ((limited & Vector128.Create(0xFFFFu)) + (limited >> 16)).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector128<byte> PortableMultiplyHigh16(Vector128<byte> x, Vector128<byte> y) => Vector128.Narrow(
        (Vector128.WidenLower(x.AsUInt16()) * Vector128.WidenLower(y.AsUInt16())) >> 16,
        (Vector128.WidenUpper(x.AsUInt16()) * Vector128.WidenUpper(y.AsUInt16())) >> 16).AsByte();
}
