namespace Likewise.StyleBlit;

/// <summary>A face that the mesh follows: each fit gives the square for the next frame's.</summary>
internal sealed class TrackedFace(MeshFitter fitter)
{
    // A face must be clear to be taken up, and is kept while it is likelier than not.
    private const float LeastFirstLogit = 5;

    private readonly FaceLandmarks _smoothed = new();
    private Sighting _box;

    public LandmarkSmoother Smoother { get; } = new();

    /// <summary>The landmarks in the last frame, before smoothing.</summary>
    public Vector2[] Fitted { get; } = new Vector2[FaceLandmarks.Count];

    /// <summary>Fits the landmarks to a sighting, and says whether it is a face.</summary>
    public bool Begin(in ReadOnlyFrame frame, Sighting sighting)
    {
        _box = fitter.Begin(frame, sighting, Fitted);
        return _box.Logit > LeastFirstLogit;
    }

    /// <summary>Fits the landmarks to the next frame, and says whether the face is still there.</summary>
    public bool Follow(in ReadOnlyFrame frame)
    {
        Sighting before = _box;
        _box = fitter.Fit(frame, before, Fitted);

        // A face that has moved far lay off the middle of its square, where the mesh is less exact.
        if (Vector2.Distance(before.Center, _box.Center) + Vector2.Distance(before.Axis, _box.Axis) > 0.1f * before.Axis.Length())
        {
            _box = fitter.Fit(frame, _box, Fitted);
        }

        return _box.Logit > 0;
    }

    public FaceLandmarks Smooth()
    {
        Fitted.CopyTo(_smoothed.Points);
        Smoother.Smooth(_smoothed);
        return _smoothed;
    }
}
