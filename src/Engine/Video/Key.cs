using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;
using Likewise.Engine.Video.Look;

namespace Likewise.Engine.Video;

/// <summary>A painted frame, ready to paint others with.</summary>
internal sealed class Key
{
    private const int BandRows = AnchorPainter.LargestSquare;

    private readonly int _scale;
    private readonly KeySampler _strokes;
    private readonly KeySampler _frame;
    private readonly StrokeFilter[] _filters;
    private readonly DabGrid _dabs;
    private readonly (LookPainter Painter, KeySampler Rendering)? _look;

    /// <param name="painting">The key, of any size.</param>
    /// <param name="frame">The frame that it was painted on.</param>
    /// <param name="options">The scale, and the weight of its look.</param>
    /// <param name="compute">The threads to use.</param>
    public Key(Image painting, Image frame, VideoOptions options, Compute compute)
    {
        IsOpaque = painting.IsOpaqueRgba();
        Image premultiplied = IsOpaque ? painting : painting.Premultiplied();
        if (painting.Size != frame.Size)
        {
            premultiplied = Resampler.Resize(premultiplied, frame.Size, compute);
        }

        _scale = options.ScaleFor(frame.Size);
        Size small = frame.Size.InSquares(_scale), cells = small.InSquares(AnchorField.Step);
        (Painting, IsPremultiplied) = painting.Size == frame.Size ? (painting, false) : (premultiplied, true);
        Small = BoxShrink.Into(Image.Uninitialized(small), premultiplied, _scale, compute);
        _filters = StrokeFilter.For(premultiplied);
        int fold = small.Width * _scale;
        (_strokes, _frame, _dabs) = (new(premultiplied, fold), new(frame, fold), new(cells));
        if (options.LookWeight > 0 && KeyLook.Of(premultiplied, frame, compute) is { } look)
        {
            LookStrength = look.Strength * (float)options.LookWeight;
            _look = (new(look.Model, look.Strength, (float)options.LookWeight, cells, _scale), new(look.Rendering, fold));
        }
    }

    /// <summary>At the frame's size, and untouched if it had that size.</summary>
    public Image Painting { get; }

    public bool IsPremultiplied { get; }

    public bool IsOpaque { get; }

    /// <summary>Premultiplied, at the footage's size.</summary>
    public Image Small { get; }

    /// <summary>From 0 to 1: how far its look redraws what no match fits.</summary>
    public float LookStrength { get; }

    /// <summary>Fills the canvas with a frame's premultiplied paint. Strokes soften with the frames that it has painted alone.</summary>
    public void Paint(AnchorField field, Image picture, Image canvas, int framesAlone, Compute compute)
    {
        _strokes.Filter = _filters[Math.Min(framesAlone, _filters.Length - 1)];
        _dabs.Load(field, compute);
        var guide = new SeamGuide(picture, field.Exposure, _frame);
        var strokes = new AnchorPainter(_dabs, _strokes, guide, _scale, tinted: true);
        compute.For(
            canvas.Size.InSquares(BandRows).Height,
            band => strokes.Paint(canvas, 0, 0, band * BandRows, Math.Min(canvas.Height, (band + 1) * BandRows)));
        if (_look is var (painter, rendering))
        {
            rendering.Filter = _strokes.Filter;
            painter.Redraw(field, new(_dabs, rendering, guide, _scale, tinted: false), picture, canvas, compute);
        }
    }
}
