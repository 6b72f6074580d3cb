using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Generator.DynamicText;

/// <summary>Noise that repeats from top to bottom, so that scrolling it by its height makes a loop.</summary>
internal sealed class Flow
{
    private readonly FloatPlane _noise;

    public Flow(int width, int period, float grainX, float grainY, ulong seed, int octaves)
    {
        _noise = new(width, period);
        for (int y = 0; y < period; y++)
        {
            float t = (float)y / period;
            for (int x = 0; x < width; x++)
            {
                float own = Noise.Fractal(x / grainX, y / grainY, seed, octaves);
                float wrapped = Noise.Fractal(x / grainX, (y - period) / grainY, seed, octaves);
                _noise[x, y] = float.Lerp(own, wrapped, t) / float.Hypot(t, 1 - t);
            }
        }
    }

    /// <summary>The noise when it has risen by <paramref name="turns"/> periods.</summary>
    public float At(float x, float y, float turns)
    {
        float row = y + ((turns + 8) * _noise.Height);
        return float.Lerp(_noise.Sample(x, (int)row % _noise.Height), _noise.Sample(x, ((int)row + 1) % _noise.Height), row % 1);
    }

    /// <summary>The velocity along the noise's level lines, which swirls and never piles up.</summary>
    public Vector2 Curl(Vector2 point, float turns) => 0.5f * new Vector2(
        At(point.X, point.Y - 1, turns) - At(point.X, point.Y + 1, turns),
        At(point.X + 1, point.Y, turns) - At(point.X - 1, point.Y, turns));
}
