using Likewise.Methods.Files;

namespace Likewise.Methods.Video;

/// <summary>The frames from <paramref name="First"/> up to <paramref name="End"/>, and the keys on those two frames.</summary>
internal sealed record SpanPlan(int First, int End, Keyframe? Early, Keyframe? Late)
{
    /// <summary>The time to paint a frame from both keys, and to follow one through it, in frames painted from one key.</summary>
    public const double BlendingEffort = 2.2, FollowingEffort = 0.5;

    /// <summary>The frames that go into the result.</summary>
    public Stretch Shown { get; private init; } = new(First, End);

    /// <summary>The time that it takes, in frames painted from one key. Paint is also followed through frames that are not shown.</summary>
    public double Effort => (Early, Late) switch
    {
        (null, _) => End - Shown.First,
        (_, null) => Shown.End - First,
        _ => (BlendingEffort * (Shown.End - First)) + (FollowingEffort * (End - Shown.End)),
    };

    /// <summary>Cuts a clip at its keys, and returns the spans that reach into a stretch.</summary>
    public static List<SpanPlan> Of(Keyframe[] keys, int frames, Stretch stretch)
    {
        List<SpanPlan> spans = keys[0].Frame > 0 ? [new(0, keys[0].Frame, null, keys[0])] : [];
        for (int i = 0; i < keys.Length; i++)
        {
            Keyframe? next = keys.ElementAtOrDefault(i + 1);
            spans.Add(new(keys[i].Frame, next?.Frame ?? frames, keys[i], next));
        }

        return spans.ConvertAll(span => span with { Shown = span.Shown.Within(stretch) }).FindAll(span => span.Shown.Count > 0);
    }
}
