using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Appearance;

/// <summary>What each preset makes of a spot of the <see cref="Patchwork"/>.</summary>
internal static class Seasons
{
    // Only their hue and saturation count: a leaf keeps its own light.
    private static readonly Vector3[] TurnedLeaves =
        [new(186, 44, 26), new(206, 66, 22), new(224, 112, 22), new(230, 156, 26), new(220, 172, 36), new(164, 148, 44)];

    private static readonly Vector3[] DryGrass = [new(196, 126, 56), new(190, 144, 66), new(170, 146, 66)];

    // From the deepest shade to full sun.
    private static readonly Vector3[] Frost =
    [
        new(8, 10, 13), new(34, 38, 44), new(76, 84, 94), new(132, 142, 156), new(180, 189, 202), new(208, 215, 225),
        new(224, 229, 236), new(234, 238, 243), new(241, 244, 247), new(246, 248, 250), new(251, 252, 253),
    ];

    private static readonly Vector3[] Drifts =
    [
        new(12, 15, 20), new(50, 58, 72), new(160, 172, 192), new(206, 215, 229), new(220, 226, 236), new(227, 232, 239),
        new(233, 236, 242), new(239, 241, 245), new(243, 244, 247), new(247, 247, 249), new(251, 251, 252),
    ];

    // From the horizon up.
    private static readonly Vector3[] Afterglow = [new(255, 176, 104), new(232, 150, 126), new(150, 120, 156), new(88, 94, 150)];

    public static Vector3 Summer(Spot spot) => spot.Color;

    public static Vector3 Autumn(Spot spot)
    {
        float luma = LumaOf(spot.Color);

        // Undergrowth turns gold and russet, and only crowns turn red.
        float turn = spot is { Cover: Cover.Foliage, Elevation: > 0 } ? (1.1f * spot.Lot) - 0.12f : 0.2f + (0.4f * spot.Lot);
        Vector3 leaf = Lit(Along(TurnedLeaves, turn + (luma / 1500)), 1.1f * luma);
        Vector3 straw = Vector3.Lerp(Along(DryGrass, spot.Lot), new(196, 164, 108), Noise.SmoothStep(90, 170, luma));
        return spot.Cover switch
        {
            Cover.Foliage => leaf,

            // What is green and dark under the horizon is more often a bush, or a tree's reflection, than grass.
            Cover.Grass => Vector3.Lerp(leaf, Lit(straw, 14 + (0.94f * luma)), Noise.SmoothStep(35, 75, luma)),
            _ => spot.Color * new Vector3(1.02f, 0.99f, 0.96f),
        };
    }

    public static Vector3 Snow(Spot spot)
    {
        float luma = LumaOf(spot.Color);
        float drift = 0.97f + (0.06f * spot.Lot);

        // Winter's light takes more of the blue out of a sky than of the red out of a wall.
        float fading = float.Lerp(0.55f, 0.15f, Noise.SmoothStep(15, 70, spot.Color.X - spot.Color.Z));
        Vector3 faded = Vector3.Lerp(spot.Color, luma * new Vector3(0.95f, 1, 1.08f), fading);
        return spot.Cover switch
        {
            Cover.Foliage => Along(Frost, luma / 255),
            Cover.Grass => Along(Drifts, luma / 255) * new Vector3(drift, (0.85f * drift) + 0.15f, (0.55f * drift) + 0.45f),
            _ => Vector3.Lerp(faded, new(214, 222, 234), 0.25f * Noise.SmoothStep(30, 200, spot.Color.Z)),
        };
    }

    // What is bright in blue is sky, or mirrors it. A rule by colour alone leaves no border between sky and wall to get wrong.
    public static Vector3 Dusk(Spot spot)
    {
        float luma = LumaOf(spot.Color) / 255;
        Vector3 dimmed = spot.Color * Vector3.Lerp(new(0.6f, 0.52f, 0.62f), new(0.84f, 0.6f, 0.56f), luma);
        Vector3 glow = Along(Afterglow, Math.Abs(spot.Elevation) + (0.9f * (0.8f - luma))) * (0.45f + (0.55f * luma));
        return Vector3.Lerp(dimmed, glow, (spot.Elevation > 0 ? 0.8f : 0.45f) * Noise.SmoothStep(90, 220, spot.Color.Z));
    }

    private static float LumaOf(Vector3 color) => Luma.Of(color.X, color.Y, color.Z);

    // What the red channel cannot hold goes to green, as a leaf in full sun turns yellow in a photo.
    private static Vector3 Lit(Vector3 hue, float luma)
    {
        Vector3 color = hue * (luma / LumaOf(hue));
        return color + (Math.Max(0, color.X - 245) * new Vector3(-1, 0.35f, 0.2f));
    }

    private static Vector3 Along(Vector3[] stops, float share)
    {
        float place = Math.Clamp(share, 0, 0.999f) * (stops.Length - 1);
        return Vector3.Lerp(stops[(int)place], stops[(int)place + 1], place % 1);
    }
}
