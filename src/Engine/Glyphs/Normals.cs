using System.Numerics;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

internal static class Normals
{
    /// <summary>The way in which a plane of distances rises at a pixel, of length 1. It is shorter on a ridge.</summary>
    public static Vector2 Outwards(this FloatPlane distances, int x, int y)
    {
        Vector2 rise = new(
            distances[Math.Min(x + 1, distances.Width - 1), y] - distances[Math.Max(x - 1, 0), y],
            distances[x, Math.Min(y + 1, distances.Height - 1)] - distances[x, Math.Max(y - 1, 0)]);
        return rise / FastMath.Max(0.5f, MathF.Sqrt(FastMath.SquaredLength(rise)));
    }
}
