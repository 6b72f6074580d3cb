using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.Text;

/// <summary>A pink tube along each letter's outline, inside a blue one.</summary>
internal static class Neon
{
    public static void Draw(Lettering letters, Artboard board)
    {
        FloatPlane rounded = Lettering.Blurred(letters.Map((x, y) => letters.Distance(x, y)), 1);
        FloatPlane pink = Glow(letters.Map((x, y) => Lettering.Inside(Math.Abs(rounded[x, y] + 6) - 1.7f)), letters);
        FloatPlane blue = Glow(letters.Map((x, y) => Lettering.Inside(Math.Abs(rounded[x, y] - 3) - 1)), letters);
        board.Paint((x, y) =>
        {
            float face = 0.06f * Lettering.Inside(rounded[x, y] + 6);
            Vector3 light = ((pink[x, y] + face) * new Vector3(2.2f, 0.2f, 1.0f)) + (blue[x, y] * new Vector3(0.12f, 0.9f, 2.2f));
            return (Vector3.One - ((Vector3.One - Artboard.Rgb(0x0A0718)) * Vector3.Exp(-light)), 1);
        });
    }

    private static FloatPlane Glow(FloatPlane tube, Lettering letters)
    {
        FloatPlane near = Lettering.Blurred(tube, 2), far = Lettering.Blurred(tube, 9);
        return letters.Map((x, y) => (9 * MathF.Pow(tube[x, y], 3)) + (1.1f * near[x, y]) + (0.8f * far[x, y]));
    }
}
