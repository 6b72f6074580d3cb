namespace Likewise.StyleBlit;

/// <summary>Finds faces and their landmarks in photos and paintings. One thread may use it at a time.</summary>
public sealed class FaceDetector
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

    /// <summary>Makes a detector.</summary>
    /// <param name="model">The face model.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public FaceDetector(FaceModel model, FaceDetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        _options = (options ?? new()).Checked();
        var scanner = new CascadeScanner(model.Cascade);
        (_search, _fitter) = (new(scanner, _options.SmallestFace), new(model, scanner));
        _paintedFitter = new(model, _fitter);
    }

    /// <summary>Searches the whole picture for faces that look towards the viewer and lean by up to about 45 degrees.</summary>
    /// <param name="picture">The picture.</param>
    /// <returns>The faces, the largest first. None is not an error.</returns>
    public FaceLandmarks[] Detect(ReadOnlyFrame picture)
    {
        picture.RequirePixels(nameof(picture));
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

        return [.. faces.OrderByDescending(face => face.EyeDistance)];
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
