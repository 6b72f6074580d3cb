namespace Likewise.StyleBlit;

/// <summary>Looks for a tracker's new faces with OpenCV's cascade.</summary>
internal sealed class CascadeSeeker : IFaceSeeker
{
    // The search for new faces is spread over frames at these paces, so that no frame is slow.
    private const int BlocksWhileFollowing = 1;
    private const int BlocksWhileIdle = 12;

    private readonly FaceSearch _search;
    private readonly FaceFitter _fitter;
    private uint _searches;
    private int _nextCandidate = -1;

    public CascadeSeeker(CascadeModel model, float smallestFace)
    {
        var scanner = new CascadeScanner(model.Cascade);
        (_search, _fitter) = (new(scanner, smallestFace), new(model, scanner));
    }

    public TrackedFace NewTrack() => new CascadeTrack(_fitter);

    public void Reset() => _searches = 0;

    public void SearchAPart(in ReadOnlyFrame frame, TrackList tracks) =>
        Search(frame, tracks, tracks.Count == 0 ? BlocksWhileIdle : BlocksWhileFollowing, fits: tracks.Count == 0 ? 3 : 1);

    public void SearchAtOnce(in ReadOnlyFrame frame, TrackList tracks)
    {
        // Leaning faces are looked for only if there is no upright one, and to one side in a frame.
        _searches += _searches % 2;
        for (int search = 0; search < 2 && tracks.Count == 0; search++)
        {
            RestartSearch();
            Search(frame, tracks, int.MaxValue, fits: int.MaxValue);
        }
    }

    private void Search(in ReadOnlyFrame frame, TrackList tracks, int blocks, int fits)
    {
        if (_nextCandidate < 0 && !_search.Advance(frame, blocks))
        {
            return;
        }

        Span<FaceCandidate> candidates = _search.Candidates;
        for (_nextCandidate = Math.Max(0, _nextCandidate); _nextCandidate < candidates.Length && !tracks.IsFull;)
        {
            FaceCandidate candidate = candidates[_nextCandidate++];
            if (candidate.Votes < 2)
            {
                break;
            }

            if (TryToAdd(frame, tracks, candidate) && --fits == 0)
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
    private static bool TryToAdd(in ReadOnlyFrame frame, TrackList tracks, FaceCandidate candidate)
    {
        foreach (TrackedFace other in tracks.Followed)
        {
            if (candidate.LiesOn(other.Fitted))
            {
                return false;
            }
        }

        if (((CascadeTrack)tracks.Spare).Begin(frame, candidate))
        {
            tracks.AdoptSpare();
        }

        return true;
    }
}
