using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Look;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Keys;

/// <summary>Paints frames with a key's strokes, and with its look where it has one.</summary>
internal sealed class KeyStrokes
{
    private const int BandRows = AnchorPainter.LargestSquare;

    private readonly int _scale;
    private readonly KeySampler _strokes;
    private readonly KeySampler _frame;
    private readonly StrokeFilter[] _filters;
    private readonly DabGrid _dabs;
    private readonly (LookPainter Painter, KeySampler Rendering)? _look;

    /// <param name="painting">Premultiplied, at the frame's size.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    /// <param name="options">The scale, and the weight of its look.</param>
    /// <param name="compute">The threads to use.</param>
    /// <param name="spare">A picture of the frame's size to work in, which saves making one.</param>
    /// <param name="retired">Those of a key that paints no more, whose memory these take: at 4K, 100 MB.</param>
    public KeyStrokes(Image painting, Image frame, VideoOptions options, Compute compute, Image? spare, KeyStrokes? retired)
    {
        _scale = options.ScaleFor(frame.Size);
        Size small = frame.Size.InSquares(_scale), cells = small.InSquares(AnchorField.Step);
        int fold = small.Width * _scale;
        _dabs = retired?._dabs ?? new(cells);
        (KeyLook? look, (_filters, _strokes, _frame)) = compute.Both(
            () => options.LookWeight > 0 ? KeyLook.Of(painting, frame) : null,
            () => (StrokeFilter.For(painting), new KeySampler(painting, fold, retired?._strokes),
                new KeySampler(frame, fold, retired?._frame)));
        if (look is not null)
        {
            LookRendering.Draw(painting, frame, look.Model, look.Strength, spare ??= Image.Uninitialized(frame.Size), compute);
            OwnShare = 1 - (look.Strength * look.HueShare * (float)options.LookWeight);
            SmallLook = BoxShrink.Into(Image.Uninitialized(small), spare, _scale, compute);
            _look = (new(look, (float)options.LookWeight, cells, _scale), new(spare, fold, retired?._look?.Rendering));
        }
    }

    /// <summary>The key's <see cref="LookRendering"/> at the footage's size, if it has a look.</summary>
    public Image? SmallLook { get; }

    /// <summary>From 0 to 1: how much of the key is the painter's own, beyond what its look redraws. Only that shows in seams.</summary>
    public float OwnShare { get; } = 1;

    /// <inheritdoc cref="Key.Paint"/>
    public void Paint(AnchorField field, Image picture, Image canvas, int framesAlone, Compute compute, Image? seen)
    {
        _strokes.Filter = _filters[Math.Min(framesAlone, _filters.Length - 1)];
        _dabs.Load(field, compute);
        var painter = new AnchorPainter(_dabs, new(picture, field.Exposure, _frame), _scale, seen);
        var strokes = new Coat(_strokes, canvas, 0, 0, IsTinted: true);
        if (_look is var (look, rendering))
        {
            rendering.Filter = _strokes.Filter;
            look.Paint(field, painter, strokes, rendering, picture, compute);
        }
        else
        {
            compute.For(
                canvas.Size.InSquares(BandRows).Height,
                band => painter.Paint([strokes], 0, band * BandRows, canvas.Width, Math.Min(canvas.Height, (band + 1) * BandRows)));
        }
    }
}
