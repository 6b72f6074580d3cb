using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>A garden's plan from flat labels, and hatched clay from normals.</summary>
internal static class GuidedDrawings
{
    private const int Width = 480;
    private const int Height = 360;

    /// <summary>Balls, as x, y and radius, which melt together.</summary>
    private static readonly Vector3[] OneBall = [new(240, 180, 130)];
    private static readonly Vector3[] Creature =
        [new(200, 200, 100), new(320, 130, 62), new(378, 160, 30), new(130, 290, 40), new(270, 296, 38), new(84, 130, 36)];

    public static void Write(string folder)
    {
        Analogy.Write(Path.Combine(folder, "garden"), 10, 20, Labels, Garden);
        Analogy.Write(Path.Combine(folder, "clay"), OneBall, Creature, Normals, Clay);
    }

    /// <summary>About the distance from the pond's shore, and from the flower beds' edge.</summary>
    private static (float Pond, float Bed) Plan(Vector2 point, int layout) => (FromHollows(point, layout), FromHollows(point, layout + 2));

    /// <summary>The height of rolling ground over its slope, which keeps borders of one width, as labels alone must tell it.</summary>
    private static float FromHollows(Vector2 point, int seed)
    {
        float Ground(Vector2 place) => 0.4f + Noise.Smooth(place, 95, 95, seed) + (0.3f * Noise.Smooth(place, 41, 41, seed + 1));
        float height = Ground(point);
        var slope = new Vector2(Ground(point + Vector2.UnitX) - height, Ground(point + Vector2.UnitY) - height);
        return height / Math.Max(slope.Length(), 0.002f);
    }

    private static Picture Labels(int layout) => Picture.Draw(Width, Height, point =>
    {
        (float pond, float bed) = Plan(point, layout);
        return new Vector3(0, 200, 0).Fill(bed, new(220, 0, 0)).Fill(pond - 12, new(230, 230, 0)).Fill(pond, new(0, 0, 220));
    });

    private static Picture Garden(int layout, int seed) => Picture.Draw(Width, Height, point =>
    {
        (float pond, float bed) = Plan(point, layout);
        Vector3 lawn = new Vector3(88, 140, 62) * (1 + (0.25f * Noise.Smooth(point, 1.5f, 6, seed)));
        Vector3 flowers = Vector3.Lerp(new(120, 50, 110), new(240, 150, 170), 0.5f + (0.5f * Noise.Flakes(point, 6, seed)));
        Vector3 gravel = new Vector3(196, 184, 160) * (1 + (0.2f * Noise.Flakes(point, 3, seed)));
        Vector3 water = new Vector3(52, 104, 150) * (1 + (0.18f * Noise.Smooth(point, 12, 2, seed)));
        water = water.Fill(-pond - 5, new(150, 200, 205), softness: 10, opacity: 0.7f);
        return lawn.Fill(bed - 2, new(50, 36, 28)).Fill(bed + 1, flowers).Fill(pond - 12, gravel).Fill(pond, water);
    });

    /// <summary>The surface's normal, and the distance from its silhouette.</summary>
    private static (Vector3 Normal, float Distance) Surface(Vector2 point, Vector3[] balls)
    {
        const float Melt = 9;
        Vector2 slope = Vector2.Zero;
        float total = float.Epsilon;
        foreach (Vector3 ball in balls)
        {
            Vector2 offset = point - new Vector2(ball.X, ball.Y);
            float weight = MathF.Exp((ball.Z - offset.Length()) / Melt);
            slope += weight * offset / Math.Max(ball.Z, offset.Length());
            total += weight;
        }

        slope /= total;
        return (new(slope, MathF.Sqrt(Math.Max(1 - slope.LengthSquared(), 0))), -Melt * MathF.Log(total));
    }

    private static Picture Normals(Vector3[] balls) => Picture.Draw(Width, Height, point =>
    {
        (Vector3 normal, float distance) = Surface(point, balls);
        return Vector3.Zero.Fill(distance, 127.5f * (normal + Vector3.One));
    });

    private static Picture Clay(Vector3[] balls, int seed) => Picture.Draw(Width, Height, point =>
    {
        (Vector3 normal, float distance) = Surface(point, balls);
        float light = Vector3.Dot(normal, Vector3.Normalize(new(-0.5f, -0.6f, 0.6f)));
        float hatching = Noise.Smooth(new(point.X + point.Y, point.X - point.Y), 2.5f, 22, seed);
        Vector3 clay = Vector3.Lerp(new(150, 70, 60), new(240, 160, 96), Math.Max(light, 0))
            .Fill(light - 0.2f + (0.6f * hatching), new(62, 40, 74), softness: 0.4f)
            .Fill(0.97f - light + (0.02f * hatching), new(255, 244, 220), softness: 0.02f);
        var paper = new Vector3(226, 222, 208) + new Vector3(7 * Noise.Smooth(point, 2, 2, seed));
        return paper.Fill(distance - 2, new(40, 28, 40)).Fill(distance + 1, clay);
    });
}
