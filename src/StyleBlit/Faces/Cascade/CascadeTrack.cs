namespace Likewise.StyleBlit;

/// <summary>A face that dlib's trees follow from frame to frame.</summary>
internal sealed class CascadeTrack(FaceFitter fitter) : TrackedFace
{
    private const int FramesPerCheck = 8;

    private int _unchecked;
    private float _usualScatter;

    // Grows with each frame in which the face is not clear.
    private int _doubt;

    /// <summary>Fits a candidate, and says whether it is a face.</summary>
    public bool Begin(in ReadOnlyFrame frame, FaceCandidate candidate)
    {
        fitter.Begin(frame, candidate, Fitted);
        (_usualScatter, _doubt, _unchecked) = (fitter.Refit(frame, Fitted, 6), 0, 0);
        return candidate.IsBorneOutBy(_usualScatter) && fitter.Likeness(frame, Fitted) == 1;
    }

    public override bool Follow(in ReadOnlyFrame frame)
    {
        // One fit is enough for a face that has hardly moved, but a lost track also holds still, so it is checked now and then.
        float movement = fitter.Step(frame, Fitted);
        if (movement < 0.035f && _doubt == 0 && ++_unchecked < FramesPerCheck)
        {
            return true;
        }

        // After a quick movement the first fits start too far away to agree.
        _unchecked = 0;
        float scatter = float.IsFinite(movement) ? fitter.Refit(frame, Fitted, 2) : movement;
        for (int retry = 0; retry < 2 && scatter > Math.Max(0.025f, 1.5f * _usualScatter) && float.IsFinite(scatter); retry++)
        {
            scatter = fitter.Refit(frame, Fitted, 2);
        }

        if (!float.IsFinite(scatter) || !FaceShape.LiesOn(Fitted, frame.Layout.UprightWidth, frame.Layout.UprightHeight))
        {
            return false;
        }

        // A turned head fails the cascade, and a painted one scatters. What does both is no longer a face.
        float likeness = scatter < 0.012f ? 1 : fitter.Likeness(frame, Fitted);
        bool isClear = likeness == 1 && scatter < Math.Max(0.03f, 2 * _usualScatter);
        _doubt = isClear || (scatter < 0.025f && likeness > 0.3f) ? 0 : _doubt + (scatter > 0.04f && likeness < 0.7f ? 3 : 1);
        return _doubt < 3;
    }
}
