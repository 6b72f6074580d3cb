namespace Likewise.StyleBlit;

/// <summary>A linear map, given as the images of both axes, and then a shift. Unlike a <see cref="Similarity"/> it can mirror.</summary>
internal readonly record struct Affine(Vector2 Across, Vector2 Down, Vector2 Shift)
{
    public float Scale => Across.Length();

    public static implicit operator Affine(Similarity similarity) =>
        new(similarity.Axis, new(-similarity.Axis.Y, similarity.Axis.X), similarity.Shift);

    [MethodImpl(Kernel.Inline)]
    public Vector2 Turn(Vector2 step) => (Across * step.X) + (Down * step.Y);

    [MethodImpl(Kernel.Inline)]
    public Vector2 Apply(Vector2 point) => Turn(point) + Shift;

    [MethodImpl(Kernel.Hot)]
    public void Apply(ReadOnlySpan<Vector2> points, Span<Vector2> results)
    {
        for (int i = 0; i < points.Length; i++)
        {
            results[i] = Apply(points[i]);
        }
    }

    [MethodImpl(Kernel.Inline)]
    public (Vector128<float> X, Vector128<float> Y) Apply(Vector128<float> x, Vector128<float> y) =>
        ((x * Across.X) + (y * Down.X) + Vector128.Create(Shift.X), (x * Across.Y) + (y * Down.Y) + Vector128.Create(Shift.Y));

    public Affine Then(Affine next) => new(next.Turn(Across), next.Turn(Down), next.Apply(Shift));

    public Affine Inverse()
    {
        float area = (Across.X * Down.Y) - (Across.Y * Down.X);
        var linear = new Affine(new Vector2(Down.Y, -Across.Y) / area, new Vector2(-Down.X, Across.X) / area, default);
        return linear with { Shift = -linear.Turn(Shift) };
    }
}
