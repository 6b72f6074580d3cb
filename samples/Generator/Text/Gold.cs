using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>Polished bevels around a glittering face, with a shadow, on a transparent ground.</summary>
internal static class Gold
{
    private const float Bevel = 7;
    private const int Depth = 4;

    public static void Draw(Lettering letters, Artboard board)
    {
        FloatPlane shadow = Lettering.Blurred(letters.Map((x, y) => Lettering.Inside(letters.Distance(x - 4, y - Depth - 4))), 4);
        board.Paint((x, y) => (Artboard.Rgb(0x201000), 0.55f * shadow[x, y]));
        for (int step = Depth; step > 0; step--)
        {
            board.Paint((x, y) =>
            {
                float left = x - (0.4f * step), top = y - step;
                float lit = 0.3f - (0.035f * step) - (0.14f * letters.Outwards(left, top).X);
                return (Metal(lit), Lettering.Inside(letters.Distance(left, top)));
            });
        }

        FloatPlane height = letters.Map((x, y) => 3.2f * MathF.Sin(MathF.PI * Math.Clamp(-letters.Distance(x, y) / Bevel, -0.5f, 1)));
        board.Paint((x, y) =>
        {
            float distance = letters.Distance(x, y);
            Vector3 normal = Lettering.Normal(height, x, y);
            float facing = (-0.55f * normal.X) - (0.83f * normal.Y);
            float rim = 0.66f + (0.4f * MathF.Sin(2.6f * facing)) + (0.12f * MathF.Sin(7 * normal.X));
            float shade = 0.26f * Noise.SmoothStep(-Bevel - 2, -Bevel + 2, letters.Distance(x - 1.5f, y - 2.5f));
            float face = 0.6f + (0.2f * Noise.Fractal(x / 2.6f, y / 2.6f, 21, 2, 0.8f))
                + (0.1f * Noise.Gradient(x / 40f, y / 28f, 22)) - shade;
            return (Metal(float.Lerp(rim, face, Lettering.Inside(distance + Bevel))), Lettering.Inside(distance));
        });
    }

    private static Vector3 Metal(float light) => Artboard.Ramp(light, 0x2A1402, 0x623606, 0xA0660F, 0xD39A26, 0xF3C850, 0xFFEA9A, 0xFFFDEB);
}
