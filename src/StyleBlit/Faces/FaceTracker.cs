namespace Likewise.StyleBlit;

/// <summary>
/// Follows faces from frame to frame, and smooths their landmarks. It allocates nothing after it is made.
/// One thread may use it at a time.
/// </summary>
public sealed class FaceTracker
{
    // The search for new faces is spread over frames at these paces, so that no frame is slow.
    private const int BlocksWhileFollowing = 1;
    private const int BlocksWhileIdle = 12;

    private const int FramesPerCheck = 8;

    private readonly FaceSearch _search;
    private readonly FaceFitter _fitter;
    private readonly Tracked[] _tracks;
    private readonly FaceLandmarks[] _faces;
    private FrameLayout _layout;
    private int _count;
    private uint _searches;
    private bool _isFirstFrame;
    private int _nextCandidate = -1;

    /// <summary>Makes a tracker.</summary>
    /// <param name="model">The face model.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public FaceTracker(FaceModel model, FaceDetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        options = (options ?? new()).Checked();
        var scanner = new CascadeScanner(model.Cascade);
        (_search, _fitter) = (new(scanner, options.SmallestFace), new(model, scanner));
        _tracks = [.. Enumerable.Range(0, options.MaxFaces).Select(_ => new Tracked())];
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

        _layout = frame.Layout;
        int kept = 0;
        for (int i = 0; i < _count; i++)
        {
            if (Follow(frame, _tracks[i]) && !IsFollowed(_tracks[i], kept))
            {
                (_tracks[kept], _tracks[i]) = (_tracks[i], _tracks[kept]);
                kept++;
            }
        }

        bool isUrgent = _isFirstFrame || _count > 0 || SearchesEveryFrame;
        (_count, _isFirstFrame) = (kept, false);
        if (kept == 0 && isUrgent)
        {
            SearchAtOnce(frame);
        }
        else if (kept < _tracks.Length)
        {
            Search(frame, kept == 0 ? BlocksWhileIdle : BlocksWhileFollowing, fits: kept == 0 ? 3 : 1);
        }

        for (int i = 0; i < _count; i++)
        {
            _tracks[i].Fitted.CopyTo(_tracks[i].Smoothed.Points);
            _tracks[i].Smoother.Smooth(_faces[i] = _tracks[i].Smoothed);
        }

        return _faces.AsSpan(0, _count);
    }

    /// <summary>Forgets every face. Call it at a cut, or when the camera changes.</summary>
    public void Reset() => (_count, _searches, _isFirstFrame) = (0, 0, true);

    private bool Follow(in ReadOnlyFrame frame, Tracked track)
    {
        // One fit is enough for a face that has hardly moved, but a lost track also holds still, so it is checked now and then.
        float movement = _fitter.Step(frame, track.Fitted);
        if (movement < 0.035f && track.Doubt == 0 && ++track.Unchecked < FramesPerCheck)
        {
            return true;
        }

        // After a quick movement the first fits start too far away to agree.
        track.Unchecked = 0;
        float scatter = float.IsFinite(movement) ? _fitter.Refit(frame, track.Fitted, 2) : movement;
        for (int retry = 0; retry < 2 && scatter > Math.Max(0.025f, 1.5f * track.UsualScatter) && float.IsFinite(scatter); retry++)
        {
            scatter = _fitter.Refit(frame, track.Fitted, 2);
        }

        if (!float.IsFinite(scatter) || !FaceShape.LiesOn(track.Fitted, _layout.UprightWidth, _layout.UprightHeight))
        {
            return false;
        }

        // A turned head fails the cascade, and a painted one scatters. What does both is no longer a face.
        float likeness = scatter < 0.012f ? 1 : _fitter.Likeness(frame, track.Fitted);
        bool isClear = likeness == 1 && scatter < Math.Max(0.03f, 2 * track.UsualScatter);
        track.Doubt = isClear || (scatter < 0.025f && likeness > 0.3f) ? 0 : track.Doubt + (scatter > 0.04f && likeness < 0.7f ? 3 : 1);
        return track.Doubt < 3;
    }

    private void SearchAtOnce(in ReadOnlyFrame frame)
    {
        // Leaning faces are looked for only if there is no upright one, and to one side in a frame.
        _searches += _searches % 2;
        for (int search = 0; search < 2 && _count == 0; search++)
        {
            RestartSearch();
            Search(frame, int.MaxValue, fits: int.MaxValue);
        }
    }

    private void Search(in ReadOnlyFrame frame, int blocks, int fits)
    {
        if (_nextCandidate < 0 && !_search.Advance(frame, blocks))
        {
            return;
        }

        Span<FaceCandidate> candidates = _search.Candidates;
        for (_nextCandidate = Math.Max(0, _nextCandidate); _nextCandidate < candidates.Length && _count < _tracks.Length;)
        {
            FaceCandidate candidate = candidates[_nextCandidate++];
            if (candidate.Votes < 2)
            {
                break;
            }

            if (TryToAdd(frame, candidate) && --fits == 0)
            {
                return;
            }
        }

        _searches++;
        RestartSearch();
    }

    private void RestartSearch()
    {
        // Every other search is for upright faces.
        _search.Restart(FaceSearch.Tilts[_searches % 2 == 0 ? 0 : 1 + (int)(_searches / 2 % 2)]);
        _nextCandidate = -1;
    }

    /// <summary>Follows a candidate if it is a new face, and says whether that took a fit.</summary>
    private bool TryToAdd(in ReadOnlyFrame frame, FaceCandidate candidate)
    {
        foreach (Tracked other in _tracks.AsSpan(0, _count))
        {
            if (candidate.LiesOn(other.Fitted))
            {
                return false;
            }
        }

        Tracked track = _tracks[_count];
        _fitter.Begin(frame, candidate, track.Fitted);
        (track.UsualScatter, track.Doubt, track.Unchecked) = (_fitter.Refit(frame, track.Fitted, 6), 0, 0);
        if (candidate.IsBorneOutBy(track.UsualScatter) && !IsFollowed(track, _count) && _fitter.Likeness(frame, track.Fitted) == 1)
        {
            track.Smoother.Reset();
            _count++;
        }

        return true;
    }

    private bool IsFollowed(Tracked track, int among)
    {
        foreach (Tracked other in _tracks.AsSpan(0, among))
        {
            if (FaceShape.IsSameFace(other.Fitted, track.Fitted))
            {
                return true;
            }
        }

        return false;
    }

    private sealed class Tracked
    {
        public Vector2[] Fitted { get; } = new Vector2[FaceLandmarks.Count];

        public FaceLandmarks Smoothed { get; } = new();

        public LandmarkSmoother Smoother { get; } = new();

        public int Unchecked { get; set; }

        public float UsualScatter { get; set; }

        /// <summary>Grows with each frame in which the face is not clear.</summary>
        public int Doubt { get; set; }
    }
}
