namespace Likewise.StyleBlit;

/// <summary>A rotation and uniform scale, given as the image of the x axis, and then a shift.</summary>
internal readonly record struct Similarity(Vector2 Axis, Vector2 Shift)
{
    public static Similarity Identity => new(Vector2.UnitX, Vector2.Zero);

    public float Scale => Axis.Length();

    /// <summary>The least-squares fit that takes each point of <paramref name="from"/> to its partner.</summary>
    [MethodImpl(Kernel.Hot)]
    public static Similarity Fit(ReadOnlySpan<Vector2> from, ReadOnlySpan<Vector2> to)
    {
        Vector2 fromCenter = Center(from), toCenter = Center(to), axis = default;
        float spread = 0;
        for (int i = 0; i < from.Length; i++)
        {
            Vector2 p = from[i] - fromCenter, q = to[i] - toCenter;
            axis += new Vector2((p.X * q.X) + (p.Y * q.Y), (p.X * q.Y) - (p.Y * q.X));
            spread += (p.X * p.X) + (p.Y * p.Y);
        }

        return Placing(spread > 0 ? axis / spread : Vector2.UnitX, fromCenter, toCenter);
    }

    /// <summary>The transform with the given axis that takes one point to another.</summary>
    public static Similarity Placing(Vector2 axis, Vector2 from, Vector2 to) => new(axis, to - new Similarity(axis, default).Turn(from));

    [MethodImpl(Kernel.Hot)]
    public static Vector2 Center(ReadOnlySpan<Vector2> points)
    {
        Vector2 sum = default;
        foreach (Vector2 point in points)
        {
            sum += point;
        }

        return sum / points.Length;
    }

    [MethodImpl(Kernel.Inline)]
    public Vector2 Turn(Vector2 step) => new((Axis.X * step.X) - (Axis.Y * step.Y), (Axis.Y * step.X) + (Axis.X * step.Y));

    [MethodImpl(Kernel.Inline)]
    public Vector2 Apply(Vector2 point) => Turn(point) + Shift;

    public void Apply(ReadOnlySpan<Vector2> points, Span<Vector2> results) => ((Affine)this).Apply(points, results);

    [MethodImpl(Kernel.Inline)]
    public (Vector128<float> X, Vector128<float> Y) Apply(Vector128<float> x, Vector128<float> y) =>
        ((x * Axis.X) - (y * Axis.Y) + Vector128.Create(Shift.X), (x * Axis.Y) + (y * Axis.X) + Vector128.Create(Shift.Y));

    public Similarity Then(Similarity next) => new(next.Turn(Axis), next.Apply(Shift));

    public Affine Then(Affine next) => ((Affine)this).Then(next);

    public Similarity Inverse() => Placing(new Vector2(Axis.X, -Axis.Y) / Axis.LengthSquared(), Shift, Vector2.Zero);
}
