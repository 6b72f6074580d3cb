using System.Numerics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Engine.Video.Keys;
using Likewise.Engine.Video.Painting;
using Likewise.Engine.Video.Tracking;

namespace Likewise.Engine.Video;

/// <summary>
/// Paints a clip from keyframes (Jamriska et al. 2019, Stylizing Video by Example). The key after a span is followed
/// backwards first, and its matches are spilled; one pass forwards then follows the key before, paints both and blends.
/// Memory does not depend on a span's length.
/// </summary>
public sealed class SpanPainter
{
    private readonly FrameSource _clip;
    private readonly VideoOptions _options;
    private readonly FramePair _frames;
    private readonly AnchorField _lateField;
    private readonly FramePainter _painter;
    private (Image Painting, int Frame, Key Key)? _lastKey;
    private Key? _retiredKey;

    /// <param name="clip">The frames to paint.</param>
    /// <param name="size">Their size.</param>
    /// <param name="options">The same for every span of the clip.</param>
    public SpanPainter(FrameSource clip, Size size, VideoOptions options)
    {
        (_clip, _options) = (clip, options);
        _frames = new(size, options.ScaleFor(size), options.FlowArea, options.CutThreshold);
        (_lateField, _painter) = (new(_frames.Current.Colors.Size), new(size, options));
    }

    /// <summary>
    /// For the frame last yielded, where paint may go: the root mean square difference, from 0 to 255, between it and the keys' own
    /// frames at its matches. It is 0 on a key, and null where no key reaches.
    /// </summary>
    public double? MatchError => _painter.MatchError;

    /// <summary>Once a leg that ends before its span has been painted: where following the early key stopped. Otherwise null.</summary>
    public byte[]? EarlyBaton { get; private set; }

    /// <summary>The same for the late key, after a leg that starts later than its span and has no early key. It may be empty.</summary>
    public byte[]? LateBaton { get; private set; }

    /// <summary>The clip's own picture for the frame last yielded.</summary>
    internal Image Picture => _painter.Frame.Picture;

    /// <summary>The most scratch space for the frames that are being reversed. More means fewer seeks in the clip.</summary>
    internal long ReversalBytes { get; init; } = 512 << 20;

    private long FootageBytes => _frames.Current.Colors.Pixels.Length;

    /// <summary>About the most memory that painting takes, in bytes.</summary>
    public static long EstimateMemory(Size size, VideoOptions options) =>
        (100 * size.Area) + (500 * size.InSquares(options.ScaleFor(size)).Area);

    /// <summary>Yields a span's frames in order, with straight alpha. Each is valid until the next is asked for.</summary>
    /// <param name="span">The frames and their keys.</param>
    /// <param name="scratch">A seekable stream to spill to, which is overwritten.</param>
    /// <param name="compute">The threads to use, and where progress goes.</param>
    public IEnumerable<Image> Paint(KeySpan span, Stream scratch, Compute compute)
    {
        // One span's late key is the next one's early key.
        Key? early = _lastKey is var (painting, at, key) && painting == span.Early && at == span.First ? key : null, late = null;
        (_lastKey, EarlyBaton, LateBaton) = (null, null, null);
        int first = span.FirstFollowed, end = span.EndShown;

        // The late key paints nothing in a span that shows only its early key.
        bool hasLate = span.Late is not null && (end > span.First + 1 || span.Early is null);
        double backShare = !hasLate ? 0 : span.Early is null ? 0.7 : 0.35;
        int lateFirst = hasLate ? FollowBackwards(span, scratch, compute.Step(0, backShare), out late) : span.End;
        Tracker? tracker = null;
        if (span.EarlyBaton is { } taken)
        {
            Baton.Empty(taken, CarryEarly);
        }

        Followed? waiting = null;

        // Tracking's many short steps gain little from threads, so it runs beside the painting of the frame before. In a small
        // clip painting ends first, and its threads then help.
        bool isSmall = _options.ScaleFor(_painter.Canvas.Size) <= 2;
        Compute tracking = compute with { Threads = isSmall ? compute.Threads : Math.Max(1, compute.Threads / 2) };
        using IEnumerator<ClipFrame> frames = (end > first ? _clip(first, end - first) : []).GetEnumerator();
        for (int number = first; number < end || waiting is not null; number++)
        {
            ClipFrame? frame = number < end && frames.MoveNext() ? frames.Current : null;
            var (next, isPainted) = compute.Both(() => frame is { } read ? Follow(read, number) : null, () => PaintWaiting(number - 1));
            if (isPainted)
            {
                yield return _painter.Canvas;
            }

            compute.Step(backShare, 1).Report((double)(number - first) / (end - first));
            if ((waiting = next) is not null)
            {
                _painter.Hold(frame!.Value);
            }
        }

        // This lets the source see its end.
        frames.MoveNext();
        _retiredKey = early;
        if (span.Early is not null && end < span.End)
        {
            EarlyBaton = Baton.Fill(CarryEarly);
        }

        void CarryEarly(Baton baton)
        {
            if (baton.Carry(tracker is not null))
            {
                tracker ??= Follower(span.Early!, span.First, compute, out early);
                tracker.Carry(baton, compute);
                _painter.Carry(baton, isBetweenKeys: span.Late is not null);
            }
        }

        Followed Follow(ClipFrame frame, int number)
        {
            if (span.Early is not null && number == span.First)
            {
                early ??= MakeKey(span.Early, frame.Picture, compute);
                _frames.Current.Load(frame, compute);
                tracker = span.Length > 1 ? new(early, _frames, _options, compute) : null;
                return new(null, null);
            }

            if (tracker is not null)
            {
                _frames.Next.Load(frame, tracking);
                if (!tracker.Advance(number, tracking))
                {
                    tracker = null;
                }
            }

            return new(tracker?.Field, tracker is not null && number >= lateFirst ? _painter.Blender.Origins(_frames.Back, number) : null);
        }

        bool PaintWaiting(int number)
        {
            // A blend goes on from frame to frame, so between two keys even frames that are not shown are painted. Otherwise a frame
            // depends only on the one before.
            if (waiting is null || (number < span.FirstShown - 1 && waiting.Origins is null))
            {
                return false;
            }

            if (span.Early is not null && number == span.First)
            {
                _painter.Show(early!, compute);
                return number >= span.FirstShown;
            }

            if (number >= lateFirst)
            {
                scratch.Position = FieldPosition(span, number);
                _lateField.Read(scratch);
            }

            _painter.Paint(
                waiting.Field is { } field ? new(early!, field) : null, number >= lateFirst ? new(late!, _lateField) : null,
                waiting.Origins, number - span.First, span.Length, compute);
            return number >= span.FirstShown;
        }
    }

