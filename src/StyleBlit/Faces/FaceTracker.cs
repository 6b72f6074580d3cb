namespace Likewise.StyleBlit;

/// <summary>
/// Follows faces from frame to frame, and smooths their landmarks. It allocates nothing after it is made.
/// One thread may use it at a time.
/// </summary>
public sealed class FaceTracker
{
    private readonly MeshSeeker _seeker;
    private readonly TrackList _tracks;
    private readonly FaceLandmarks[] _faces;
    private FrameLayout _layout;
    private bool _isFirstFrame;

    /// <summary>Makes a tracker.</summary>
    /// <param name="model">The face model.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public FaceTracker(FaceModel model, FaceDetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        options = (options ?? new()).Checked();
        _seeker = new(options.SmallestFace);
        _tracks = new(options.MaxFaces);
        _faces = new FaceLandmarks[options.MaxFaces];
    }

    /// <summary>
    /// Whether every frame that has no face to follow is searched in full, which suits a recording. Otherwise that is done
    /// for the first frame and when the last face is lost, and a face that comes later is found within about 15 frames.
    /// </summary>
    public bool SearchesEveryFrame { get; init; }

    /// <summary>Finds the faces of the next frame. A face that joins others may take a few seconds to be found.</summary>
    /// <param name="frame">The frame.</param>
    /// <returns>The faces, the longest followed first. The next call overwrites them.</returns>
    public ReadOnlySpan<FaceLandmarks> Track(ReadOnlyFrame frame)
    {
        frame.RequirePixels(nameof(frame));
        if (frame.Layout.UprightWidth != _layout.UprightWidth || frame.Layout.UprightHeight != _layout.UprightHeight)
        {
            Reset();
        }

        bool isUrgent = _isFirstFrame || _tracks.Count > 0 || SearchesEveryFrame;
        (_layout, _isFirstFrame) = (frame.Layout, false);
        _tracks.Follow(frame);
        if (_tracks.Count == 0 && isUrgent)
        {
            _seeker.SearchAtOnce(frame, _tracks);
        }
        else if (!_tracks.IsFull)
        {
            _seeker.SearchAPart(frame, _tracks);
        }

        for (int i = 0; i < _tracks.Count; i++)
        {
            _faces[i] = _tracks.Followed[i].Smooth();
        }

        return _faces.AsSpan(0, _tracks.Count);
    }

    /// <summary>Forgets every face. Call it at a cut, or when the camera changes.</summary>
    public void Reset()
    {
        _isFirstFrame = true;
        _tracks.Clear();
        _seeker.Reset();
    }
}
