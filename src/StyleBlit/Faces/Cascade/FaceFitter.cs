namespace Likewise.StyleBlit;

/// <summary>Fits landmarks from several starts, and judges whether there is a face under them.</summary>
internal sealed class FaceFitter(CascadeModel model, CascadeScanner scanner)
{
    public const int MaxStarts = 10;

    // Where the predictor's unit square lies in the cascade's window.
    private static readonly Similarity InWindow = new(new(0.92f, 0), new(-0.46f, -0.40f));

    // Starts come in opposite pairs, whose biases cancel: a shift, a change of scale and a turn.
    private static readonly Vector4[] Nudges =
    [
        new(0.035f, 0.025f, 0, 0), new(-0.025f, 0.035f, 0.03f, 0), new(0, 0.04f, -0.05f, 0.04f), new(0.04f, 0, 0.05f, 0.04f),
        new(0, 0, 0.07f, -0.06f),
    ];

    private readonly Vector2[] _fits = new Vector2[MaxStarts * FaceLandmarks.Count];

    /// <summary>Fits from a candidate's square, and again from the square of each fit, since a cascade's square is rough.</summary>
    public void Begin(in ReadOnlyFrame frame, FaceCandidate candidate, Span<Vector2> face)
    {
        model.Predictor.Fit(frame, InWindow.Then(new(candidate.Axis, candidate.Centre)), face);
        Refit(frame, face, 2);
    }

    /// <summary>Replaces the landmarks by one fit that starts from their square.</summary>
    /// <returns>How far they moved, in eye distances.</returns>
    public float Step(in ReadOnlyFrame frame, Span<Vector2> face)
    {
        Span<Vector2> before = Fit(0);
        face.CopyTo(before);
        model.Predictor.Fit(frame, Similarity.Fit(model.Predictor.Mean, before), face);
        return FaceShape.Fault(face) is null ? FaceShape.Gap(before, face) / FaceShape.EyeDistance(face) : float.PositiveInfinity;
    }

    /// <summary>Replaces the landmarks by the mean of fits that start around them.</summary>
    /// <returns>How far the fits lie from their mean, in eye distances. On a face they converge, and elsewhere they scatter.</returns>
    public float Refit(in ReadOnlyFrame frame, Span<Vector2> face, int starts)
    {
        Similarity square = Similarity.Fit(model.Predictor.Mean, face);
        face.Clear();
        for (int start = 0; start < starts; start++)
        {
            Vector4 nudge = Nudges[start / 2] * (start % 2 == 0 ? 1 : -1);
            Similarity moved = Similarity.Placing(new(1 + nudge.Z, nudge.W), new(0.5f), new(0.5f + nudge.X, 0.5f + nudge.Y));
            Span<Vector2> fit = Fit(start);
            model.Predictor.Fit(frame, moved.Then(square), fit);
            for (int i = 0; i < fit.Length; i++)
            {
                face[i] += fit[i] / starts;
            }
        }

        float scatter = 0;
        for (int start = 0; start < starts; start++)
        {
            scatter += FaceShape.Gap(Fit(start)[FaceShape.Jaw.End..], face[FaceShape.Jaw.End..]) / starts;
        }

        return FaceShape.Fault(face) is null ? scatter / FaceShape.EyeDistance(face) : float.PositiveInfinity;
    }

    /// <summary>The share of the cascade's stages that the best window around the landmarks passes, with the face turned upright.</summary>
    public float Likeness(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> face)
    {
        const int Positions = 4;
        Similarity window = InWindow.Inverse().Then(Similarity.Fit(model.Predictor.Mean, face));
        Vector128<int> best = default;
        for (float scale = 0.9f; scale < 1.3f; scale *= 1.15f)
        {
            var middle = new Vector2((scanner.Side + Positions - 2) / 2f);
            scanner.Load(frame, Similarity.Placing(window.Axis * scale / scanner.Side, middle, window.Shift), Positions, Positions);
            for (int y = 0; y < Positions; y++)
            {
                best = Vector128.Max(best, scanner.Depths(0, y));
                if (Vector128.EqualsAny(best, Vector128.Create(scanner.StageCount)))
                {
                    return 1;
                }
            }
        }

        return (float)Math.Max(Math.Max(best[0], best[1]), Math.Max(best[2], best[3])) / scanner.StageCount;
    }

    private Span<Vector2> Fit(int start) => _fits.AsSpan(start * FaceLandmarks.Count, FaceLandmarks.Count);
}
