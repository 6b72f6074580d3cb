namespace Likewise.StyleBlit;

/// <summary>Searches a whole picture with OpenCV's cascade and dlib's trees.</summary>
internal sealed class CascadeDetector : IFaceDetector
{
    // Only the best candidates are worth fitting.
    private const int SpareCandidates = 8;

    // Fits that scatter more than this have not settled, so other starts are tried.
    private const float SettledScatter = 0.013f;

    private const float ConvincingWeight = 7;

    private readonly FaceDetectorOptions _options;
    private readonly FaceSearch _search;
    private readonly FaceFitter _fitter;
    private readonly PaintedFaceFitter _paintedFitter;

    public CascadeDetector(CascadeModel model, FaceDetectorOptions options)
    {
        var scanner = new CascadeScanner(model.Cascade);
        (_options, _search, _fitter) = (options, new(scanner, options.SmallestFace), new(model, scanner));
        _paintedFitter = new(model, _fitter);
    }

    public List<FaceLandmarks> Detect(in ReadOnlyFrame picture)
    {
        var faces = new List<FaceLandmarks>();
        FaceCandidate bestLarge = default;
        foreach (float tilt in FaceSearch.Tilts)
        {
            _search.Restart(tilt);
            _search.Advance(picture, faces.Count < _options.MaxFaces ? int.MaxValue : 0);
            int worthFitting = Math.Min(_search.Candidates.Length, _options.MaxFaces + SpareCandidates);
            foreach (FaceCandidate candidate in _search.Candidates[..worthFitting])
            {
                bestLarge = IsLarge(picture, candidate) && candidate.Weight > bestLarge.Weight ? candidate : bestLarge;
                if (candidate.Votes > 1 && faces.Count < _options.MaxFaces && !faces.Exists(face => candidate.LiesOn(face.Points)))
                {
                    FaceLandmarks face = Fit(picture, candidate, out float scatter);
                    if (candidate.IsBorneOutBy(scatter) && !faces.Exists(other => FaceShape.IsSameFace(other.Points, face.Points)))
                    {
                        faces.Add(face);
                    }
                }
            }
        }

        // A painter's face may pass few windows and fit loosely. Where it fills the picture, it is still the best guess.
        if (faces.Count == 0 && bestLarge.Weight >= ConvincingWeight && Fit(picture, bestLarge, out float looseness) is var guess
            && looseness < 0.1f)
        {
            faces.Add(guess);
        }

        return faces;
    }

    private static bool IsLarge(in ReadOnlyFrame picture, FaceCandidate candidate) =>
        candidate.Axis.Length() > 0.3f * Math.Min(picture.Layout.Width, picture.Layout.Height);

    private FaceLandmarks Fit(in ReadOnlyFrame picture, FaceCandidate candidate, out float scatter)
    {
        var face = new FaceLandmarks();
        _fitter.Begin(picture, candidate, face.Points);
        scatter = _fitter.Refit(picture, face.Points, candidate.Votes >= 4 ? FaceFitter.MaxStarts : 4);
        if (scatter > SettledScatter && candidate.Weight >= ConvincingWeight && IsLarge(picture, candidate))
        {
            scatter = _paintedFitter.Fit(picture, candidate, face.Points);
        }

        return face;
    }
}
