using Likewise.Methods.Clips;
using Likewise.Methods.Files;

namespace Likewise.Methods.Video;

/// <summary>Shares a clip's spans out among parts: short ones share one, and a long one is cut into legs.</summary>
internal static class SpanParts
{
    /// <summary>A longer span has legs of at most so many frames.</summary>
    public const int LongestLeg = 300;

    /// <summary>Up to this many spans are a part each. Beyond, neighbours share one until it is worthwhile.</summary>
    private const int FewParts = 32;

    /// <summary>Some seconds of painting, beside which starting a part's decoders and storing its files no longer count.</summary>
    private const double WorthwhileEffort = 100;

    /// <summary>
    /// A segment of video costs a start of ffmpeg and an intra frame. So beyond a few spans, one that is shorter than this takes in the
    /// next, although they can then be reused only together.
    /// </summary>
    private const int ShortestSegment = 12, FewSegments = 8;

    public static List<ClipPart> Of(List<SpanPlan> spans, bool isLossless)
    {
        double least = spans.Count > FewParts ? Math.Min(WorthwhileEffort, spans.Sum(span => span.Effort) / FewParts) : 0;
        int shortest = spans.Count > FewSegments ? ShortestSegment : 0;
        List<ClipPart> parts = [];
        foreach (SpanPlan span in spans)
        {
            // A key on the last frame is only copied, which is worth neither a part nor a start of ffmpeg.
            bool isCopy = span.Late is null && span.End == span.First + 1;
            if (span.Shown.Count > LongestLeg)
            {
                AddLegs(span, parts);
            }
            else if (parts is [.., { Segments: [.. var before, var last] } part] && !isLossless && (isCopy || last.Count < shortest))
            {
                parts[^1] = part with { Segments = [.. before, last with { End = span.Shown.End }], Effort = part.Effort + span.Effort };
            }
            else if (parts is [.., var open] && (isCopy || open.Effort < least))
            {
                parts[^1] = open with { Segments = [.. open.Segments, span.Shown], Effort = open.Effort + span.Effort };
            }
            else
            {
                parts.Add(new([span.Shown], span.Effort));
            }
        }

        return parts;
    }

    /// <summary>
    /// The same segments in so many parts, for a job that was queued before its keys' frames were found. The last part takes any further
    /// segments, and some may have none.
    /// </summary>
    public static List<ClipPart> FitTo(int count, List<ClipPart> parts)
    {
        if (count == 0 || count == parts.Count)
        {
            return parts;
        }

        List<ClipPart> rest = [.. parts.Skip(count - 1)];
        return
        [
            .. Enumerable.Range(0, count - 1).Select(i => i < parts.Count ? parts[i] with { Needs = [] } : new([], 0)),
            new([.. rest.SelectMany(part => part.Segments)], rest.Sum(part => part.Effort)),
        ];
    }

    /// <summary>
    /// Paint is followed from frame to frame, so each leg takes a baton from its neighbour on the key's side. Between two keys the legs
    /// go forwards, once scouts have followed the late key backwards.
    /// </summary>
    private static void AddLegs(SpanPlan span, List<ClipPart> parts)
    {
        Stretch[] legs = span.Shown.Split(LongestLeg);
        bool hasScouts = span is { Early: not null, Late: not null };
        int lastScout = parts.Count + legs.Length - 2;
        for (int i = legs.Length - 1; hasScouts && i > 0; i--)
        {
            int[] needs = i < legs.Length - 1 ? [parts.Count - 1] : [];
            parts.Add(new([], SpanPlan.FollowingEffort * legs[i].Count) { Scouted = legs[i], Needs = needs });
        }

        for (int i = 0; i < legs.Length; i++)
        {
            List<int> needs = span.Early is not null && i > 0 ? [parts.Count - 1] : [];
            if (span.Late is not null && i < legs.Length - 1)
            {
                needs.Add(hasScouts ? lastScout - i : parts.Count + 1);
            }

            parts.Add(new([legs[i]], span.Effort / legs.Length) { Needs = [.. needs] });
        }
    }
}
