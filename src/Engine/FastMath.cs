using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Likewise.Engine;

/// <summary>Arithmetic for finite values, without the library's care for NaN and overflow, and without fused multiplies.</summary>
internal static class FastMath
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Clamp(float value, float low, float high) => Min(Max(value, low), high);

    // The library's forms of these two become branches in code that is compiled ahead.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Min(float x, float y) => Sse.IsSupported
        ? Sse.MinScalar(Vector128.CreateScalarUnsafe(x), Vector128.CreateScalarUnsafe(y)).ToScalar()
        : float.MinNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(float x, float y) => Sse.IsSupported
        ? Sse.MaxScalar(Vector128.CreateScalarUnsafe(x), Vector128.CreateScalarUnsafe(y)).ToScalar()
        : float.MaxNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Min(Vector<float> x, Vector<float> y) => Avx.IsSupported && Vector<float>.Count == Vector256<float>.Count
        ? Avx.Min(x.AsVector256(), y.AsVector256()).AsVector()
        : Vector.MinNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Max(Vector<float> x, Vector<float> y) => Avx.IsSupported && Vector<float>.Count == Vector256<float>.Count
        ? Avx.Max(x.AsVector256(), y.AsVector256()).AsVector()
        : Vector.MaxNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Min(Vector256<float> x, Vector256<float> y) =>
        Avx.IsSupported ? Avx.Min(x, y) : Vector256.MinNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Max(Vector256<float> x, Vector256<float> y) =>
        Avx.IsSupported ? Avx.Max(x, y) : Vector256.MaxNative(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Clamp(Vector256<float> values, Vector256<float> low, Vector256<float> high) =>
        Min(Max(values, low), high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector2 Clamp(Vector2 value, Vector2 low, Vector2 high) => Sse.IsSupported
        ? Sse.Min(Sse.Max(value.AsVector128Unsafe(), low.AsVector128Unsafe()), high.AsVector128Unsafe()).AsVector2()
        : Vector2.ClampNative(value, low, high);

    /// <summary>The nearest index from 0 to <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Clamp(int index, int last) => (uint)index <= (uint)last ? index : index < 0 ? 0 : last;

    /// <summary>The index that a place shows when a row continues as its mirror image, in both directions.</summary>
    public static int Mirror(int at, int length)
    {
        int folded = (at < 0 ? -1 - at : at) % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }

    // The library's Native conversions become calls in code that is compiled ahead, so x86's instructions are named.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Truncate(float value) =>
        Sse.IsSupported ? Sse.ConvertToInt32WithTruncation(Vector128.CreateScalarUnsafe(value)) : (int)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Truncate(Vector128<float> values) =>
        Sse2.IsSupported ? Sse2.ConvertToVector128Int32WithTruncation(values) : Vector128.ConvertToInt32(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Truncate(Vector256<float> values) =>
        Avx.IsSupported ? Avx.ConvertToVector256Int32WithTruncation(values) : Vector256.ConvertToInt32(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> Truncate(Vector<float> values) =>
        Vector<float>.Count == Vector256<float>.Count ? Truncate(values.AsVector256()).AsVector() : Vector.ConvertToInt32(values);

    /// <summary>The bytes at indexes from 0 to 15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Shuffle(Vector128<byte> bytes, Vector128<byte> indexes) =>
        Ssse3.IsSupported ? Ssse3.Shuffle(bytes, indexes) : Vector128.Shuffle(bytes, indexes);

    /// <summary>The lanes at indexes from 0 to 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> Shuffle(Vector256<int> lanes, Vector256<int> indexes) =>
        Avx2.IsSupported ? Avx2.PermuteVar8x32(lanes, indexes) : Vector256.Shuffle(lanes, indexes);

    /// <inheritdoc cref="Shuffle(Vector256{int}, Vector256{int})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Shuffle(Vector256<float> lanes, Vector256<int> indexes) => Shuffle(lanes.AsInt32(), indexes).AsSingle();

    /// <summary>Asks for memory that is about to be read. The address may be any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The same for one place on each of some rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void PrefetchRows(byte* first, nint stride, int rows)
    {
        for (; rows > 0; rows--, first += stride)
        {
            Prefetch(first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Round(float value) => Truncate(MathF.Floor(value + 0.5f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lerp(float from, float to, float share) => from + ((to - from) * share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Lerp(Vector4 from, Vector4 to, float share) => from + ((to - from) * share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredLength(Vector2 vector) => (vector.X * vector.X) + (vector.Y * vector.Y);
}
