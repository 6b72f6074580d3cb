namespace Likewise.StyleBlit;

internal static class Polygon
{
    /// <summary>The distance of four points from a closed outline, positive inside it.</summary>
    [MethodImpl(Kernel.Inline)]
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

    /// <summary>Raises a plane to 1 inside an outline that has swollen by some cells, with a border of the given width.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Fill(ReadOnlySpan<Vector2> corners, float swell, float border, float[] plane, int width, int height)
    {
        Box box = Box.Around(corners).Grown((int)(swell + border) + 1).Within(width, height);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            for (int left = box.Left; left < box.Right; left += 4)
            {
                Vector128<float> depth =
                    Depth(corners, Vector128.Create(0f, 1, 2, 3) + Vector128.Create((float)left), Vector128.Create((float)y));

                // A depth changes by no more than the step, so cells far from the border need none of their own.
                int alike = Math.Min(box.Right - left, Kernel.Truncate(Math.Min(width, Math.Abs(depth[0] + swell) - (border / 2))));
                if (alike > 4)
                {
                    plane.AsSpan((y * width) + left, depth[0] + swell > 0 ? alike : 0).Fill(1);
                    left += alike - 4;
                    continue;
                }

                Vector128<float> cover = Kernel.Clamp((depth + Vector128.Create(swell + (border / 2))) / border, 1);
                for (int lane = 0, at = (y * width) + left; lane < 4 && left + lane < box.Right; lane++, at++)
                {
                    plane[at] = Math.Max(plane[at], Kernel.Lane(cover, lane));
                }
            }
        }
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
