using Likewise.Engine.Imaging;

namespace Likewise.Engine.Video;

/// <summary>
/// Paints a clip from keyframes (Jamriska et al. 2019, Stylizing Video by Example). The key after a span is followed
/// backwards first, and its matches are spilled; one pass forwards then follows the key before, paints both and blends.
/// Memory does not depend on a span's length.
/// </summary>
public sealed class SpanPainter
{
    private readonly FrameSource _clip;
    private readonly Size _size;
    private readonly VideoOptions _options;
    private readonly int _scale;
    private readonly FramePair _frames;
    private readonly AnchorField _lateField;
    private readonly Image _paint;
    private Image? _latePaint;
    private Blender? _blender;
    private (Image Painting, int Frame, Key Key)? _lastKey;

    /// <param name="clip">The frames to paint.</param>
    /// <param name="size">Their size.</param>
    /// <param name="options">The same for every span of the clip.</param>
    public SpanPainter(FrameSource clip, Size size, VideoOptions options)
    {
        (_clip, _size, _options, _scale) = (clip, size, options, options.ScaleFor(size));
        _frames = new(size, _scale, options.FlowArea, options.CutThreshold);
        (_lateField, _paint) = (new(_frames.Current.Colors.Size), Image.Uninitialized(size));
    }

    /// <summary>
    /// For the frame last yielded, where paint may go: the root mean square difference, from 0 to 255, between it and the keys' own
    /// frames at its matches. It is 0 on a key, and null where no key reaches.
    /// </summary>
    public double? MatchError { get; private set; }

    /// <summary>The most scratch space for the frames that are being reversed. More means fewer seeks in the clip.</summary>
    internal long ReversalBytes { get; init; } = 512 << 20;

    private long FootageBytes => _frames.Current.Colors.Pixels.Length;

    /// <summary>About the most memory that painting takes, in bytes.</summary>
    public static long EstimateMemory(Size size, VideoOptions options) =>
        (88 * size.Area) + (500 * size.InSquares(options.ScaleFor(size)).Area);

    /// <summary>Paints a tiny frame between two keys, which loads the code.</summary>
    public static void WarmUp()
    {
        Image frame = Image.Noise(32);
        var painter = new SpanPainter((_, count) => Enumerable.Repeat(new ClipFrame(frame), count), frame.Size, new());
        using var scratch = new MemoryStream();
        _ = painter.Paint(new(0, 2, frame, frame), scratch, new() { Threads = 1 }).Last();
    }

    /// <summary>Yields a span's frames in order, with straight alpha. Each is valid until the next is asked for.</summary>
    /// <param name="span">The frames and their keys.</param>
    /// <param name="scratch">A seekable stream to spill to, which is overwritten.</param>
    /// <param name="compute">The threads to use, and where progress goes.</param>
    public IEnumerable<Image> Paint(KeySpan span, Stream scratch, Compute compute)
    {
        // One span's late key is the next one's early key.
        Key? early = _lastKey is var (painting, at, key) && painting == span.Early && at == span.First ? key : null, late = null;
        _lastKey = null;

        // The late key paints nothing in a span that holds only its early key.
        bool hasLate = span.Late is not null && (span.Length > 1 || span.Early is null);
        double backShare = !hasLate ? 0 : span.Early is null ? 0.7 : 0.35;
        int lateFirst = hasLate ? FollowBackwards(span, scratch, compute.Step(0, backShare), out late) : span.End;
        Tracker? tracker = null;
        int number = span.First;
        foreach (ClipFrame frame in _clip(span.First, span.Length))
        {
            if (span.Early is not null && number == span.First)
            {
                early ??= new(span.Early, frame.Picture, _options, compute);
                _frames.Current.Load(frame, compute);
                tracker = span.Length > 1 ? new(early, _frames, _options, compute) : null;
                early.Painting.Pixels.CopyTo(_paint.Pixels, 0);
                MatchError = 0;
                PremultipliedPaint.Compose(_paint, early.IsPremultiplied, frame, _options.OverClip, compute);
            }
            else
            {
                if (tracker is not null)
                {
                    _frames.Next.Load(frame, compute);
                    tracker = tracker.Advance(number, compute) ? tracker : null;
                }

                if (number >= lateFirst)
                {
                    scratch.Position = FieldPosition(span, number);
                    _lateField.Read(scratch);
                }

                Key? reaching = number >= lateFirst ? late : null;
                PaintFrame(frame.Picture, early, tracker?.Field, reaching, number - span.First, span.Length, compute);
                MatchError = MeasureError(tracker?.Field, reaching is null ? null : _lateField, frame.Mask);

                // One opaque key covers every pixel, so only a mask leaves anything to do.
                if (frame.Mask is not null || (tracker is null ? reaching : reaching is null ? early : null)?.IsOpaque != true)
                {
                    PremultipliedPaint.Compose(_paint, premultiplied: true, frame, _options.OverClip, compute);
                }
            }

            yield return _paint;
            compute.Step(backShare, 1).Report((double)(++number - span.First) / span.Length);
        }
    }

