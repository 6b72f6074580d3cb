namespace Likewise.StyleBlit;

/// <summary>A rectangle of whole pixels or cells, which ends before its right and bottom.</summary>
internal readonly record struct Box(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left;

    public int Height => Bottom - Top;

    public static Box Around(ReadOnlySpan<Vector2> points)
    {
        Vector2 low = points[0], high = points[0];
        foreach (Vector2 point in points)
        {
            (low, high) = (Vector2.Min(low, point), Vector2.Max(high, point));
        }

        return new((int)MathF.Floor(low.X), (int)MathF.Floor(low.Y), (int)MathF.Floor(high.X) + 2, (int)MathF.Floor(high.Y) + 2);
    }

    public Box Grown(int margin) => new(Left - margin, Top - margin, Right + margin, Bottom + margin);

    /// <summary>The part that lies in another box. It is empty, never inside out, if there is none.</summary>
    [MethodImpl(Kernel.Inline)]
    public Box Within(Box other)
    {
        int left = Math.Max(Left, other.Left), top = Math.Max(Top, other.Top);
        return new(left, top, Math.Max(left, Math.Min(Right, other.Right)), Math.Max(top, Math.Min(Bottom, other.Bottom)));
    }

    public Box Within(int width, int height) => Within(new(0, 0, width, height));

    [MethodImpl(Kernel.Inline)]
    public bool Contains(int x, int y) => (uint)(x - Left) < (uint)Width && (uint)(y - Top) < (uint)Height;
}
