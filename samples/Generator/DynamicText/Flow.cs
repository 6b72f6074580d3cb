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
        int column = Math.Clamp((int)MathF.Round(x), 0, _noise.Width - 1);
        return float.Lerp(_noise[column, (int)row % _noise.Height], _noise[column, ((int)row + 1) % _noise.Height], row % 1);
    }

    public static float Sample(FloatPlane plane, float x, float y)
    {
        (x, y) = (Math.Clamp(x, 0, plane.Width - 1.01f), Math.Clamp(y, 0, plane.Height - 1.01f));
        var (left, top) = ((int)x, (int)y);
        return float.Lerp(
            float.Lerp(plane[left, top], plane[left + 1, top], x % 1),
                float.Lerp(plane[left, top + 1], plane[left + 1, top + 1], x % 1), y % 1);
    }
}