    /// <summary>
    /// Paints from the keys that reach this frame. Both passes find the same cuts, so two reach it only in a span without any.
    /// </summary>
    private void PaintFrame(Image picture, Key? early, AnchorField? earlyField, Key? late, int index, int length, Compute compute)
    {
        if (early is not null && earlyField is not null)
        {
            early.Paint(earlyField, picture, _paint, isAlone: late is null, compute);
            if (late is not null)
            {
                late.Paint(_lateField, picture, _latePaint ??= Image.Uninitialized(_size), isAlone: false, compute);
                (_blender ??= new(_size, _scale)).Blend(
                    new(_paint, earlyField), new(_latePaint, _lateField), _frames.Back, index, length, compute);
            }
        }
        else if (late is not null)
        {
            late.Paint(_lateField, picture, _paint, isAlone: true, compute);
        }
        else
        {
            Array.Clear(_paint.Pixels);
        }
    }

    // Each spot counts with the key that matches it better, as the blend takes its strokes from that one.
    private double? MeasureError(AnchorField? early, AnchorField? late, Image? mask)
    {
        if ((early ?? late) is not { } field)
        {
            return null;
        }

        double sum = 0, total = 0;
        for (int row = 0, side = AnchorField.Step * _scale; row < field.Rows; row += 2)
        {
            for (int column = 0; column < field.Columns; column += 2)
            {
                int weight = mask is null ? 1 : mask[column * side, row * side];
                sum += weight * Math.Min(field[column, row].Error, (late ?? field)[column, row].Error);
                total += weight;
            }
        }

        return Math.Sqrt(sum / Math.Max(1, total));
    }

    // The scratch stream holds a block of frames, then the matches from the span's last frame backwards.
    private int BlockLength(KeySpan span) => (int)Math.Clamp(ReversalBytes / FootageBytes, 1, span.Length + 1);

    private long FieldPosition(KeySpan span, int number) =>
        (BlockLength(span) * FootageBytes) + ((span.End - 1 - number) * _lateField.SpilledBytes);

    /// <summary>Spills the matches of each frame back to a cut or the span's start, and returns the first that has them.</summary>
    private int FollowBackwards(KeySpan span, Stream scratch, Compute compute, out Key? key)
    {
        key = null;
        Tracker? tracker = null;
        int nearest = span.Early is null ? span.First : span.First + 1;
        for (int end = span.End + 1, first; end > nearest; end = first)
        {
            first = Math.Max(nearest, end - BlockLength(span));
            scratch.Position = 0;
            int read = first;
            foreach (ClipFrame frame in _clip(first, end - first))
            {
                _frames.Next.Load(frame, compute);
                scratch.Write(_frames.Next.Colors.Pixels);
                if (read++ == span.End)
                {
                    key = new(span.Late!, frame.Picture, _options, compute);
                    _lastKey = (span.Late!, span.End, key);
                }
            }

            for (int number = end - 1; number >= first; number--)
            {
                scratch.Position = (number - first) * FootageBytes;
                (tracker is null ? _frames.Current : _frames.Next).Load(scratch, compute);
                if (tracker is null)
                {
                    tracker = new(key!, _frames, _options, compute);
                    continue;
                }

                if (!tracker.Advance(number, compute))
                {
                    return number + 1;
                }

                scratch.Position = FieldPosition(span, number);
                tracker.Field.Write(scratch);
                compute.Report((double)(span.End - number) / span.Length);
            }
        }

        return nearest;
    }
}
