using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Flow;

/// <summary>Arithmetic for finite values, without the library's care for NaN and overflow, and without fused multiplies.</summary>
internal static class Fast
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Clamp(float value, float low, float high) => float.MinNative(float.MaxNative(value, low), high);

    /// <summary>The nearest index from 0 to <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Clamp(int index, int last) => (uint)index <= (uint)last ? index : index < 0 ? 0 : last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Truncate(float value) => float.ConvertToIntegerNative<int>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Round(float value) => Truncate(MathF.Floor(value + 0.5f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lerp(float from, float to, float share) => from + ((to - from) * share);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredLength(Vector2 vector) => (vector.X * vector.X) + (vector.Y * vector.Y);
}
