namespace Likewise.StyleBlit;

/// <summary>Searches a whole picture with the built-in networks. A detector proposes each face, and the mesh must bear it out.</summary>
/// <param name="options">What to look for.</param>
/// <param name="loop">What runs the networks.</param>
/// <param name="batch">How many tiles it gets at once. The faces that are found do not depend on it.</param>
internal sealed class MeshDetector(FaceDetectorOptions options, FaceNetworks.Loop loop, int batch)
{
    public List<FaceLandmarks> Detect(in ReadOnlyFrame picture)
    {
        var tiling = new Tiling(picture.Layout, options.SmallestFace);
        var sighted = new Sighting[]?[tiling.Count * Tiling.Turns];
        var found = new List<Found>();
        float[] evidence = new float[Tiling.Turns];
        int likeliestTurn = 0;
        for (int index = 0; index < tiling.Count && (index < Tiling.WholeTiles || found.Count < options.MaxFaces); index++)
        {
            // Once a face is clear, smaller ones are taken to stand as it does.
            bool isSettled = index >= Tiling.WholeTiles && found.Exists(face => face.IsClear);
            for (int turn = 0; turn < Tiling.Turns; turn++)
            {
                if (!isSettled || turn == likeliestTurn)
                {
                    int view = (index * Tiling.Turns) + turn;
                    if (sighted[view] is null)
                    {
                        SightFrom(view, step: isSettled ? Tiling.Turns : 1, picture, tiling, sighted);
                    }

                    evidence[turn] += Fit(picture, sighted[view]!, turn, found);
                }

                likeliestTurn = evidence[turn] > evidence[likeliestTurn] ? turn : likeliestTurn;
            }

            // The detectors see ghosts in a face that lies on its side, so one that stands against the rest must be clear.
            found.RemoveAll(face => face.Turn != likeliestTurn && !face.IsClear);
        }

        found.Sort(static (a, b) => b.Face.EyeDistance.CompareTo(a.Face.EyeDistance));
        return found.GetRange(0, Math.Min(found.Count, options.MaxFaces)).ConvertAll(each => each.Face);
    }

    /// <summary>Sights a view, which is a tile at one turn, and those that will follow unless a new face changes the search.</summary>
    private void SightFrom(int first, int step, in ReadOnlyFrame picture, Tiling tiling, Sighting[]?[] sighted) =>
        loop(Math.Min(batch, (sighted.Length - first + step - 1) / step), picture, (i, networks, in frame) =>
        {
            int view = first + (i * step);
            sighted[view] = networks.Sight(frame, tiling.At(view / Tiling.Turns, view % Tiling.Turns));
        });

    /// <summary>Adds a tile's new faces and better fits, and returns how strongly they speak for its turn.</summary>
    private float Fit(in ReadOnlyFrame picture, Sighting[] sightings, int turn, List<Found> found)
    {
        var fits = new Found?[sightings.Length];
        loop(sightings.Length, picture, (i, networks, in frame) =>
        {
            if (IsNew(sightings[i]))
            {
                var face = new FaceLandmarks();
                fits[i] = new(face, turn, sightings[i].Logit, networks.Fitter.Begin(frame, sightings[i], face.Points).Logit);
            }
        });

        float evidence = 0;
        for (int i = 0; i < fits.Length; i++)
        {
            if (fits[i] is { IsFace: true } fit && IsNew(sightings[i])
                && !found.Exists(known => known.Overlaps(fit) && known.Confidence >= fit.Confidence))
            {
                found.RemoveAll(fit.Overlaps);
                found.Add(fit);
                evidence += fit.Confidence * fit.Confidence;
            }
        }

        return evidence;

        bool IsNew(Sighting sighting) => !found.Exists(known => sighting.LiesOn(known.Face.Points) && known.Seen > sighting.Logit - 0.2f);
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
