using System.Numerics;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Text.Enlarging;

/// <summary>
/// At which distances a style runs along its outline, as a bevel does. Patches land on whole pixels, so a result has small steps
/// there that the style lacks, and which would grow into teeth.
/// </summary>
internal sealed class Grain
{
    private const int Depth = 24, Reach = 24;

    private readonly float[] _smoothness = new float[Depth + Reach + 1];

    public Grain(Image style, FloatPlane distances)
    {
        float[] across = new float[_smoothness.Length], along = new float[across.Length], counts = new float[across.Length];
        for (int i = 0; i < distances.Values.Length; i++)
        {
            if (distances.Values[i] is > -Depth and < Reach - 1 and var distance)
            {
                var (y, x) = Math.DivRem(i, distances.Width);
                Vector2 outwards = distances.Outwards(x, y);
                ColorSlopes.At(style, x, y, out Vector4 right, out Vector4 down);
                int bin = FastMath.Round(distance) + Depth;
                across[bin] += ColorMath.Energy((right * outwards.X) + (down * outwards.Y));
                along[bin] += ColorMath.Energy((down * outwards.X) - (right * outwards.Y));
                counts[bin]++;
            }
        }

        // A gentle slope has no steps worth the time.
        for (int bin = 0; bin < across.Length; bin++)
        {
            _smoothness[bin] = Matte.Ramp(across[bin] / (along[bin] + (0.01f * counts[bin]) + 1), 2.5f, 6);
        }
    }

    /// <summary>From 0 in a texture to 1 where the colour changes only across the outline.</summary>
    public float SmoothnessAt(float distance) => _smoothness[FastMath.Clamp(FastMath.Round(distance) + Depth, Depth + Reach)];
}