    private Key MakeKey(Image painting, Image frame, Compute compute)
    {
        (Key? retired, _retiredKey) = (_retiredKey, null);
        return new(painting, frame, _options, compute, _painter.Canvas, retired);
    }

    /// <summary>A tracker that stands on its key.</summary>
    private Tracker Follower(Image painting, int number, Compute compute, out Key key)
    {
        ClipFrame frame = _clip(number, 1).Single();
        key = MakeKey(painting, frame.Picture, compute);
        _frames.Current.Load(frame, compute);
        return new(key, _frames, _options, compute);
    }

    // The scratch stream holds a block of frames, then the matches from the last frame shown backwards.
    private int BlockLength(KeySpan span) => (int)Math.Clamp(ReversalBytes / FootageBytes, 1, span.End - span.FirstFollowed + 1);

    private long FieldPosition(KeySpan span, int number) =>
        (BlockLength(span) * FootageBytes) + ((span.EndShown - 1 - number) * _lateField.SpilledBytes);

    /// <summary>Spills the matches of each frame back to a cut or the first one followed, and returns the first that has them.</summary>
    private int FollowBackwards(KeySpan span, Stream scratch, Compute compute, out Key? lateKey)
    {
        Key? key = null;
        Tracker? tracker = null;
        int nearest = Math.Max(span.FirstFollowed, span.Early is null ? span.First : span.First + 1), reached = span.End + 1;
        bool isCut = false;
        if (span.LateBaton is { } taken)
        {
            Baton.Empty(taken, CarryLate);
        }

        if (span.Known is var (_, lateFrame))
        {
            TakeKey(lateFrame);
        }

        for (int start = reached; reached > nearest && !isCut;)
        {
            int first = Math.Max(nearest, reached - BlockLength(span));
            Reel reel = span.Known?.Footage ?? Record(first, reached);
            while (reached > first && !isCut)
            {
                StepBack(reached - 1, reel);
                compute.Report((double)(start - reached) / (start - nearest));
            }
        }

        if (span.Early is null && nearest > span.First)
        {
            LateBaton = Baton.Fill(CarryLate);
        }

        lateKey = key;
        return reached;

        void CarryLate(Baton baton)
        {
            (reached, isCut) = baton.Carry((reached, isCut));
            if (!isCut)
            {
                tracker ??= Follower(span.Late!, span.End, compute, out key);
                tracker.Carry(baton, compute);
            }
        }

        void TakeKey(Image frame)
        {
            key = MakeKey(span.Late!, frame, compute);
            _lastKey = (span.Late!, span.End, key);
        }

        Reel Record(int number, int end)
        {
            var reel = new Reel(scratch, number);
            foreach (ClipFrame frame in _clip(number, end - number))
            {
                _frames.Next.Load(frame, compute);
                reel.Put(number, _frames.Next.Colors);
                if (number++ == span.End)
                {
                    TakeKey(frame.Picture);
                }
            }

            return reel;
        }

        void StepBack(int number, Reel reel)
        {
            reel.Load(number, tracker is null ? _frames.Current : _frames.Next, compute);
            isCut = tracker is not null && !tracker.Advance(number, compute);
            if (isCut)
            {
                return;
            }

            tracker ??= new(key!, _frames, _options, compute);
            reached = number;
            if (number < span.EndShown)
            {
                scratch.Position = FieldPosition(span, number);
                tracker.Field.Write(scratch);
            }
        }
    }

    /// <summary>What tracking a frame leaves for painting it. Both last while one more frame is tracked.</summary>
    /// <param name="Field">Its matches to the early key, if that reaches it.</param>
    /// <param name="Origins">See <see cref="Blender.Origins"/>; only if both keys reach it.</param>
    private sealed record Followed(AnchorField? Field, Vector2[]? Origins);
}
