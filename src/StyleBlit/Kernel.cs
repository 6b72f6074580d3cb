namespace Likewise.StyleBlit;

internal static class Kernel
{
    /// <summary>Compiled fully at the first call, so that the first frames are as quick as the rest, unless it is compiled ahead.</summary>
#if COMPILE_AHEAD
    public const MethodImplOptions Hot = 0;
#else
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Asks for memory that a later tile will need, where the processor has a way. The address need not be valid.</summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch(void* address)
    {
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
        {
            System.Runtime.Intrinsics.X86.Sse.Prefetch0(address);
        }
    }

    /// <summary>The runtime's own fuses the multiplication where it can, which would make pixels depend on the processor.</summary>
    public static Vector2 Lerp(Vector2 from, Vector2 to, float share) => from + ((to - from) * share);

    /// <inheritdoc cref="Lerp(Vector2, Vector2, float)"/>
    public static Vector3 Lerp(Vector3 from, Vector3 to, float share) => from + ((to - from) * share);

    /// <inheritdoc cref="Lerp(Vector2, Vector2, float)"/>
    [MethodImpl(Inline)]
    public static Vector4 Lerp(Vector4 from, Vector4 to, float share) => from + ((to - from) * share);

    /// <inheritdoc cref="Lerp(Vector2, Vector2, float)"/>
    [MethodImpl(Inline)]
    public static Vector<float> Lerp(Vector<float> from, Vector<float> to, Vector<float> share) => from + ((to - from) * share);

    /// <summary>The runtime's own adds in an order that depends on the processor.</summary>
    [MethodImpl(Inline)]
    public static float Total(Vector4 values) => (values.X + values.Y) + (values.Z + values.W);

    [MethodImpl(Inline)]
    public static float SquaredLength(Vector4 step) => Total(step * step);

    /// <summary>0 at one value and 1 at another, level beyond them and straight between.</summary>
    [MethodImpl(Inline)]
    public static float Ramp(float value, float zero, float one) =>
        Clamp(Vector128.CreateScalarUnsafe((value - zero) * (1 / (one - zero))), 1).ToScalar();

    /// <inheritdoc cref="Ramp(float, float, float)"/>
    [MethodImpl(Inline)]
    public static Vector<float> Ramp(Vector<float> values, float zero, float one) =>
        Saturate((values - new Vector<float>(zero)) * (1 / (one - zero)));

    /// <summary>Keeps values within a reach of 0, which must not be negative.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Within(Vector<float> values, Vector<float> reach) =>
        Vector.AsVectorSingle(Vector.Min(Vector.AsVectorInt32(Vector.Abs(values)), Vector.AsVectorInt32(reach)))
        | (values & new Vector<float>(-0f));

    /// <summary>One of four lanes. The indexer's check of its range would keep the caller from being compiled ahead.</summary>
    [MethodImpl(Inline)]
    public static T Lane<T>(Vector128<T> lanes, int lane) => Unsafe.Add(ref Unsafe.As<Vector128<T>, T>(ref lanes), lane & 3);

    /// <summary>Rounds a number of floats up to fill whole vectors.</summary>
    public static int WholeVectors(int count) => (count + Vector<float>.Count - 1) & -Vector<float>.Count;

    /// <summary>Random bits that depend only on a seed and a place.</summary>
    [MethodImpl(Inline)]
    public static uint Hash(int seed, int x, int y)
    {
        uint bits = ((uint)seed * 0x9E3779B1) + ((uint)x * 0x85EBCA77) + ((uint)y * 0xC2B2AE3D);
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
        bits = (bits ^ (bits >> 12)) * 0x297A2D39;
        return bits ^ (bits >> 15);
    }

    /// <summary>The whole part of a value that is known to fit, without the runtime's saturation.</summary>
    [MethodImpl(Inline)]
    public static int Truncate(float value) => System.Runtime.Intrinsics.X86.Sse.IsSupported
        ? System.Runtime.Intrinsics.X86.Sse.ConvertToInt32WithTruncation(Vector128.CreateScalarUnsafe(value))
        : (int)value;

    /// <summary>
    /// Rounds values within ±2^22: adding 1.5 x 2^23 leaves them in the float's low bits. The runtime's conversion saturates,
    /// which is slow under Native AOT on x86. So are shuffles of bytes there, and no kernel uses them.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vector128<int> Round(Vector128<float> values) =>
        (values + Vector128.Create((float)(3 << 22))).AsInt32() - Vector128.Create((float)(3 << 22)).AsInt32();

    /// <summary>The runtime's own pays for its rules on NaN, which differ between its versions.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Max(Vector<float> a, Vector<float> b) => Vector.ConditionalSelect(Vector.GreaterThan(a, b), a, b);

    /// <inheritdoc cref="Max(Vector{float}, Vector{float})"/>
    [MethodImpl(Inline)]
    public static Vector<float> Min(Vector<float> a, Vector<float> b) => Vector.ConditionalSelect(Vector.LessThan(a, b), a, b);

    /// <summary>Keeps values from 0 to 1. Floats that are not negative sort as their bits do.</summary>
    [MethodImpl(Inline)]
    public static Vector<float> Saturate(Vector<float> values) => Vector.AsVectorSingle(
        Vector.Min(Vector.Max(Vector.AsVectorInt32(values), Vector<int>.Zero), Vector.AsVectorInt32(Vector<float>.One)));

    /// <summary>Keeps values from 0 to a ceiling, as <see cref="Saturate(Vector{float})"/> does.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> Clamp(Vector128<float> values, float ceiling) =>
        Vector128.Min(Vector128.Max(values.AsInt32(), Vector128<int>.Zero), Vector128.Create(ceiling).AsInt32()).AsSingle();

    /// <summary>The logistic function from arithmetic alone, since each system's exponential rounds in its own way.</summary>
    [MethodImpl(Inline)]
    public static float Sigmoid(float value)
    {
        double small = Math.Clamp(-value, -30, 30) / 64.0;
        double power = 1 + (small * (1 + (small * (0.5 + (small * ((1 / 6.0) + (small / 24)))))));
        for (int i = 0; i < 6; i++)
        {
            power *= power;
        }

        return (float)(1 / (1 + power));
    }

    /// <summary>As <see cref="Math.Abs(int)"/>, without a branch that no processor can predict.</summary>
    [MethodImpl(Inline)]
    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);

    /// <summary>The greater of two numbers that are not negative, likewise without a branch.</summary>
    [MethodImpl(Inline)]
    public static int Max(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    /// <summary>Sorts values that are not negative by their bits, since the runtime comes with its sort of integers compiled.</summary>
    public static void SortSizes(Span<float> values) => System.Runtime.InteropServices.MemoryMarshal.Cast<float, int>(values).Sort();

    /// <summary>An insertion sort. The library's allocates under Native AOT, which a frame must not.</summary>
    public static void SortFew(Span<float> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            float value = values[i];
            int place = i;
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
            }

            values[place] = value;
        }
    }
}
