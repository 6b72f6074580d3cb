using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Keys;

/// <summary>
/// Picks the frames worth painting: one in each shot, and more where the picture changes in ways that flow cannot follow.
/// </summary>
public static class KeySuggester
{
    /// <summary>The change, in whole pictures, that one key covers well.</summary>
    private const float ChangePerKey = 0.3f;

    /// <summary>The turn of a head that one key covers well: about 20 degrees.</summary>
    private const float TurnPerKey = 0.2f;

    /// <summary>Beyond this rate, as on water or fire, more keys would add work and no likeness.</summary>
    private const int FewestFramesPerKey = 12;

    /// <summary>Frame numbers in order.</summary>
    /// <param name="clip">The frames.</param>
    /// <param name="size">Their size.</param>
    /// <param name="frames">How many there are.</param>
    /// <param name="count">How many to pick, or null for as many as the clip needs. With too few, the shortest shots get none.</param>
    /// <param name="cutThreshold">See <see cref="VideoOptions.CutThreshold"/>.</param>
    /// <param name="compute">The threads to use, and where progress goes.</param>
    /// <param name="watchesHeads">Whether a head that turns calls for keys, as it does when each is painted on its own.</param>
    public static int[] Suggest(
        FrameSource clip, Size size, int frames, int? count, double cutThreshold, Compute compute, bool watchesHeads = false)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count ?? 0, frames, nameof(count));
        var meter = new ChangeMeter(size, cutThreshold);
        TurnMeter? turns = watchesHeads ? new() : null;
        List<Shot> shots = [];
        int number = 0;
        foreach (ClipFrame frame in clip(0, frames))
        {
            bool beginsShot = meter.Add(frame, compute);
            turns?.Add(frame.Picture, beginsShot);
            if (beginsShot)
            {
                shots.Add(new(number));
            }

            // A little change for time alone spreads keys evenly over a still shot.
            float change = meter.Change + ((turns?.Turn ?? 0) * (ChangePerKey / TurnPerKey));
            shots[^1].Frames.Add((change + (1e-4f * shots[^1].Frames.Count), meter.Sharpness));
            compute.Report((double)++number / frames);
        }

        Allot(shots, count);
        return [.. shots.SelectMany(Pick)];
    }

    private static void Allot(List<Shot> shots, int? count)
    {
        foreach (Shot shot in shots.OrderByDescending(shot => shot.Frames.Count).Take(count ?? shots.Count))
        {
            int needed = Math.Min((int)Math.Ceiling(shot.Change / ChangePerKey), shot.Frames.Count / FewestFramesPerKey);
            shot.Keys = count is null ? Math.Max(1, needed) : 1;
        }

        for (int given = shots.Count; given < count; given++)
        {
            shots.Where(shot => shot.Keys < shot.Frames.Count).MaxBy(shot => shot.Change / shot.Keys)!.Keys++;
        }
    }

    /// <summary>
    /// Cuts a shot into equal stretches, and takes from the middle of each the frame with the least blur. A stretch is half
    /// change and half time, since a pose that is held long is seen long.
    /// </summary>
    private static IEnumerable<int> Pick(Shot shot)
    {
        for (int key = 0, first = 0; key < shot.Keys; key++)
        {
            int best = first, last = shot.Frames.Count - (shot.Keys - key);
            for (int i = first + 1; i <= last && FromMiddle(i - 1) < 1; i++)
            {
                if (Merit(i) > Merit(best))
                {
                    best = i;
                }
            }

            first = best + 1;
            yield return shot.First + best;

            float FromMiddle(int i) =>
                (shot.Keys * ((shot.Frames[i].Change / shot.Change) + ((i + 0.5f) / shot.Frames.Count)) / 2) - key - 0.5f;

            float Merit(int i) => (shot.Frames[i].Sharpness + 0.1f) / (1 + (4 * FromMiddle(i) * FromMiddle(i)));
        }
    }

    private sealed record Shot(int First)
    {
        public List<(float Change, float Sharpness)> Frames { get; } = [];

        public int Keys { get; set; }

        public float Change => Frames[^1].Change;
    }
}
