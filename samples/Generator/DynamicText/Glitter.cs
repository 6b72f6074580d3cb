using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Generator.Text;

namespace Likewise.Generator.DynamicText;

/// <summary>Gold on nothing: a light circles its polished bevel, while the flakes on its face flash in turn.</summary>
internal sealed class Glitter
{
    private const float Bevel = 5.5f;

    private readonly Lettering _letters;
    private readonly FloatPlane _shadow, _height;
    private readonly (Vector2 Place, float Phase, float Size)[] _flakes;

    public Glitter(Lettering letters)
    {
        _letters = letters;
        _shadow = Lettering.Blurred(letters.Map((x, y) => Lettering.Inside(letters.Distance(x - 1, y - 4) - 1)), 3);
        _height = letters.Map((x, y) => 2.6f * MathF.Sin(MathF.PI * Math.Clamp(-letters.Distance(x, y) / Bevel, -0.5f, 1)));
        var random = new Random(8);
        _flakes = [.. letters.Scatter(-99, -Bevel - 1, 0.05, random).Select(place => (place, random.NextSingle(), random.NextSingle()))];
    }

    public Image Draw(float time)
    {
        var (sin, cos) = MathF.SinCos(MathF.Tau * (time - 0.35f));
        var board = new Artboard(_letters.Size);
        board.Paint((x, y) => (Artboard.Rgb(0x180C00), 0.6f * _shadow[x, y]));
        board.Paint((x, y) =>
        {
            float distance = _letters.Distance(x, y);
            Vector3 normal = Lettering.Normal(_height, x, y);
            float facing = (cos * normal.X) + (sin * normal.Y);
            float rim = 0.66f + (0.3f * facing) - (0.14f * normal.Y) + (0.2f * facing * facing);
            float grain = (cos * Noise.Gradient(x / 1.9f, y / 1.9f, 21)) + (sin * Noise.Gradient(x / 1.9f, y / 1.9f, 22));
            float face = 0.6f + (0.15f * grain) - (0.2f * Noise.SmoothStep(-Bevel - 2.5f, -Bevel, distance));
            float light = float.Lerp(rim, face, Lettering.Inside(distance + Bevel));
            return (Artboard.Ramp(light, 0x2A1402, 0x623606, 0xA0660F, 0xD39A26, 0xF3C850, 0xFFEA9A, 0xFFFDEB), Lettering.Inside(distance));
        });
        foreach (var (place, phase, size) in _flakes)
        {
            float flash = MathF.Pow(0.5f + (0.5f * MathF.Cos(MathF.Tau * (time + phase))), 14);
            float reach = 1 + (5 * flash * size * size * size);
            foreach (Vector2 ray in (Vector2[])[Vector2.UnitX, Vector2.UnitY, -Vector2.UnitX, -Vector2.UnitY])
            {
                board.Stroke(place, place + (reach * ray), 0.7f, 0, Artboard.Rgb(0xFFFFF0), 0.8f * flash);
            }
        }

        return board.ToImage();
    }
}
