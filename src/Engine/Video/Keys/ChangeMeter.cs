using System.Numerics;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Keys;

/// <summary>
/// Adds up how much of a shot is new: revealed, or no longer like the frame that it is tracked from. Comparing with that
/// frame, and not the last one, keeps noise from adding up and lets slow changes count.
/// </summary>
internal sealed class ChangeMeter
{
    private const int Step = AnchorField.Step;
    private const float UnlikeError = 250;

    /// <summary>The share of the picture that may be new before tracking starts afresh.</summary>
    private const float RestartAbove = 0.15f;

    private readonly FramePair _frames;
    private Registration? _registration;
    private AnchorField _field;
    private AnchorField _spare;
    private float _changeAtRestart;
    private int _count;

    public ChangeMeter(Size size, double cutThreshold)
    {
        var usual = new VideoOptions();
        _frames = new(size, usual.ScaleFor(size), usual.FlowArea, cutThreshold);
        (_field, _spare) = (new(_frames.Current.Colors.Size), new(_frames.Current.Colors.Size));
    }

    /// <summary>The change since the shot began, in whole pictures. It never falls within a shot.</summary>
    public float Change { get; private set; }

    /// <summary>The latest frame's root mean square slope, which blur lowers.</summary>
    public float Sharpness { get; private set; }

    /// <summary>Takes the next frame, and returns whether it begins a shot.</summary>
    public bool Add(ClipFrame frame, Compute compute)
    {
        (_registration is null ? _frames.Current : _frames.Next).Load(frame, compute);
        bool begins = _registration is null || !_frames.Advance(compute);
        Sharpness = MeasureSharpness(_frames.Current.Luma.Levels[0]);
        if (!begins)
        {
            Advection.Carry(_field, _frames.Back, _frames.Forth, _spare, _count, keepsRevealed: false, compute);
            (_field, _spare) = (_spare, _field);
            _registration!.MeasureExposure(_frames.Current, _field);
            _registration.Refine(_frames.Current, _field, _count++, skipsSteady: false, compute);
        }

        Change = begins ? 0 : Math.Max(Change, _changeAtRestart + NewShare());
        if (begins || Change - _changeAtRestart > RestartAbove)
        {
            (_registration, _changeAtRestart) = (new(_frames.Current.Unfold(mirror: false, compute)), Change);
            Array.Clear(_field.Anchors);
        }

        return begins;
    }

    private static float MeasureSharpness(FloatPlane luma)
    {
        double sum = 0;
        for (int y = 0; y < luma.Height; y += Step)
        {
            for (int x = 0; x < luma.Width; x += Step)
            {
                sum += FastMath.SquaredLength(new(luma[x + 1, y] - luma[x, y], luma[x, y + 1] - luma[x, y]));
            }
        }

        return (float)Math.Sqrt(sum * Step * Step / luma.Size.Area);
    }

    private float NewShare()
    {
        int count = 0;
        for (int cell = 0; cell < _field.Anchors.Length; cell++)
        {
            ref Anchor anchor = ref _field.Anchors[cell];
            Vector2 place = (new Vector2(cell % _field.Columns, cell / _field.Columns) * Step) + anchor.Offset;
            count += anchor.Error > UnlikeError || !AnchorField.IsWithin(place, _field.Size) ? 1 : 0;
        }

        return (float)count / _field.Anchors.Length;
    }
}
