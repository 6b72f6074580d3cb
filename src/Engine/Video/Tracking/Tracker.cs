using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Keys;

namespace Likewise.Engine.Video.Tracking;

/// <summary>Follows one key through the frames next to it, forwards or backwards, until a cut.</summary>
internal sealed class Tracker
{
    /// <summary>The share of anchors that are newly revealed or plainly wrong, below which a frame is calm.</summary>
    private const float CalmShare = 0.012f;

    private readonly bool _mayPutOff;
    private readonly FramePair _frames;
    private readonly Registration _registration;
    private readonly Steadier _steadier;
    private readonly Rematcher _rematcher;
    private readonly SeamLeveler? _leveler;
    private AnchorField _spare;
    private bool _isPutOff;
    private int _searches;

    // The share of anchors that the last search left plainly wrong.
    private float _unmended;

    /// <summary>Starts on the current one of <paramref name="frames"/>, which is the frame that the key was painted on.</summary>
    public Tracker(Key key, FramePair frames, VideoOptions options, Compute compute)
    {
        Size size = key.Small.Size;
        Footage source = frames.Current.Unfold(options.Mirror, compute);
        (_frames, _registration, _mayPutOff) = (frames, new(source), options.Quality != Quality.Best);
        Image paint = Footage.Unfold(key.Small, options.Mirror);
        _rematcher = new(size, paint, source, options, compute);
        (Field, _spare) = (new(size), new(size));
        _steadier = new(_registration, Field);

        // A look takes the same steps out of the seams, and both together would overshoot.
        _leveler = key.LookStrength < 0.5f ? new(paint, new(Field.Columns, Field.Rows)) : null;
    }

    /// <summary>The matches of the current frame.</summary>
    public AnchorField Field { get; private set; }

    /// <summary>Moves on to the frame loaded next, or returns false if a cut lies between.</summary>
    public bool Advance(int frameNumber, Compute compute)
    {
        if (!_frames.Advance(compute))
        {
            return false;
        }

        Footage frame = _frames.Current;
        Advection.Carry(Field, _frames.Back, _frames.Forth, _spare, frameNumber, _isPutOff, compute);
        (Field, _spare) = (_spare, Field);
        _registration.MeasureExposure(frame, Field);
        _registration.Refine(frame, Field, frameNumber, compute);
        _steadier.Run(frame, Field, compute);

        // While little changes, every second frame is enough to search and level in.
        _isPutOff = _mayPutOff && !_isPutOff && UrgentShare(countsRevealed: true) - _unmended < CalmShare;
        if (!_isPutOff)
        {
            _rematcher.Run(frame, _registration.Exposure, Field, _searches++, compute);
            _registration.Settle(frame, Field, _rematcher.Moved, compute);
            _leveler?.Run(frame, Field, compute);
            _unmended = UrgentShare(countsRevealed: false);
        }

        Field.Exposure = _registration.Exposure;
        return true;
    }

    private float UrgentShare(bool countsRevealed)
    {
        const int Stride = 7;
        int urgent = 0;
        for (int cell = 0; cell < Field.Anchors.Length; cell += Stride)
        {
            ref Anchor anchor = ref Field.Anchors[cell];
            urgent += (countsRevealed && anchor.IsRevealed) || anchor.Error > Anchor.UrgentError ? Stride : 0;
        }

        return (float)urgent / Field.Anchors.Length;
    }
}
