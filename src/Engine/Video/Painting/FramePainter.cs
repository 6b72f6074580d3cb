using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Keys;
using Likewise.Engine.Video.Look;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video.Painting;

/// <summary>A key that reaches a frame, and the frame's matches to it.</summary>
internal readonly record struct Reach(Key Key, AnchorField Field);

/// <summary>Paints one frame of a clip from the keys that reach it, through its mask and over its background.</summary>
internal sealed class FramePainter(Size size, VideoOptions options)
{
    private readonly int _scale = options.ScaleFor(size);
    private readonly FlickerDamper _damper = new(options.ScaleFor(size));
    private Image? _picture;
    private Image? _mask;
    private Image? _under;
    private Image? _latePaint;

    /// <summary>The frame that is held.</summary>
    public ClipFrame Frame { get; private set; }

    /// <summary>The result, with straight alpha.</summary>
    public Image Canvas { get; } = Image.Uninitialized(size);

    /// <inheritdoc cref="SpanPainter.MatchError"/>
    public double? MatchError { get; private set; }

    public Blender Blender => field ??= new(size, _scale);

    /// <summary>Keeps the frame to paint next, so that its source can go on.</summary>
    public void Hold(ClipFrame frame)
    {
        Frame = frame with { Mask = frame.Mask is { } mask ? Copy(mask, ref _mask) : null };
        if (!frame.OutlastsNext)
        {
            Frame = Frame with
            {
                Picture = Copy(frame.Picture, ref _picture),
                Under = frame.Under is { } under ? Copy(under, ref _under) : null,
            };
        }

        static Image Copy(Image image, ref Image? copy)
        {
            image.Pixels.CopyTo((copy ??= Image.Uninitialized(image.Size, image.Channels)).Pixels, 0);
            return copy;
        }
    }

    /// <summary>For the frame that a key was painted on.</summary>
    public void Show(Key key, Compute compute)
    {
        key.Painting.Pixels.CopyTo(Canvas.Pixels, 0);
        MatchError = 0;
        PremultipliedPaint.Compose(Canvas, premultiplied: false, Frame, options.OverClip, compute);
    }

    /// <summary>Both passes find the same cuts, so two keys reach a frame only in a span without any.</summary>
    /// <param name="early">The key before, if it reaches the frame.</param>
    /// <param name="late">The same for the key after.</param>
    /// <param name="origins">See <see cref="Blender.Origins"/>. Needed if both do.</param>
    /// <param name="index">The frames since the span began.</param>
    /// <param name="length">The span's.</param>
    /// <param name="compute">The threads to use.</param>
    public void Paint(Reach? early, Reach? late, Vector2[]? origins, int index, int length, Compute compute)
    {
        bool isCovered = false;
        if (early is { } before && late is { } after)
        {
            _latePaint ??= Image.Uninitialized(size);
            Blender.Choose(before.Field, after.Field, origins!, index, length, compute);
            before.Key.Paint(before.Field, Frame.Picture, Canvas, framesAlone: 0, compute, Blender.EarlySeen);
            after.Key.Paint(after.Field, Frame.Picture, _latePaint, framesAlone: 0, compute, Blender.LateSeen);
            Blender.Blend(Canvas, _latePaint, compute);
        }
        else if ((early ?? late) is { } only)
        {
            only.Key.Paint(only.Field, Frame.Picture, Canvas, (early is null ? length - index : index) - 1, compute);
            isCovered = only.Key.IsOpaque && Frame.Mask is null;
        }
        else
        {
            Array.Clear(Canvas.Pixels);
        }

        if (early is { } followed)
        {
            Damp(followed, late ?? followed, index, compute);
        }

        MatchError = (early ?? late) is { } first ? MeasureError(first.Field, (late ?? first).Field) : null;
        if (!isCovered)
        {
            PremultipliedPaint.Compose(Canvas, premultiplied: true, Frame, options.OverClip, compute);
        }
    }

    /// <summary>All that the next frame depends on.</summary>
    public void Carry(Baton baton, bool isBetweenKeys)
    {
        _damper.Carry(baton, Canvas);
        if (isBetweenKeys)
        {
            Blender.Carry(baton);
        }
    }

    private void Damp(Reach early, Reach late, int index, Compute compute)
    {
        float lookShare = 1 - Math.Min(early.Key.Strokes?.OwnShare ?? 1, late.Key.Strokes?.OwnShare ?? 1);
        if (lookShare > 0 && index == 1)
        {
            _damper.Keep(Canvas);
        }
        else if (lookShare > 0)
        {
            _damper.Mix(Canvas, early.Field, late.Field, lookShare, compute);
        }
    }

    // Each spot counts with the key that matches it better, as the blend takes its strokes from that one.
    private double MeasureError(AnchorField one, AnchorField other)
    {
        double sum = 0, total = 0;
        for (int row = 0, side = AnchorField.Step * _scale; row < one.Rows; row += 2)
        {
            for (int column = 0; column < one.Columns; column += 2)
            {
                int weight = Frame.Mask is { } mask ? mask[column * side, row * side] : 1;
                sum += weight * Math.Min(one[column, row].Error, other[column, row].Error);
                total += weight;
            }
        }

        return Math.Sqrt(sum / Math.Max(1, total));
    }
}
