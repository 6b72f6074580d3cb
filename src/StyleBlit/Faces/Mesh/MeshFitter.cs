namespace Likewise.StyleBlit;

/// <summary>Fits the mesh of 468 points to a face, in a square that is turned with the face and half as large again.</summary>
internal sealed class MeshFitter
{
    private const int PointCount = 468;
    private const float Margin = 1.5f;
    private const int LeftEyeCorner = 33;
    private const int RightEyeCorner = 263;

    private readonly NetworkRun _run = new(BuiltInModels.Mesh);
    private readonly Vector2[] _points = new Vector2[PointCount];

    /// <summary>Fits a sighting, and again in the square of that fit, since a detector's box is rough.</summary>
    /// <inheritdoc cref="Fit"/>
    public Sighting Begin(in ReadOnlyFrame frame, Sighting sighting, Span<Vector2> face)
    {
        Sighting first = Fit(frame, sighting, face);
        return first.Logit < -6 ? first : Fit(frame, first, face);
    }

    /// <summary>Finds the 68 landmarks of the face in a box.</summary>
    /// <returns>The box of the fit, from which the next one starts, and the mesh's confidence that there is a face.</returns>
    [MethodImpl(Kernel.Hot)]
    public Sighting Fit(in ReadOnlyFrame frame, Sighting box, Span<Vector2> face)
    {
        Similarity toUpright = Similarity.Placing(box.Axis * Margin / _run.Side, new((_run.Side - 1) / 2f), box.Center);
        _run.Sample(frame, toUpright);
        _run.Expose(black: 0, subject: 0.4f, leastLuma: 0.4f);
        _run.Advance();
        ReadOnlySpan<float> values = _run.Read(_run.Output(0), 0);
        for (int i = 0; i < _points.Length; i++)
        {
            _points[i] = toUpright.Apply(new(values[3 * i] - 0.5f, values[(3 * i) + 1] - 0.5f));
        }

        MeshLandmarks.Convert(_points, face);
        bool isFace = FaceShape.Fault(face) is null && FaceShape.LiesOn(face, frame.Layout.UprightWidth, frame.Layout.UprightHeight);
        return isFace ? Surround(_run.Read(_run.Output(1), 0)[0]) : box with { Logit = float.NegativeInfinity };
    }

    [MethodImpl(Kernel.Hot)]
    private Sighting Surround(float logit)
    {
        Vector2 eyes = _points[RightEyeCorner] - _points[LeftEyeCorner];
        var level = new Similarity(eyes / eyes.Length(), default);
        Similarity toLevel = level.Inverse();
        Vector2 low = new(float.MaxValue), high = new(float.MinValue);
        foreach (Vector2 point in _points)
        {
            (low, high) = (Vector2.Min(low, toLevel.Turn(point)), Vector2.Max(high, toLevel.Turn(point)));
        }

        return new(level.Turn((low + high) / 2), level.Axis * Math.Max(high.X - low.X, high.Y - low.Y), logit);
    }
}
