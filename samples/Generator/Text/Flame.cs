using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>Molten letters. Their flames are particles that rise through eddies, which fold them into bright sheets.</summary>
internal static class Flame
{
    public static void Draw(Lettering letters, Artboard board)
    {
        FloatPlane flames = Rise(letters), soft = Lettering.Blurred(flames, 1);
        FloatPlane glow = Lettering.Blurred(letters.Map((x, y) => Lettering.Inside(letters.Distance(x, y)) + (0.4f * flames[x, y])), 11);
        board.Paint((x, y) =>
        {
            float distance = letters.Distance(x, y);
            float fire = 0.56f * (1 - MathF.Exp(-(0.42f * flames[x, y]) - (0.2f * soft[x, y])));
            float outside = fire + (0.2f * glow[x, y] * (1 - fire)) + (0.06f * MathF.Exp(-Math.Max(distance, 0) / 2.5f) * (1 - fire));
            float heat = float.Lerp(outside, Body(x, y, distance), Lettering.Inside(distance));
            return (Artboard.Ramp(heat, 0x060203, 0x3A0603, 0x8C1403, 0xD93A04, 0xFA740C, 0xFFA825, 0xFFD65A, 0xFFF3B0, 0xFFFFF0), 1);
        });

        var random = new Random(4);
        foreach (Vector2 spark in letters.Scatter(14, 46, 0.002, random).Where(point => letters.Outwards(point.X, point.Y).Y < -0.6f))
        {
            Vector2 trail = new Vector2(random.NextSingle() - 0.4f, -1) * (1 + (3 * random.NextSingle()));
            board.Stroke(spark, spark + trail, 0.1f, 0.6f, Artboard.Rgb(0xFFA030), 0.4f + (0.6f * random.NextSingle()));
        }
    }

    private static float Body(int x, int y, float distance)
    {
        float swirl = 9 * Noise.Fractal(x / 22f, y / 26f, 11, 2);
        float veins = 1 - Math.Abs(Noise.Fractal((x + swirl) / 15, (y + swirl) / 30, 12, 3));
        float rim = MathF.Exp(-MathF.Pow((distance + 1.4f) / 2, 2));
        float body = 0.56f + (0.24f * MathF.Pow(veins, 6))
            + (0.16f * Noise.Fractal(x / 24f, y / 30f, 13)) + (0.14f * MathF.Exp(distance / 5));
        return float.Lerp(body, 0.95f, 0.9f * rim);
    }

    private static FloatPlane Rise(Lettering letters)
    {
        FloatPlane eddies = letters.Map((x, y) => 17 * Noise.Fractal(x / 26f, y / 36f, 5, 3, 0.42f));
        var density = new FloatPlane(letters.Size.Width, letters.Size.Height);
        var farCorner = new Vector2(density.Width - 2, density.Height - 2);
        foreach (Vector2 birth in letters.Scatter(-2, 1, 14, new(3)))
        {
            Vector2 outwards = letters.Outwards(birth.X, birth.Y), point = birth;
            float vigour = Noise.SmoothStep(-0.65f, 0.6f, Noise.Fractal(birth.X / 17, birth.Y / 30, 7, 2));
            float life = (14 + (72 * vigour * vigour)) * (0.62f - (0.38f * outwards.Y));
            for (float age = 0; age < life && point == Vector2.Clamp(point, Vector2.One, farCorner); age += 0.5f)
            {
                Splat(density, point, 0.03f * MathF.Pow(1 - (age / life), 0.8f));
                Vector3 slope = Lettering.Normal(eddies, point.X + (0.25f * age), point.Y + (0.3f * age));
                var curl = new Vector2(slope.Y, -0.5f * slope.X) / slope.Z;
                point += 0.5f * (new Vector2(0, -1) + (1.5f * curl) + (0.8f * MathF.Exp(-age / 7) * outwards));
            }
        }

        return density;
    }

    private static void Splat(FloatPlane plane, Vector2 point, float amount)
    {
        int x = (int)point.X, y = (int)point.Y;
        float u = point.X - x, v = point.Y - y;
        plane[x, y] += amount * (1 - u) * (1 - v);
        plane[x + 1, y] += amount * u * (1 - v);
        plane[x, y + 1] += amount * (1 - u) * v;
        plane[x + 1, y + 1] += amount * u * v;
    }
}
