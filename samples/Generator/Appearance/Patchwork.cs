using System.Numerics;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using SkiaSharp;

namespace Likewise.Generator.Appearance;

internal enum Cover
{
    Sky,
    Water,
    Foliage,
    Grass,

    /// <summary>Walls, roads, bark, clothes and skin: all that no season changes.</summary>
    Built,
}

/// <summary>One pixel of the <see cref="Patchwork"/>.</summary>
/// <param name="Cover">What it shows.</param>
/// <param name="Color">Its colour on a summer's day.</param>
/// <param name="Lot">From 0 to 1, the same over an area, and unrelated to what it shows: which way a tree happens to turn.</param>
/// <param name="Elevation">From -1 at the foot, through 0 on the horizon, to 1 at the top.</param>
internal readonly record struct Spot(Cover Cover, Vector3 Color, float Lot, float Elevation);

/// <summary>
/// The presets' scene, a montage as in Figure 14 of Okura et al. 2015. A preset changes only what its source has something like, so
/// this holds woods, fields, skies and built things in every hue, light and roughness that outdoor photos show them in.
/// </summary>
internal static class Patchwork
{
    private const int Width = 560, Height = 420, Horizon = Height / 2, Plot = 18, Lot = 22;

    public static Image Draw(Func<Spot, Vector3> season)
    {
        var image = new Image(Width, Height);
        for (int i = 0; i < Width * Height; i++)
        {
            image.Words()[i] = PixelVector.Pack(new(season(SpotAt(i % Width, i / Width)), 255));
        }

        return image;
    }

    private static Spot SpotAt(int x, int y)
    {
        var (center, plot) = NearestPoint(x, y, Plot);
        float Pick(int trait, float low = 0, float high = 1) => float.Lerp(low, high, PositionHash.Pick(1000, trait, plot) / 999f);
        float grain = Noise.Fractal(x / 5f, y / 4f, plot, 3, 0.9f), across = center.X / Width, down = center.Y / Height;
        Cover cover = CoverAt(across, down, y < Horizon, Pick(0));
        Vector3 color = cover switch
        {
            Cover.Sky => Sky(x, y),
            Cover.Water => Pick(1, 0.15f, 0.85f) * (1 + (Pick(2, 0, 0.15f) * grain)) * Sky(x, Height - y),
            Cover.Foliage => Shaded(
                Pick(1, 56, 160) - (18 * grain), Pick(2, 0.2f, 0.95f), Pick(3, 0.1f, 0.85f),
                Pick(4, y < Horizon ? 1.1f : 1.8f, 2.8f) * grain),
            Cover.Grass => Meadow(
                Pick(1, y < Horizon ? 58 : 36, Pick(6) < 0.3f ? 70 : 145) + (10 * grain), Pick(2), Pick(3, 0.16f, 0.85f),
                (0.25f + (Pick(4) * Pick(5, 0, y < Horizon ? 0.7f : 1.3f))) * grain),

            // Ochre is a wall above the horizon. Below it, it is dry grass unless it is as vivid as paint.
            _ when Pick(7) < 0.2f => Shaded(
                Pick(1, 24, 46), Pick(2, y < Horizon ? 0.15f : 0.75f, 0.9f), Pick(3, 0.55f, 0.95f), Pick(4, 0, 0.9f) * grain),
            _ => Built(Pick(1), Pick(2), Pick(3, 0.08f, 1), Pick(4) * Pick(5, 0, 1.6f) * grain),
        };
        return new(cover, color, PositionHash.Pick(1000, 0, NearestPoint(x, y, Lot).Seed) / 999f, (float)(Horizon - y) / Horizon);
    }

    // Sky over water on the left, then a town, and then woods over fields. Some bushes stand in the fields.
    private static Cover CoverAt(float across, float down, bool isAboveHorizon, float chance)
    {
        if (across < 0.24f && isAboveHorizon)
        {
            return Cover.Sky;
        }

        if (across < 0.12f)
        {
            return Cover.Water;
        }

        if (across < 0.5f)
        {
            return Cover.Built;
        }

        // Fields rise above the horizon too, as hills.
        if (isAboveHorizon)
        {
            return down > 0.36f && chance < 0.6f ? Cover.Grass : Cover.Foliage;
        }

        return down < 0.85f && chance < 0.25f ? Cover.Foliage : Cover.Grass;
    }

    // The nearest of points that are scattered one to a square.
    private static (Vector2 Center, ulong Seed) NearestPoint(int x, int y, int side) => Enumerable.Range(0, 9)
        .Select(i =>
        {
            int column = (x / side) + (i % 3) - 1, row = (y / side) + (i / 3) - 1;
            ulong seed = PositionHash.Of((ulong)side, column, row);
            return (Center: side * new Vector2(column + ((seed & 255) / 256f), row + (((seed >> 8) & 255) / 256f)), seed);
        })
        .MinBy(point => Vector2.DistanceSquared(point.Center, new(x, y)));

    // From deep blue on the left to hazy on the right, with clouds.
    private static Vector3 Sky(int x, int y)
    {
        Vector3 clear = Vector3.Lerp(new(25, 95, 190), new(110, 165, 228), (float)y / Horizon);
        Vector3 hazy = Vector3.Lerp(clear, new(240, 246, 252), Noise.SmoothStep(15, 0.22f * Width, x));
        Vector3 cloud = new Vector3(215, 220, 232) + new Vector3(70 * Noise.Fractal(x / 14f, y / 9f, 3));
        return Vector3.Lerp(hazy, cloud, Noise.SmoothStep(0.08f, 0.35f, Noise.Fractal(x / 40f, y / 18f, 2)));
    }

    // Dry grass is never as vivid as green grass can be.
    private static Vector3 Meadow(float hue, float vividness, float value, float grain) =>
        Shaded(hue, float.Lerp(0.25f, float.Lerp(0.55f, 0.95f, Noise.SmoothStep(38, 54, hue)), vividness), value, grain);

    // Two in five are about grey, and the rest of any hue from azure through red to orange.
    private static Vector3 Built(float hue, float vividness, float value, float grain) => vividness < 0.4f
        ? Shaded(360 * hue, 0.28f * vividness, value, grain)
        : Shaded(195 + (190 * hue), float.Lerp(0.12f, 0.8f, (vividness - 0.4f) / 0.6f), value, grain);

    private static Vector3 Shaded(float hue, float saturation, float value, float grain)
    {
        SKColor color = SKColor.FromHsv(hue % 360, 100 * saturation, 100 * Math.Min(1, value * MathF.Exp(grain)));
        return new(color.Red, color.Green, color.Blue);
    }
}
