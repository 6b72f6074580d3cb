using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Coloring;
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
    private readonly Camera _camera;
    private readonly Things _things;
    private readonly Steadier _steadier;
    private readonly GroundKeeper _groundKeeper;
    private readonly Rematcher _rematcher;
    private readonly SeamLeveler? _leveler;
    private readonly Colorist? _colorist;
    private AnchorField _spare;
    private bool _wasCalm;
    private bool _isPutOff;
    private int _searches;

    // The share of anchors that the last search left plainly wrong.
    private float _unmended;

    /// <summary>Starts on the current one of <paramref name="frames"/>, which is the frame that the key was painted on.</summary>
    public Tracker(Key key, FramePair frames, VideoOptions options, Compute compute)
    {
        Size size = key.Small.Size;

        // A hue has no other side, so a colouring's mirror image would only add matches by chance.
        bool mirror = options.Mirror && key.Strokes is not null;
        Footage source = frames.Current.Unfold(mirror, compute);
        (_frames, _registration) = (frames, new(source));

        // The trail of a small layer shows at once, however calm the frame is.
        _mayPutOff = options.Quality != Quality.Best && key.IsOpaque;
        Image paint = Footage.Unfold(key.Small, mirror);
        (Field, _spare) = (new(size), new(size));
        Size cells = new(Field.Columns, Field.Rows);
        var backdrop = new PlainBackdrop(frames.Current.Colors, cells);
        (_camera, _things) = (new(_registration, backdrop), new(cells));
        _steadier = new(_registration, _camera, Field);
        _groundKeeper = new(_registration, _camera, backdrop, _things);
        _rematcher = new(size, paint, source, _things, options, compute);
        if (key.Strokes is not { } strokes)
        {
            _colorist = new(new(paint, source.Colors), _camera, _things);
        }
        else if (strokes.OwnShare > 0)
        {
            Image? look = strokes.SmallLook is null ? null : Footage.Unfold(strokes.SmallLook, mirror);
            _leveler = new(paint, look, (float)options.LookWeight, strokes.OwnShare, cells);
        }
    }

    /// <summary>The matches of the current frame.</summary>
    public AnchorField Field { get; private set; }

    /// <summary>Moves on to the frame loaded next, or returns false if a cut lies between.</summary>
    public bool Advance(int frameNumber, Compute compute)
    {
        // A colouring is quick to paint, and has only the flow to tell a limb from what it passes.
        if (!_frames.Advance(compute, isFine: _colorist is not null))
        {
            return false;
        }

        Footage frame = _frames.Current;
        Advection.Carry(Field, _frames.Back, _frames.Forth, _spare, frameNumber, _isPutOff, compute);
        (Field, _spare) = (_spare, Field);
        _registration.MeasureExposure(frame, Field);

        // The frame after a calm one that was searched gets less work.
        bool isLight = _wasCalm && !_isPutOff;
        _registration.Refine(frame, Field, frameNumber, skipsSteady: isLight, compute);
        _steadier.Run(frame, Field, compute);
        if (!isLight)
        {
            _things.Label(_frames, _camera.SinceLast, _spare, Field, compute);
        }

        _groundKeeper.Run(frame, _spare, Field, backdropAlone: isLight, compute);
        _things.Learn(Field);

        // While little changes, every second frame is enough to search and level in.
        _wasCalm = _mayPutOff && UrgentShare(countsRevealed: true) - _unmended < CalmShare;
        _isPutOff = _wasCalm && !_isPutOff;
        if (!_isPutOff)
        {
            _rematcher.Run(frame, _registration.Exposure, Field, _searches++, compute);
            _registration.Settle(frame, Field, _rematcher.Moved, compute);
            _leveler?.Run(frame, Field, compute);
            _unmended = UrgentShare(countsRevealed: false);
        }

        _colorist?.Run(frame, _registration.Exposure, Field, compute);
        Field.Exposure = _registration.Exposure;
        return true;
    }

    /// <summary>All that the next frame depends on, beside the key: its own state, and the current frame.</summary>
    public void Carry(Baton baton, Compute compute)
    {
        (_wasCalm, _isPutOff, _searches, _unmended) = baton.Carry((_wasCalm, _isPutOff, _searches, _unmended));
        baton.CarryAll<Anchor>(Field.Anchors);
        _registration.Carry(baton);
        _camera.Carry(baton);
        _things.Carry(baton);
        _colorist?.Carry(baton, compute);
        baton.CarryAll<byte>(_frames.Current.Colors.Pixels);
        _frames.Current.Luma.Load(_frames.Current.Colors, compute);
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
