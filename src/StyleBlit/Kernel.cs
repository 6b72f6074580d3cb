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

    /// <summary>
    /// Rounds values within ±2^22: adding 1.5 x 2^23 leaves them in the float's low bits. The runtime's conversion saturates,
    /// which is slow under Native AOT on x86. So are shuffles of bytes there, and no kernel uses them.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vector128<int> Round(Vector128<float> values) =>
        (values + Vector128.Create((float)(3 << 22))).AsInt32() - Vector128.Create((float)(3 << 22)).AsInt32();

    /// <summary>As <see cref="Math.Abs(int)"/>, without a branch that no processor can predict.</summary>
    [MethodImpl(Inline)]
    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);
}
