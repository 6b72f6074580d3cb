namespace Likewise.StyleBlit;

/// <summary>Looks for a tracker's new faces with the built-in detectors, tile after tile.</summary>
internal sealed class MeshSeeker(float smallestFace)
{
    // Multiplications in each frame. A tile takes 140 million, and a fit of the mesh 45.
    private const int PaceWhileFollowing = 4_000_000;
    private const int PaceWhileIdle = 150_000_000;

    private readonly DetectorPair _detectors = new();
    private TileDetector? _running;
    private int _step;
    private int _lastTurn;

    public void Reset() => (_running, _step, _lastTurn) = (null, 0, 0);

    public void SearchAtOnce(in ReadOnlyFrame frame, TrackList tracks)
    {
        var tiling = new Tiling(frame.Layout, smallestFace);
        for (int index = 0; index < tiling.Count && !tracks.IsFull; index++)
        {
            SearchTile(frame, tiling.At(index, 0), tracks);
        }

        // Other leans are rare, so a frame tries one of them.
        _lastTurn = (_lastTurn % (Tiling.Turns - 1)) + 1;
        for (int index = 0; index < Tiling.WholeTiles && tracks.Count == 0; index++)
        {
            SearchTile(frame, tiling.At(index, _lastTurn), tracks);
        }

        _running = null;
    }

    public void SearchAPart(in ReadOnlyFrame frame, TrackList tracks)
    {
        if (_running is null)
        {
            // Each round is every upright tile, and then the whole picture at one other turn.
            var tiling = new Tiling(frame.Layout, smallestFace);
            var (round, index) = Math.DivRem(_step, tiling.Count + 1);
            _step = (_step + 1) % ((Tiling.Turns - 1) * (tiling.Count + 1));
            _running = _detectors.Begin(frame, index < tiling.Count ? tiling.At(index, 0) : tiling.At(Tiling.WholeTiles - 1, 1 + round));
        }

        if (_running.Advance(tracks.Count == 0 ? PaceWhileIdle : PaceWhileFollowing))
        {
            Adopt(frame, _running, tracks);
            _running = null;
        }
    }

    private static void Adopt(in ReadOnlyFrame frame, TileDetector detector, TrackList tracks)
    {
        foreach (Sighting sighting in detector.Sightings())
        {
            if (!tracks.IsFull && sighting.Logit > 0 && !IsFollowed(sighting, tracks) && tracks.Spare.Begin(frame, sighting))
            {
                tracks.AdoptSpare();
            }
        }
    }

    private static bool IsFollowed(Sighting sighting, TrackList tracks)
    {
        foreach (TrackedFace track in tracks.Followed)
        {
            if (sighting.LiesOn(track.Fitted))
            {
                return true;
            }
        }

        return false;
    }

    private void SearchTile(in ReadOnlyFrame frame, Tile tile, TrackList tracks)
    {
        TileDetector detector = _detectors.Begin(frame, tile);
        detector.Advance();
        Adopt(frame, detector, tracks);
    }
}
