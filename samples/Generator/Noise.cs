using Likewise.Engine;

namespace Likewise.Generator;

/// <summary>Smooth seeded noise, from about -1 to 1, with features one unit apart.</summary>
internal static class Noise
{
    public static float Gradient(float x, float y, ulong seed)
    {
        int left = (int)MathF.Floor(x), top = (int)MathF.Floor(y);
        float u = x - left, v = y - top;
        return 1.5f * float.Lerp(float.Lerp(Corner(0, 0), Corner(1, 0), Fade(u)), float.Lerp(Corner(0, 1), Corner(1, 1), Fade(u)), Fade(v));

        float Corner(int dx, int dy)
        {
            var (sin, cos) = MathF.SinCos((PositionHash.Of(seed, left + dx, top + dy) & 0xFFFF) * MathF.Tau / 0x10000);
            return (cos * (u - dx)) + (sin * (v - dy));
        }

        static float Fade(float t) => t * t * t * ((t * ((6 * t) - 15)) + 10);
    }

    /// <summary>Octaves of <see cref="Gradient"/>, each twice as fine as the last.</summary>
    public static float Fractal(float x, float y, ulong seed, int octaves = 4, float gain = 0.5f)
    {
        float sum = 0, total = 0, amplitude = 1;
        for (int octave = 0; octave < octaves; octave++, amplitude *= gain)
        {
            sum += amplitude * Gradient(x * (1 << octave), y * (1 << octave), seed + ((ulong)octave << 32));
            total += amplitude;
        }

        return sum / total;
    }

    /// <summary>Eases from 0 at <paramref name="from"/> to 1 at <paramref name="to"/>.</summary>
    public static float SmoothStep(float from, float to, float value)
    {
        float t = Math.Clamp((value - from) / (to - from), 0, 1);
        return t * t * (3 - (2 * t));
    }
}
