using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Likewise.Engine.Video.Painting;

/// <summary>The colours of eight pixels, a vector for each channel.</summary>
internal readonly record struct ColorLanes(Floats Red, Floats Green, Floats Blue)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColorLanes(Vector256<int> pixels)
        : this(Byte(pixels), Byte(pixels >>> 8), Byte(pixels >>> 16))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Alpha(Vector256<int> pixels) => Vector256.ConvertToSingle(pixels >>> 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColorLanes Times(Vector4 factors) => new(Red * factors.X, Green * factors.Y, Blue * factors.Z);

    /// <summary>Premultiplied pixels: each channel is rounded, and held between 0 and the alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Pack(Floats alpha) =>
        Level(Red, alpha) | (Level(Green, alpha) << 8) | (Level(Blue, alpha) << 16) | (Level(alpha, alpha) << 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Byte(Vector256<int> words) => Vector256.ConvertToSingle(words & Vector256.Create(0xFF));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Level(Floats values, Floats most) =>
        FastMath.Truncate(FastMath.Clamp(values, default, most) + Vector256.Create(0.5f));
}
