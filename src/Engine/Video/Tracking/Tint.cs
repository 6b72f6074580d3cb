using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Likewise.Engine.Video.Tracking;

/// <summary>What <see cref="SeamLeveler"/> adds to paint. Packed, it is four 16-bit channels in whole levels.</summary>
internal static class Tint
{
    /// <summary>The most that it may add to a channel, or take from it. Painting strokes has room for no more.</summary>
    public const float Largest = 48;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Pack(Vector128<float> tint) =>
        Vector128.Narrow(FastMath.Truncate(Vector128.Round(tint)), default).AsInt64().ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Unpack(long tint) =>
        Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalarUnsafe(tint).AsInt16()));

    /// <summary>Tints four premultiplied pixels, in proportion to their alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> Add(Vector256<short> pixels, Vector256<short> tints)
    {
        Vector256<short> alpha = Vector256.Shuffle(pixels, Vector256.Create(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
        return pixels + (((tints * alpha) + Vector256.Create<short>(128)) >> 8);
    }
}
