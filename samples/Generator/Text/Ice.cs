using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>Cracked ice with snow on its ledges and icicles beneath them.</summary>
internal static class Ice
{
    public static void Draw(Lettering letters, Artboard board)
    {
        var random = new Random(8);
        FloatPlane glow = Lettering.Blurred(letters.Map((x, y) => Lettering.Inside(letters.Distance(x, y))), 12);
        board.Paint((x, y) => (Vector3.Lerp(Artboard.Rgb(0x071326), Artboard.Rgb(0x14477F), 0.8f * glow[x, y]), 1));
        foreach (Vector2 root in letters.Scatter(-2, -1, 0.16, random).Where(point => letters.Outwards(point.X, point.Y).Y > 0.75f))
        {
            float size = MathF.Pow(random.NextSingle(), 2);
            Vector2 tip = root + new Vector2(0, 7 + (24 * size));
            board.Stroke(root, tip, 1.8f + (1.4f * size), 0.1f, Artboard.Rgb(0x6FBDF0), 0.9f);
            board.Stroke(root - Vector2.UnitX, tip, 0.7f, 0, Artboard.Rgb(0xEAF8FF), 0.9f);
        }

        List<Vector2> shards = letters.Scatter(-100, 20, 0.004, random);
        FloatPlane height = letters.Map((x, y) => Math.Min(-letters.Distance(x, y), 4));
        board.Paint((x, y) =>
        {
            float distance = letters.Distance(x, y);
            return distance > 1 ? default : (Face(new(x, y), distance, Lettering.Normal(height, x, y), shards), Lettering.Inside(distance));
        });
        Snow(letters, board);
    }

    private static Vector3 Face(Vector2 point, float distance, Vector3 normal, List<Vector2> shards)
    {
        point += 2 * new Vector2(Noise.Fractal(point.X / 9, point.Y / 9, 31), Noise.Fractal(point.X / 9, point.Y / 9, 32));
        Vector2[] nearest = [.. shards.OrderBy(shard => Vector2.DistanceSquared(shard, point)).Take(2)];
        float crack = MathF.Exp(-(Vector2.Distance(nearest[1], point) - Vector2.Distance(nearest[0], point)) / 1.2f);
        float facet = (0.014f * (point.X - nearest[0].X + point.Y - nearest[0].Y))
            + (0.16f * Noise.Gradient(nearest[0].X, nearest[0].Y, 33));
        float light = 0.42f + facet + (0.34f * crack) + (0.07f * Noise.Fractal(point.X / 3, point.Y / 3, 34))
            + (0.42f * MathF.Exp(distance / 2.5f)) - (0.22f * (normal.X + (0.5f * normal.Y)));
        return Artboard.Ramp(light, 0x124A96, 0x2379C9, 0x4FACE8, 0x93D6F8, 0xD2F1FF, 0xFFFFFF);
    }

    private static void Snow(Lettering letters, Artboard board)
    {
        FloatPlane ledges = letters.Map((x, y) =>
            Lettering.Inside(Math.Abs(letters.Distance(x, y + 1)) - 4 - (2.5f * Noise.Gradient(x / 11f, y / 30f, 35)))
            * Noise.SmoothStep(0.45f, 0.85f, -letters.Outwards(x, y).Y));
        FloatPlane heap = Lettering.Blurred(ledges, 2);
        board.Paint((x, y) => (Artboard.Rgb(0x0E3C7C), 0.5f * Noise.SmoothStep(0.2f, 0.6f, Lettering.Sample(heap, x, y - 2))
            * Lettering.Inside(letters.Distance(x, y))));
        board.Paint((x, y) =>
        {
            float grain = Noise.Gradient(x / 1.7f, y / 1.7f, 36);
            float light = 0.8f + (3 * Lettering.Normal(heap, x, y).Y * -1) + (0.08f * grain);
            return (Artboard.Ramp(light, 0x8DB8E6, 0xD5E8FA, 0xFFFFFF), Noise.SmoothStep(0.3f, 0.42f, heap[x, y] + (0.03f * grain)));
        });
    }
}
