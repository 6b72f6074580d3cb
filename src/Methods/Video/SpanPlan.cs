namespace Likewise.Methods.Video;

/// <summary>The frames from <paramref name="First"/> up to <paramref name="End"/>, and the keys on those two frames.</summary>
internal sealed record SpanPlan(int First, int End, Keyframe? Early, Keyframe? Late)
{
    /// <summary>Each part prepares the request and opens the clip again, so beyond this many, neighbouring spans share one.</summary>
    private const int MostParts = 32;

    /// <summary>The time that it takes, in frames painted from one key.</summary>
    public double Effort => (End - First) * (Early is null || Late is null ? 1 : 2.2);

    /// <summary>Cuts a clip at its keys, and groups the spans into the parts that workers take.</summary>
    public static List<List<SpanPlan>> Parts(Keyframe[] keys, int frames)
    {
        List<SpanPlan> spans = keys[0].Frame > 0 ? [new(0, keys[0].Frame, null, keys[0])] : [];
        for (int i = 0; i < keys.Length; i++)
        {
            Keyframe? next = keys.ElementAtOrDefault(i + 1);
            spans.Add(new(keys[i].Frame, next?.Frame ?? frames, keys[i], next));
        }

        double least = spans.Count > MostParts ? spans.Sum(span => span.Effort) / MostParts : 0, effort = 0;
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
