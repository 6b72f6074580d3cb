namespace Likewise.StyleBlit;

/// <summary>
/// Takes the jitter out of one face's landmarks, from any detector. As in the 1€ filter (Casiez, Roussel and Vogel 2012),
/// slow movement is smoothed hard and quick movement hardly at all. <see cref="FaceTracker"/> already does this.
/// </summary>
public sealed class LandmarkSmoother
{
    // The share of a change that is always taken.
    private const float LeastShare = 0.15f;

    private readonly Vector2[] _previous = new Vector2[FaceLandmarks.Count];
    private bool _hasPrevious;

    /// <summary>Smooths one frame's landmarks in place, without allocating.</summary>
    /// <param name="face">The landmarks as detected.</param>
    /// <exception cref="ArgumentException">They are not a face.</exception>
    public void Smooth(FaceLandmarks face)
    {
        ArgumentNullException.ThrowIfNull(face);
        Span<Vector2> points = face.Points;
        FaceShape.Check(points, nameof(face));
        if (_hasPrevious && FaceShape.IsSameFace(_previous, points))
        {
            // The head moves as one, which averages out the noise of all points. Then each part may move on its own.
            float eyes = face.EyeDistance;
            Span<Vector2> moved = stackalloc Vector2[FaceLandmarks.Count];
            FaceShape.Align(_previous, points).Apply(_previous, moved);
            Follow(_previous, moved, 0.012f * eyes);
            Part(points, FaceShape.Jaw, 0.08f * eyes);
            Part(points, FaceShape.LeftBrow.Start..FaceShape.Nose.End, 0.05f * eyes);
            Part(points, FaceShape.LeftEye, 0.022f * eyes);
            Part(points, FaceShape.RightEye, 0.022f * eyes);
            Part(points, FaceShape.Mouth, 0.03f * eyes);
            if (FaceShape.Fault(_previous) is null)
            {
                _previous.CopyTo(points);
            }
        }

        points.CopyTo(_previous);
        _hasPrevious = true;
    }

    /// <summary>Forgets the previous frame.</summary>
    public void Reset() => _hasPrevious = false;

    /// <summary>Moves points towards their goals, and all the way if they are as far off as <paramref name="quick"/>.</summary>
    private static void Follow(Span<Vector2> points, ReadOnlySpan<Vector2> goals, float quick)
    {
        float speed = FaceShape.Gap(points, goals) / quick, share = Math.Min(1, LeastShare + (speed * speed));
        for (int i = 0; i < points.Length; i++)
        {
            points[i] += (goals[i] - points[i]) * share;
        }
    }

    private void Part(ReadOnlySpan<Vector2> points, Range part, float quick) => Follow(_previous.AsSpan(part), points[part], quick);
}
