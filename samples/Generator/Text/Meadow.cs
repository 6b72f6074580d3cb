using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>Letters of grass and daisies on cream paper.</summary>
internal static class Meadow
{
    private const int Layers = 4;

    public static void Draw(Lettering letters, Artboard board)
    {
        var random = new Random(6);
        FloatPlane mound = Lettering.Blurred(letters.Map((x, y) => Lettering.Inside(letters.Distance(x, y) - 2)), 4);
        board.Paint((x, y) =>
            (Vector3.Lerp(Artboard.Rgb(0xF6F1E3), Artboard.Rgb(0x4E5234), 0.6f * Lettering.Sample(mound, x - 4, y - 7)), 1));
        board.Paint((x, y) => (Artboard.Rgb(0x16300B), Lettering.Inside(letters.Distance(x, y))));
        for (int layer = 0; layer < Layers; layer++)
        {
            foreach (Vector2 root in letters.Scatter(-100, -0.5f - layer, 0.11, random))
            {
                Vector3 slope = Lettering.Normal(mound, root.X, root.Y);
                Vector2 lean = Turn(random.NextSingle()) + (14 * new Vector2(slope.X, slope.Y)) - (0.5f * Vector2.UnitY);
                Vector2 middle = root + (Vector2.Normalize(lean) * (2 + (4 * MathF.Pow(random.NextSingle(), 3))));
                Vector2 tip = middle + (middle - root) + (1.5f * Turn(random.NextSingle()));
                float light = 0.16f + (0.11f * layer) + (0.3f * random.NextSingle()) - (2.6f * (slope.X + slope.Y));
                board.Stroke(root, middle, 0.7f, 0.6f, Green(light - 0.1f));
                board.Stroke(middle, tip, 0.6f, 0.1f, Green(light + 0.06f));
            }
        }

        var planted = new List<Vector2>();
        foreach (Vector2 center in letters.Scatter(-100, -6, 0.007, random).Where(point =>
            planted.All(other => (other - point).Length() > 19)))
        {
            planted.Add(center);
            Flower(board, center, 3.6f + (2.4f * random.NextSingle()), random.Next(4) == 0 ? 0xFF9EC0 : 0xFFFFFF, random.NextSingle());
        }
    }

    private static void Flower(Artboard board, Vector2 center, float radius, int color, float twist)
    {
        const int Petals = 8;
        board.Stroke(center + Vector2.One, center + Vector2.One, radius + 0.5f, radius + 0.5f, Green(0), 0.45f);
        for (int petal = 0; petal < Petals; petal++)
        {
            board.Stroke(center, center + (0.85f * radius * Turn((petal + twist) / Petals)), 0.5f, 0.24f * radius, Artboard.Rgb(color));
        }

        board.Stroke(center, center, 0.34f * radius, 0.34f * radius, Artboard.Rgb(0xF7B718));
    }

    private static Vector2 Turn(float share) => new(MathF.Cos(MathF.Tau * share), MathF.Sin(MathF.Tau * share));

    private static Vector3 Green(float light) => Artboard.Ramp(light, 0x14300A, 0x2C5C12, 0x4F8F1C, 0x84BD32, 0xC3E265);
}
