namespace Likewise.StyleBlit;

internal static class Polygon
{
    /// <summary>The distance of four points from a closed outline, positive inside it.</summary>
    [MethodImpl(Kernel.Hot)]
    public static Vector128<float> Depth(ReadOnlySpan<Vector2> corners, Vector128<float> x, Vector128<float> y)
    {
        Vector128<int> nearest = Vector128.Create(float.MaxValue).AsInt32(), one = Vector128.Create(1f).AsInt32();
        Vector128<float> inside = default;
        Vector2 from = corners[^1];
        foreach (Vector2 to in corners)
        {
            Vector2 edge = to - from;
            Vector128<float> dx = x - Vector128.Create(from.X), dy = y - Vector128.Create(from.Y);
            Vector128<float> along = ((dx * edge.X) + (dy * edge.Y)) * (1 / ((edge.X * edge.X) + (edge.Y * edge.Y) + 1e-9f));

            // Floats that are not negative sort as their bits do, and integer Min has no rules for NaN to pay for.
            along = Vector128.Min(Vector128.Max(along.AsInt32(), Vector128<int>.Zero), one).AsSingle();
            Vector128<float> awayX = dx - (along * edge.X), awayY = dy - (along * edge.Y);
            nearest = Vector128.Min(nearest, ((awayX * awayX) + (awayY * awayY)).AsInt32());

            Vector128<float> pastFrom = Vector128.GreaterThanOrEqual(y, Vector128.Create(from.Y));
            Vector128<float> crosses = pastFrom ^ Vector128.GreaterThanOrEqual(y, Vector128.Create(to.Y));
            inside ^= crosses & (Vector128.LessThan(dx * edge.Y, dy * edge.X) ^ pastFrom);
            from = to;
        }

        Vector128<float> distance = Vector128.Sqrt(nearest.AsSingle());
        return Vector128.ConditionalSelect(inside, distance, -distance);
    }

    /// <summary>The leftmost and rightmost x of the outline between two heights. Left exceeds right where there is none.</summary>
    [MethodImpl(Kernel.Hot)]
    public static (float Left, float Right) Extent(ReadOnlySpan<Vector2> corners, float top, float bottom)
    {
        float left = float.MaxValue, right = float.MinValue;
        Vector2 from = corners[^1];
        foreach (Vector2 to in corners)
        {
            var (upper, lower) = from.Y < to.Y ? (from, to) : (to, from);
            if (upper.Y <= bottom && lower.Y >= top)
            {
                float slope = (lower.X - upper.X) / (lower.Y - upper.Y + 1e-6f);
                float a = upper.X + (slope * Math.Max(0, top - upper.Y)), b = lower.X - (slope * Math.Max(0, lower.Y - bottom));
                (left, right) = (Math.Min(left, Math.Min(a, b)), Math.Max(right, Math.Max(a, b)));
            }

            from = to;
        }

        return (left, right);
    }
}
