using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>Balls and a swing before a panning wall. Each carries its own paint, so every frame can be drawn painted.</summary>
internal static class Playground
{
    private const int Width = 400;
    private const int Height = 256;
    private const int FrameCount = 20;

    public static void Write(string folder)
    {
        for (int n = 0; n < FrameCount; n++)
        {
            Picture footage = Frame(n, isPainted: false);
            footage.Write(Path.Combine(folder, "cartoon", "frames"), $"{n:00}");
            footage.Write(Path.Combine(folder, "painting", "frames"), $"{n:00}");
            Frame(n, isPainted: true).Write(Path.Combine(folder, "painting", "truth"), $"{n:00}");
        }
    }

    public static Picture Frame(int n, bool isPainted) => Picture.Draw(Width, Height, point =>
    {
        // The paint's strokes owe nothing to the footage's grain, as in a free painting.
        Vector3 Surface(Vector2 place, Vector3 filmed, Vector3 painted, int seed)
        {
            if (isPainted)
            {
                return painted * (1 + (0.2f * Noise.Smooth(new(place.X + place.Y, place.X - place.Y), 14, 4, seed)));
            }

            return filmed * (1 + (0.07f * Noise.Smooth(place, 4, 4, seed + 10)) + (0.07f * Noise.Smooth(place, 17, 17, seed + 20)));
        }

        Vector2 world = point + (n * new Vector2(2.3f, 0.4f));
        var inRow = new Vector2(world.X % 130, world.Y);
        Vector3 color = Surface(world, new(196, 180, 156), new(236, 186, 84), 1)
            .Fill(Shapes.Box(inRow, 65, 76, 26, 36), Surface(world, new(70, 88, 108), new(40, 60, 140), 2))
            .Fill(178 - world.Y, Surface(world, new(92, 124, 76), new(40, 140, 130), 3));

        Vector2 swing = Vector2.Transform(world - new Vector2(300, -10), Matrix3x2.CreateRotation(-0.45f * MathF.Cos(0.2f * n)));
        float seat = Math.Min(Shapes.Line(swing, 0, 0, 0, 150) - 3, Shapes.Box(swing, 0, 156, 26, 11));
        color = color.Fill(seat, Surface(swing, new(104, 62, 40), new(110, 30, 110), 4));

        Vector3 WithBall(Vector3 under, Vector2 middle, float turn)
        {
            Vector2 place = Vector2.Transform(world - middle, Matrix3x2.CreateRotation(-turn));
            Vector3 leather = Surface(place, new(196, 56, 48), new(214, 70, 30), 5)
                .Fill(Math.Abs(place.X) - 8, Surface(place, new(226, 226, 222), new(200, 214, 206), 6));
            return under.Fill(place.Length() - 34, leather);
        }

        // The second ball is out of sight in the key.
        color = WithBall(color, new(70 + (11 * n), 186), 0.08f * n);
        return WithBall(color, new(450 - (6 * n), 218), -0.05f * n);
    });
}
