using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Generator.Text;

namespace Likewise.Generator.DynamicText;

/// <summary>
/// The still preset's molten letters, alight. Each particle is followed from its birth through eddies that rise more slowly than it does,
/// and leaves its streak in every frame that it lives in. Time wraps around, so the clip loops.
/// </summary>
internal sealed class Flames
{
    /// <summary>Lengths here are those of letters at 220 pixels to the em.</summary>
    private const float Step = 0.7f, RisePerFrame = 6.5f;

    private readonly Lettering _letters;
    private readonly float _scale;
    private readonly FloatPlane[] _streaks;
    private readonly Flow _eddies, _ripples, _gusts, _veins, _embers;

    public Flames(Lettering letters, double fontSize, int frames)
    {
        (_letters, _scale) = (letters, (float)fontSize / 220);
        _streaks = [.. Enumerable.Range(0, frames).Select(_ => new FloatPlane(letters.Size.Width, letters.Size.Height))];
        (_eddies, _ripples, _gusts) = (Rising(170, 27, 38, 5, 2), Rising(110, 11, 16, 6, 1), Rising(240, 17, 34, 7, 2));
        (_veins, _embers) = (Rising(90, 15, 30, 12, 3), Rising(150, 24, 30, 13, 2));
        var random = new Random(3);
        for (int frame = 0; frame < frames; frame++)
        {
            foreach (Vector2 birth in letters.Scatter(-1.5f, 0.5f, 9, random))
            {
                Follow(birth, frame + random.NextSingle());
            }
        }

        Flow Rising(float period, float grainX, float grainY, ulong seed, int octaves) =>
            new(letters.Size.Width, (int)(period * _scale), grainX * _scale, grainY * _scale, seed, octaves);
    }

    public Image Draw(float time)
    {
        FloatPlane flames = _streaks[(int)MathF.Round(time * _streaks.Length)], soft = Lettering.Blurred(flames, 1);
        FloatPlane lit = _letters.Map((x, y) => Lettering.Inside(_letters.Distance(x, y)) + (0.4f * flames[x, y]));
        FloatPlane glow = Lettering.Blurred(lit, (int)(11 * _scale));
        var board = new Artboard(_letters.Size);
        board.Paint((x, y) =>
        {
            float distance = _letters.Distance(x, y), fire = 0.56f * (1 - MathF.Exp(-(0.45f * flames[x, y]) - (0.17f * soft[x, y])));
            float outside = fire + (0.18f * glow[x, y] * (1 - fire));
            float heat = float.Lerp(outside, Body(x, y, distance / _scale, time), Lettering.Inside(distance));
            return (Artboard.Ramp(heat, 0x000000, 0x3A0603, 0x8C1403, 0xD93A04, 0xFA740C, 0xFFA825, 0xFFD65A, 0xFFF3B0, 0xFFFFF0), 1);
        });
        return board.ToImage();
    }

    private float Body(int x, int y, float distance, float time)
    {
        float ember = _embers.At(x, y, time), veins = 1 - Math.Abs(_veins.At(x + (9 * _scale * ember), y, time));
        float body = 0.6f + (0.22f * MathF.Pow(veins, 6)) + (0.14f * ember) + (0.12f * MathF.Exp(distance / 5));
        return float.Lerp(body, 0.95f, 0.9f * MathF.Exp(-MathF.Pow((distance + 1.4f) / 2.4f, 2)));
    }

    private void Follow(Vector2 birth, float firstFrame)
    {
        Vector2 outwards = _letters.Outwards(birth.X, birth.Y), point = birth;
        var farCorner = new Vector2(_letters.Size.Width - 2, _letters.Size.Height - 2);
        float vigor = Noise.SmoothStep(-0.65f, 0.6f, _gusts.At(birth.X, birth.Y, firstFrame / _streaks.Length));
        float life = (16 + (100 * vigor * vigor)) * (0.6f - (0.4f * outwards.Y));
        for (float age = 0; age < life && point == Vector2.Clamp(point, Vector2.One, farCorner); age += Step)
        {
            float frame = firstFrame + (age / RisePerFrame), time = frame / _streaks.Length;
            Spread(_streaks[(int)frame % _streaks.Length], point, 0.07f * _scale * MathF.Pow(1 - (age / life), 0.8f));
            Vector2 curl = _scale * ((15 * _eddies.Curl(point, time)) + (3.5f * _ripples.Curl(point, time)));
            point += Step * _scale * (new Vector2(curl.X, (0.5f * curl.Y) - 1) + (0.8f * MathF.Exp(-age / 7) * outwards));
        }
    }

    private static void Spread(FloatPlane plane, Vector2 point, float amount)
    {
        for (int y = (int)point.Y; y <= point.Y + 1; y++)
        {
            for (int x = (int)point.X; x <= point.X + 1; x++)
            {
                plane[x, y] += amount * (1 - Math.Abs(x - point.X)) * (1 - Math.Abs(y - point.Y));
            }
        }
    }
}
