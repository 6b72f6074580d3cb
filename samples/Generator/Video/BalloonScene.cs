using System.Numerics;
using static Likewise.Generator.Text.Artboard;

namespace Likewise.Generator.Video;

/// <summary>A balloon that turns as it drifts over hills, seen by a panning camera. Time runs from 0 to 1.</summary>
internal static class BalloonScene
{
    private const float Radius = 66;

    public static Vector3 At(Vector2 point, float time)
    {
        Vector3 color = Sky(point + new Vector2(14 * time, 0));
        for (int ridge = 0; ridge < 4; ridge++)
        {
            color = Hill(color, point + new Vector2((18 + (ridge * ridge * 7)) * time, 0), ridge);
        }

        return Balloon(color, (point - new Vector2(210 + (170 * time), 142 - (34 * time))) / Radius, time);
    }

    private static Vector3 Over(Vector3 under, Vector3 color, float depth) => Vector3.Lerp(under, color, Math.Clamp(depth + 0.5f, 0, 1));

    private static Vector3 Sky(Vector2 point)
    {
        Vector3 sky = Ramp(point.Y / 230, 0x4F86C6, 0x9CC3E4, 0xF6DFB8);
        float cloud = Noise.Fractal(point.X / 130, point.Y / 42, 3), below = Noise.Fractal(point.X / 130, (point.Y + 6) / 42, 3);
        return Vector3.Lerp(sky, Ramp(0.55f + (3 * (below - cloud)), 0xB9B4D0, 0xFFF8EC), Noise.SmoothStep(0.02f, 0.3f, cloud));
    }

    private static Vector3 Hill(Vector3 behind, Vector2 point, int ridge)
    {
        ulong seed = (ulong)(20 + ridge);
        float crest = 196 + (ridge * 36) + (46 * Noise.Fractal(point.X / (110 + (50 * ridge)), 0.5f, seed, 4 - (ridge / 2)));
        float depth = point.Y - crest, grain = 12 + (9 * ridge);
        if (depth < -1)
        {
            return behind;
        }

        Vector3 field = Ramp(0.5f + (1.1f * Noise.Gradient(point.X / (5 * grain), depth / grain, seed + 10)), 0x2F6B3C, 0x6FA544, 0xD9C45A);
        float woods = Noise.SmoothStep(0.12f, 0.2f, Noise.Fractal(point.X / grain, 2 * point.Y / grain, seed + 20, 3));
        Vector3 land = Vector3.Lerp(field, Rgb(0x1D4A35), 0.8f * woods) * (1 + (0.12f * Noise.Gradient(point.X / 3, point.Y / 2, seed)));
        return Over(behind, Vector3.Lerp(land, Rgb(0x8FA6C8), 0.8f - (0.26f * ridge)), depth);
    }

    private static Vector3 Balloon(Vector3 behind, Vector2 point, float time)
    {
        var (x, y) = (Math.Abs(point.X), point.Y);
        if (x > 1.1f || y is < -1.1f or > 1.9f)
        {
            return behind;
        }

        Vector3 color = Over(
            behind, Rgb(0x3A2A22), y is > 1.3f and < 1.6f ? 0.7f - (Radius * Math.Abs(x - 0.2f + (0.3f * (y - 1.3f)))) : -1);
        color = Over(color, Rgb(0x8A5A2E) * (0.9f - (1.5f * point.X)), Radius * Math.Min(0.14f - x, 0.1f - Math.Abs(y - 1.66f)));
        float width = y < 0.55f ? MathF.Sqrt(Math.Max(1e-4f, 1 - (y * y))) : 0.835f - (0.79f * (y - 0.55f));
        float angle = MathF.Asin(Math.Clamp(point.X / width, -1, 1)), gore = (angle + (0.7f * time) + 10) * 2.2f;
        Vector3 cloth = Rgb(((int)gore % 4) switch { 0 => 0xD8382F, 2 => 0xF2A72E, _ => 0xFBEBCB });
        cloth = Over(cloth, Rgb(0x1F4E79), Radius * (0.08f - Math.Abs(y - 0.62f - (0.1f * MathF.Cos(angle)))));
        float light = 0.62f + (0.32f * MathF.Cos(angle + 0.7f)) - (0.1f * y) + (0.08f * MathF.Sin(MathF.PI * (gore % 1)));
        return Over(color, cloth * light, Radius * Math.Min(y < 0.55f ? 1 - point.Length() : 0.8f * (width - x), 1.33f - y));
    }
}
