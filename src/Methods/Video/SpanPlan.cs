using Likewise.Methods.Files;

namespace Likewise.Methods.Video;

/// <summary>The frames from <paramref name="First"/> up to <paramref name="End"/>, and the keys on those two frames.</summary>
internal sealed record SpanPlan(int First, int End, Keyframe? Early, Keyframe? Late)
{
    /// <summary>Up to this many spans are a part each. Beyond, neighbours share one until it is worthwhile.</summary>
    private const int FewParts = 32;

    /// <summary>Some seconds of painting, beside which starting a part's decoders and storing its files no longer count.</summary>
    private const double WorthwhileEffort = 100;

    /// <summary>The frames that go into the result.</summary>
    public Stretch Shown { get; private init; } = new(First, End);

    /// <summary>The first frame to paint. Paint is followed from its key, also through frames that are not shown.</summary>
    public int FirstPainted => Early is null ? Shown.First : First;

    /// <summary>The time that it takes, in frames painted from one key.</summary>
    public double Effort => Early is null ? End - FirstPainted
        : Late is null ? Shown.End - First
        : ((End - First) * 2.2) - (1.4 * (End - Shown.End));

    /// <summary>Cuts a clip at its keys, and groups the spans that reach into a stretch into the parts that workers take.</summary>
    public static List<List<SpanPlan>> Parts(Keyframe[] keys, int frames, Stretch stretch)
    {
        List<SpanPlan> spans = keys[0].Frame > 0 ? [new(0, keys[0].Frame, null, keys[0])] : [];
        for (int i = 0; i < keys.Length; i++)
        {
            Keyframe? next = keys.ElementAtOrDefault(i + 1);
            spans.Add(new(keys[i].Frame, next?.Frame ?? frames, keys[i], next));
        }

        spans = spans.ConvertAll(span => span with { Shown = new(Math.Max(span.First, stretch.First), Math.Min(span.End, stretch.End)) });
        spans.RemoveAll(span => span.Shown.Count <= 0);
        double least = spans.Count > FewParts ? Math.Min(WorthwhileEffort, spans.Sum(span => span.Effort) / FewParts) : 0, effort = 0;
        List<List<SpanPlan>> parts = [];
        foreach (SpanPlan span in spans)
        {
            // A key on the last frame is only copied, which is not worth a part.
            if (parts.Count == 0 || (effort >= least && span.First < frames - 1))
            {
                parts.Add([]);
                effort = 0;
            }

            parts[^1].Add(span);
            effort += span.Effort;
        }

        return parts;
    }
}
