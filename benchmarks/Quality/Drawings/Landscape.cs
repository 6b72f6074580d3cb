using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>A hut and trees before hills, in any season.</summary>
/// <param name="Trees">The middle of each crown, and its radius.</param>
internal sealed record Landscape(int Seed, Vector2 Hut, Vector3[] Trees)
{
    private const int Width = 480;
    private const int Height = 360;

    private static readonly Landscape Example = new(1, new(250, 232), [new(90, 150, 62), new(390, 140, 70)]);
    private static readonly Landscape Other = new(7, new(96, 240), [new(230, 138, 68), new(400, 168, 54)]);

    private enum Season
    {
        Bare,
        Leaf,
        Snow,
    }

    public static void Write(string folder)
    {
        static Picture Bare(Landscape land) => land.Draw(Season.Bare, land.Seed);
        Analogy.Write(Path.Combine(folder, "leaves"), Example, Other, Bare, (land, grain) => land.Draw(Season.Leaf, grain));
        Analogy.Write(Path.Combine(folder, "snow"), Example, Other, Bare, (land, grain) => land.Draw(Season.Snow, grain));
    }

    /// <param name="grain">The seed of what a season adds: leaves, drifts and the camera's noise.</param>
    private Picture Draw(Season season, int grain) => Picture.Draw(Width, Height, point =>
    {
        Vector3 color = DrawHut(DrawLand(point, season, grain), point - Hut, season);
        foreach (Vector3 tree in Trees)
        {
            color = DrawTree(color, point, tree, season, grain);
        }

        return color + new Vector3(2 * Noise.At((int)point.X, (int)point.Y, grain));
    });

    private static Vector3 DrawHut(Vector3 color, Vector2 point, Season season)
    {
        Vector3 wall = new Vector3(150, 62, 48) * (0.92f + (0.08f * MathF.Sin(point.X * 1.1f)));
        float roof = Math.Max(point.Y + 18, (0.6f * Math.Abs(point.X)) - point.Y - 46);
        return color
            .Fill(Shapes.Box(point, 0, 0, 36, 22), season == Season.Snow ? 0.85f * wall : wall)
            .Fill(Shapes.Box(point, -14, 8, 7, 14), new(46, 36, 32))
            .Fill(Shapes.Box(point, 16, 0, 8, 7), new(206, 214, 220))
            .Fill(roof, season == Season.Snow ? new(240, 243, 250) : new(74, 72, 80));
    }

    private Vector3 DrawLand(Vector2 point, Season season, int grain)
    {
        float blades = Noise.Smooth(point, 1.4f, 5, Seed), woods = Noise.Smooth(point, 4, 3, Seed);
        (Vector3 Sky, Vector3 Hills, Vector3 Field) colors = season switch
        {
            Season.Bare => (new(168, 184, 204), new Vector3(112, 104, 104) * (1 + (0.1f * woods)),
                new Vector3(146, 128, 84) * (1 + (0.22f * blades))),
            Season.Leaf => (new(104, 160, 226), new Vector3(70, 110, 92) * (1 + (0.14f * woods)),
                new Vector3(98, 152, 58) * (1 + (0.2f * blades))),
            _ => (new(176, 180, 190), new Vector3(168, 176, 192) * (1 + (0.16f * woods)),
                new Vector3(228, 233, 244) + new Vector3(8 * Noise.Smooth(point, 40, 9, grain))),
        };
        var along = new Vector2(point.X, 0);
        return Vector3.Lerp(colors.Sky, new(228, 230, 234), point.Y / 240)
            .Fill(178 + (22 * Noise.Smooth(along, 110, 1, Seed)) - point.Y, colors.Hills)
            .Fill(224 + (7 * Noise.Smooth(along, 160, 1, Seed + 1)) - point.Y, colors.Field);
    }

    private Vector3 DrawTree(Vector3 color, Vector2 point, Vector3 tree, Season season, int grain)
    {
        Vector2 place = point - new Vector2(tree.X, tree.Y);
        float radius = tree.Z, crown = place.Length() - radius + (7 * Noise.Smooth(point, 16, 16, Seed));
        var bark = new Vector3(64, 50, 42);
        color = color.Fill(Shapes.Line(place, 0, 0, 0, 1.8f * radius) - 3 - (2 * place.Y / radius), bark);
        if (season == Season.Leaf)
        {
            float leaf = Noise.Flakes(point, 4.5f, grain);
            return color.Fill(crown - 2 + (3 * leaf), new Vector3(58, 112, 44) * (1 + (0.4f * leaf) - (0.2f * place.Y / radius)));
        }

        // Twigs are contours of noise, drawn out along rays from the fork.
        Vector2 fromFork = place - new Vector2(0, radius);
        var rays = new Vector2(MathF.Atan2(fromFork.X, -fromFork.Y) * 1.8f * radius, fromFork.Length());
        float twigs = 3 * (Math.Abs(Noise.Smooth(rays, 3.5f, 14, Seed)) - 0.2f);
        return color.Fill(Math.Max(crown, twigs), season == Season.Snow ? new(96, 92, 98) : bark, opacity: 0.9f);
    }
}
