using System.Numerics;
using System.Runtime.CompilerServices;

namespace Likewise.Engine.Pixels;

/// <summary>Takes a known ground out of a colour. Colours run from 0 to 255, and alpha here from 0 to 1.</summary>
internal static class Matte
{
    /// <summary>The largest difference of a colour channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Contrast(Vector4 color, Vector4 ground) => Largest(Vector4.Abs(color - ground));

    /// <summary>
    /// The least alpha at which any paint could turn the ground into the colour. It leaves glows and shadows
    /// free of the ground's tint.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float LeastAlpha(Vector4 color, Vector4 ground)
    {
        // A channel that is nearly full or empty has so little room that its noise would count as solid paint.
        var leastRoom = new Vector4(48);
        return Largest(Vector4.MaxNative(
            (color - ground) / Vector4.MaxNative(new Vector4(255) - ground, leastRoom), (ground - color) / Vector4.MaxNative(
                ground, leastRoom)));
    }

    /// <summary>The premultiplied paint that gives the colour when it lies over the ground at this alpha.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Paint(Vector4 color, Vector4 ground, float alpha) =>
        Vector4.ClampNative(color - ((1 - alpha) * ground), default, new(255 * alpha)) with { W = 255 * alpha };

    /// <summary>0 up to <paramref name="low"/>, and 1 from <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Ramp(float value, float low, float high) => FastMath.Clamp((value - low) / (high - low), 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest(Vector4 parts) => FastMath.Max(parts.X, FastMath.Max(parts.Y, parts.Z));
}
