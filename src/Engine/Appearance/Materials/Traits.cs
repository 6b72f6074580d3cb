using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>What tells one material from another, scaled so that equal distances matter equally.</summary>
/// <param name="Look">Red against green, yellow against blue, lightness and roughness.</param>
/// <param name="Place">The distance from the horizon, the side of it, and the segment.</param>
internal readonly record struct Traits(Vector4 Look, Vector4 Place)
{
    // Levels added to the lightness, so that the noise of dark pixels does not pass for colour.
    public const float Dark = 30;

    // The saturation that lies halfway from grey to the most vivid.
    private const float MidSaturation = 0.35f;

    // Greens vary far more than other hues do among things of one kind, so their axis is squeezed.
    private const float GreenSqueeze = 2.5f;

    private const float ChromaWeight = 2, LightnessWeight = 1.2f, RoughnessWeight = 1.2f;
    private const float DistanceWeight = 0.45f, SideWeight = 0.12f, SideSharpness = 20, SegmentWeight = 10;

    /// <summary>The roughness is from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 LookOf(Vector4 color, float roughness)
    {
        float luma = Luma.Of(color), perLevel = 1 / (luma + Dark);
        float red = (color.X - color.Y) * perLevel, yellow = 0.87f * ((0.5f * (color.X + color.Y)) - color.Z) * perLevel;
        red /= 1 - (GreenSqueeze * FastMath.Min(red, 0));
        float scale = ChromaWeight / (MathF.Sqrt((red * red) + (yellow * yellow)) + MidSaturation);
        return new(scale * red, scale * yellow, LightnessWeight * MathF.Sqrt(luma / 255), RoughnessWeight * roughness);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 PlaceOf(float belowHorizon, int segment) => new(
        DistanceWeight * FastMath.Min(Math.Abs(belowHorizon), 1), SideWeight * FastMath.Clamp(SideSharpness * belowHorizon, -1, 1),
        SegmentWeight * segment, 0);

    /// <summary>From 0 to 1: whether a look has the hue of leaves or grass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greenness(Vector4 look) => Matte.Ramp(look.X - (0.15f * look.Y), 0.08f, -0.15f) * Matte.Ramp(look.Y, 0, 0.3f);

    /// <summary>From 0 for a look as flat as paint to 1 for one with any grain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Grain(Vector4 look) => Matte.Ramp(look.W, 0.1f, 0.3f);

    /// <summary>From 0 to 1: whether the pixel could be sky or cloud, being above the horizon, bright, and white or blue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Skyness() => FastMath.Max(0, -Place.Y / SideWeight) * Matte.Ramp(Look.Z, 0.55f, 0.7f) * Matte.Ramp(Look.Y, 0.2f, 0.05f);

    /// <summary>From 0 above the horizon to 1 under it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Groundness() => FastMath.Max(0, Place.Y / SideWeight);

    /// <summary>From 0 to 1: whether the pixel is too dark to show a hue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Blackness() => Matte.Ramp(Look.Z, 0.42f, 0.3f);

    /// <summary>The squared length, summed in an order that is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Square(Vector4 vector)
    {
        Vector4 squares = vector * vector;
        return squares.X + squares.Y + squares.Z + squares.W;
    }

    /// <summary>Of eight differences at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Square(Vector256<float> values) => values * values;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SquaredDistance(in Traits other) => Square(Look - other.Look) + Square(Place - other.Place);
}
