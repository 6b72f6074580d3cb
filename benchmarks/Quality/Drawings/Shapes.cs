using System.Numerics;

namespace Likewise.Quality.Drawings;

/// <summary>Shapes as distances from their outlines, negative inside, and the way to fill them.</summary>
internal static class Shapes
{
    /// <summary>Exact for a circle, and near enough for the rest.</summary>
    public static float Ellipse(Vector2 point, float x, float y, float width, float height) =>
        (((point - new Vector2(x, y)) / new Vector2(width, height)).Length() - 1) * Math.Min(width, height);

    public static float Box(Vector2 point, float x, float y, float halfWidth, float halfHeight) =>
        Math.Max(Math.Abs(point.X - x) - halfWidth, Math.Abs(point.Y - y) - halfHeight);

    /// <summary>The distance from a line through points, given as x, y, x, y and so on.</summary>
    public static float Line(Vector2 point, params ReadOnlySpan<float> path)
    {
        float least = float.MaxValue;
        for (int i = 0; i + 3 < path.Length; i += 2)
        {
            Vector2 start = new(path[i..]), along = new Vector2(path[(i + 2)..]) - start;
            float share = Math.Clamp(Vector2.Dot(point - start, along) / along.LengthSquared(), 0, 1);
            least = Math.Min(least, Vector2.Distance(point, start + (share * along)));
        }

        return least;
    }

    /// <summary>Paints a shape over a colour.</summary>
    /// <param name="softness">The width of its edge.</param>
    public static Vector3 Fill(this Vector3 under, float distance, Vector3 paint, float softness = 1, float opacity = 1) =>
        Vector3.Lerp(under, paint, opacity * Math.Clamp(0.5f - (distance / softness), 0, 1));
}
