using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Look;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Keys;

/// <summary>A painted frame, ready to paint others with.</summary>
internal sealed class Key
{
    private const int BandRows = AnchorPainter.LargestSquare;

    private readonly int _scale;
    private readonly bool _followsLight;
    private readonly KeySampler _strokes;
    private readonly KeySampler _frame;
    private readonly StrokeFilter[] _filters;
    private readonly DabGrid _dabs;
    private readonly (LookPainter Painter, KeySampler Rendering)? _look;

    /// <param name="painting">The key, of any size.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    /// <param name="options">The scale, and the weight of its look.</param>
    /// <param name="compute">The threads to use.</param>
    /// <param name="spare">A picture of the frame's size to work in, which saves making one.</param>
    /// <param name="retired">A key of the same clip that paints no more, whose memory this one takes: at 4K, 100 MB.</param>
    public Key(Image painting, Image frame, VideoOptions options, Compute compute, Image? spare = null, Key? retired = null)
    {
        IsOpaque = painting.IsOpaqueRgba();
        Image premultiplied = IsOpaque ? painting : painting.Premultiplied();
        if (painting.Size != frame.Size)
        {
            premultiplied = Resampler.Resize(premultiplied, frame.Size, compute);
        }

        (_scale, _followsLight) = (options.ScaleFor(frame.Size), options.FollowsLight);
        Size small = frame.Size.InSquares(_scale), cells = small.InSquares(AnchorField.Step);
        int fold = small.Width * _scale;
        _dabs = retired?._dabs ?? new(cells);
        (KeyLook? look, (Small, _filters, _strokes, _frame)) = compute.Both(
            () => options.LookWeight > 0 ? KeyLook.Of(premultiplied, frame) : null,
            () => (BoxShrink.Into(Image.Uninitialized(small), premultiplied, _scale, compute), StrokeFilter.For(premultiplied),
                new KeySampler(premultiplied, fold, retired?._strokes), new KeySampler(frame, fold, retired?._frame)));
        if (look is not null)
        {
            LookRendering.Draw(premultiplied, frame, look.Model, look.Strength, spare ??= Image.Uninitialized(frame.Size), compute);
            OwnShare = 1 - (look.Strength * look.HueShare * (float)options.LookWeight);
            SmallLook = BoxShrink.Into(Image.Uninitialized(small), spare, _scale, compute);
            _look = (new(look, (float)options.LookWeight, cells, _scale), new(spare, fold, retired?._look?.Rendering));
        }

        // The samplers have their own copies, so the resized painting can go back to straight alpha in place.
        Painting = painting;
        if (painting.Size != frame.Size)
        {
            Transparency.Unpremultiply(premultiplied.Pixels);
            Painting = premultiplied;
        }
    }

    /// <summary>With straight alpha at the frame's size, and untouched if it had that size.</summary>
    public Image Painting { get; }

    public bool IsOpaque { get; }

    /// <summary>Premultiplied, at the footage's size.</summary>
    public Image Small { get; }

    /// <summary>Its <see cref="LookRendering"/> at that size, if it has a look.</summary>
    public Image? SmallLook { get; }

    /// <summary>From 0 to 1: how much of it is the painter's own, beyond what its look redraws. Only that shows in seams.</summary>
    public float OwnShare { get; } = 1;

    /// <summary>Fills the canvas with a frame's premultiplied paint. Strokes soften with the frames that it has painted alone.</summary>
    public void Paint(AnchorField field, Image picture, Image canvas, int framesAlone, Compute compute, Image? seen = null)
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

        if (_followsLight)
        {
            Lighting.Follow(canvas, field.Exposure, compute);
        }
    }
}
