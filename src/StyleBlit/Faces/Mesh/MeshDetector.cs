namespace Likewise.StyleBlit;

/// <summary>Searches a whole picture with the built-in networks. A detector proposes each face, and the mesh must bear it out.</summary>
internal sealed class MeshDetector(FaceDetectorOptions options)
{
    private readonly DetectorPair _detectors = new();
    private readonly MeshFitter _fitter = new();

    public List<FaceLandmarks> Detect(in ReadOnlyFrame picture)
    {
        var tiling = new Tiling(picture.Layout, options.SmallestFace);
        var found = new List<Found>();
        float[] evidence = new float[Tiling.Turns];
        int likeliestTurn = 0;
        for (int index = 0; index < tiling.Count && (index < Tiling.WholeTiles || found.Count < options.MaxFaces); index++)
        {
            // Once a face is clear, smaller ones are taken to stand as it does.
            bool isSettled = index >= Tiling.WholeTiles && found.Exists(face => face.IsClear);
            for (int turn = 0; turn < Tiling.Turns; turn++)
            {
                evidence[turn] += isSettled && turn != likeliestTurn ? 0 : Search(picture, tiling.At(index, turn), turn, found);
                likeliestTurn = evidence[turn] > evidence[likeliestTurn] ? turn : likeliestTurn;
            }

            // The detectors see ghosts in a face that lies on its side, so one that stands against the rest must be clear.
            found.RemoveAll(face => face.Turn != likeliestTurn && !face.IsClear);
        }

        found.Sort(static (a, b) => b.Face.EyeDistance.CompareTo(a.Face.EyeDistance));
        return found.GetRange(0, Math.Min(found.Count, options.MaxFaces)).ConvertAll(each => each.Face);
    }

    /// <summary>Adds a tile's new faces and better fits, and returns how strongly they speak for its turn.</summary>
    private float Search(in ReadOnlyFrame picture, Tile tile, int turn, List<Found> found)
    {
        TileDetector detector = _detectors.Begin(picture, tile);
        detector.Advance();
        float evidence = 0;
        foreach (Sighting sighting in detector.Sightings())
        {
            if (found.Exists(known => sighting.LiesOn(known.Face.Points) && known.Seen > sighting.Logit - 0.2f))
            {
                continue;
            }

            var face = new FaceLandmarks();
            var fit = new Found(face, turn, sighting.Logit, _fitter.Begin(picture, sighting, face.Points).Logit);
            if (fit.IsFace && !found.Exists(known => known.Overlaps(fit) && known.Confidence >= fit.Confidence))
            {
                found.RemoveAll(fit.Overlaps);
                found.Add(fit);
                evidence += fit.Confidence * fit.Confidence;
            }
        }

        return evidence;
    }

    /// <summary>A face, with the logits of the detector and of the mesh.</summary>
    private sealed record Found(FaceLandmarks Face, int Turn, float Seen, float Fitted)
    {
        public float Confidence => Seen + (Math.Min(Fitted, 20) / 10);

        public bool IsFace => Fitted > 3 && Confidence > 0.9f;

        public bool IsClear => Confidence > 2.5f;

        public bool Overlaps(Found other) => FaceShape.IsSameFace(Face.Points, other.Face.Points);
    }
}
