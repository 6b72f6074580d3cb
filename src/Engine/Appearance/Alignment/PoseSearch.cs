using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>Finds how two photos of one scene lie over each other: every shift on thumbnails, then uphill on larger ones.</summary>
internal static class PoseSearch
{
    private const float LargestShift = 0.12f, LargestZoom = 1.16f, ZoomStep = 1.05f, TurnStep = 0.04f;
    private const int TurnSteps = 2, Rounds = 4;

    // The best pose for unrelated photos reaches about 0.05, and for one scene in two seasons 0.12 or more.
    private const float LeastAgreement = 0.075f;

    // Below that a pair may still be one scene, if it beats unrelated photos, or if its thumbnails agree as they lie. Fog leaves no more.
    private const float UnsureShare = 0.7f, SameLayout = 0.3f;

    // The pixels of each level, and how many poses go on to it.
    private static readonly (int Area, int Poses)[] Levels = [(3000, 0), (12_000, 5), (48_000, 1)];

    /// <summary>The best pose and whether the photos' edges bear it out, or null if they are clearly of different scenes.</summary>
    public static (Pose Pose, bool IsSure)? Find(Image source, Image style, Compute compute)
    {
        Pose covering = Pose.Covering(style.Size, source.Size);
        var levels = new Level[Levels.Length];
        for (int i = levels.Length - 1; i >= 0; i--)
        {
            (source, style) = (Resampler.AtMost(source, Levels[i].Area, compute), Resampler.AtMost(style, Levels[i].Area, compute));
            var (before, after) = compute.Both(() => new EdgeField(source, compute), () => new EdgeField(style, compute));
            levels[i] = new(before, after, covering);
        }

        // Without any edges, nothing says that the scenes differ.
        Level finest = levels[^1];
        if (Math.Max(finest.Source.Strength, finest.Style.Strength) < 0.01f)
        {
            return (covering, true);
        }

        Pose[] poses = [.. Starts(covering)];
        int reach = (int)Math.Ceiling(LargestShift * style.Size.LongSide);
        compute.For(poses.Length, i => poses[i] = levels[0].Style.BestShift(levels[0].Source, poses[i], reach));
        for (int next = 1; next < levels.Length; next++)
        {
            Level level = levels[next];
            poses = [.. level.Best(poses, Levels[next].Poses, compute), covering];
            compute.For(poses.Length, i => poses[i] = level.Climb(poses[i]));
        }

        // A pair that came aligned is left exactly as it is.
        Pose best = finest.Best(poses, 1, compute)[0];
        if (finest.Merit(covering) > 0.97f * finest.Merit(best))
        {
            best = covering;
        }

        // Fewer pixels agree more by chance.
        double least = LeastAgreement * Math.Pow((double)Levels[^1].Area / Math.Min(finest.Source.Size.Area, finest.Style.Size.Area), 0.4);
        float agreement = finest.Style.Agreement(finest.Source, best);
        if (agreement >= least)
        {
            return (best, true);
        }

        if (levels[0].Style.Agreement(levels[0].Source, covering) >= SameLayout)
        {
            return (covering, false);
        }

        return agreement >= UnsureShare * least ? (best, false) : null;
    }

    private static IEnumerable<Pose> Starts(Pose covering)
    {
        // Shapes differ by a crop, and now and then by a stretch.
        yield return covering;
        float spread = Math.Abs(covering.Stretch), largest = (covering.Scale + spread) * LargestZoom;
        for (float scale = (covering.Scale - spread) / LargestZoom; scale <= largest; scale *= ZoomStep)
        {
            for (int turn = -TurnSteps; turn <= TurnSteps; turn++)
            {
                yield return new(0, 0, scale, scale * turn * TurnStep, 0, 0);
            }
        }
    }

    private sealed record Level(EdgeField Source, EdgeField Style, Pose Covering)
    {
        // A lone horizon fits many poses, and then the one that moves and distorts least should win.
        public float Merit(Pose pose)
        {
            float zoom = pose.Scale - Covering.Scale, stretch = Math.Min(Math.Abs(pose.Stretch), Math.Abs(pose.Stretch - Covering.Stretch));
            float moved = (pose.X * pose.X) + (pose.Y * pose.Y) + (zoom * zoom) + (pose.Turn * pose.Turn);
            return Style.Agreement(Source, pose) / (1 + (10 * moved) + (100 * ((stretch * stretch) + (pose.Shear * pose.Shear))));
        }

        public Pose[] Best(Pose[] poses, int count, Compute compute)
        {
            float[] merits = new float[poses.Length];
            compute.For(poses.Length, i => merits[i] = Merit(poses[i]));
            int[] ranking = [.. Enumerable.Range(0, poses.Length)];
            Array.Sort(ranking, (a, b) => merits[a] == merits[b] ? a - b : merits[b].CompareTo(merits[a]));
            return Array.ConvertAll(ranking[..Math.Min(count, poses.Length)], i => poses[i]);
        }

        public Pose Climb(Pose pose)
        {
            float best = Merit(pose), pixel = 1f / Source.Size.LongSide;
            for (int step = 0; step < Rounds * Pose.Terms; step++)
            {
                for (int sign = -1; sign <= 1; sign += 2)
                {
                    Pose tried = pose.Nudged(step % Pose.Terms, sign * pixel * (step < Rounds / 2 * Pose.Terms ? 1 : 0.4f));
                    if (Merit(tried) is var merit && merit > best)
                    {
                        (pose, best) = (tried, merit);
                        break;
                    }
                }
            }

            return pose;
        }
    }
}
