using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Search;

public sealed record Synthesis(Image Result, MatchField Matches);

/// <summary>Coarse-to-fine search and vote (Wexler et al. 2007) under guides (Hertzmann et al. 2001).</summary>
public static class Synthesizer
{
    public static Synthesis Run(Analogy analogy, SynthesisSettings settings, Compute compute)
    {
        Image style = analogy.Style.Premultiplied();
        MatchField matches = Match(analogy with { Style = style }, analogy.StartPicture?.Premultiplied(), settings, compute.Step(0, 0.97));
        Image result = Voter.Paint(matches, style, compute);
        if (style != analogy.Style)
        {
            Transparency.Unpremultiply(result.Pixels);
        }

        if (analogy.TargetMask is { } mask)
        {
            KeepUnmasked(analogy.StartPicture!, mask, result);
        }

        compute.Report(1);
        return new(result, matches);
    }

    /// <summary>The bytes that a run allocates: both pyramids, the fields, and the style and result for the last vote.</summary>
    public static long EstimateMemory(Size source, Size target, int channels) =>
        ((source.Area + target.Area) * channels * 4 / 3) + (source.Area * 8) + (target.Area * 20);

    private static MatchField Match(Analogy analogy, Image? start, SynthesisSettings settings, Compute compute)
    {
        Check(analogy);
        FeatureEncoding encoding = FeatureLayout.Fit(analogy.Style, Schedule.StyleShare * analogy.StyleWeight, analogy.Guides, compute);
        List<LevelPlan> plans = Schedule.Plan(analogy, settings, encoding.CostScale);
        int patchSize = plans.Max(plan => plan.PatchSize);
        FeatureMap source = encoding.Encode([analogy.Style, .. analogy.Guides.Select(guide => guide.Source)], patchSize, compute);
        FeatureMap target = encoding.Encode([start, .. analogy.Guides.Select(guide => guide.Target)], patchSize, compute);
        List<Image?> sourceMasks = MaskPyramid(analogy.SourceMask, plans[0].Halvings),
            targetMasks = MaskPyramid(analogy.TargetMask, plans[0].Halvings);

        List<LevelEffort> schedule =
            plans.ConvertAll(plan => new LevelEffort(plan.Target.InSquares(plan.Step).Area, plan.Votes, plan.Passes));
        if (start is not null && schedule[0].Rounds > 0)
        {
            // The start picture stands in for the first vote.
            schedule[0] = schedule[0] with { Rounds = schedule[0].Rounds - 1, OpeningPasses = schedule[0].Passes };
        }

        GuideRepair? repair = null;
        PyramidLevel finest = CoarseToFine.Run<PyramidLevel>(schedule, StartLevel, compute);

        // Uniformity pushes matches over the edge of a scarce label, which would leave specks of its neighbour.
        repair?.Run(finest.Searcher, (ulong)settings.Seed, compute);
        return finest.Field;

        PyramidLevel StartLevel(int index, PyramidLevel? coarser)
        {
            LevelPlan plan = plans[index];
            var level = new PyramidLevel(plan, Shrunk(target), Shrunk(source), encoding, coarser) { OwnSearch = settings.Search };
            StartField(level, analogy, compute);
            level.LimitTarget(targetMasks[plan.Halvings]);
            if (sourceMasks[plan.Halvings] is { } sourceMask)
            {
                level.Searcher.LimitSource(sourceMask, plan.Search.Seed, compute);
            }

            // A caller's own start or cost may have reasons to defy the guides.
            if (settings.Search is null && analogy.StartMatches is null)
            {
                repair = new(level.Searcher, encoding.StyleChannels);
                repair.Run((coarser ?? level).Searcher, plan.Search.Seed, compute);
            }

            return level;

            FeatureMap Shrunk(FeatureMap map) => plan.Halvings == 0 ? map : map.Shrink(plan.Halvings, compute);
        }
    }

    private static void Check(Analogy analogy)
    {
        ArgumentOutOfRangeException.ThrowIfZero(analogy.Guides.Count);
        foreach (Guide guide in analogy.Guides)
        {
            guide.Source.Size.Require(analogy.Style.Size);
            guide.Target.Size.Require(analogy.TargetSize);
            ArgumentOutOfRangeException.ThrowIfNotEqual(guide.Target.Channels, guide.Source.Channels);
        }

        if (analogy.StartPicture is { } start)
        {
            start.Size.Require(analogy.TargetSize);
            ArgumentOutOfRangeException.ThrowIfNotEqual(start.Channels, analogy.Style.Channels);
        }
        else if (analogy.TargetMask is not null)
        {
            throw new ArgumentException("A target mask needs a start picture.", nameof(analogy));
        }
    }

    private static List<Image?> MaskPyramid(Image? mask, int halvings)
    {
        List<Image?> masks = [mask];
        while (masks.Count <= halvings)
        {
            masks.Add(masks[^1] is { } finer ? PixelMask.Halve(finer) : null);
        }

        return masks;
    }

    private static void StartField(PyramidLevel level, Analogy analogy, Compute compute)
    {
        int halvings = level.Plan.Halvings;
        if (level.Coarser is { } coarser)
        {
            level.Field.Inherit(coarser.Field, coarser.Plan.Halvings - halvings, compute);
        }
        else if (analogy.StartMatches is { } sourceOf)
        {
            level.Field.Fill(
                (x, y) =>
                {
                    var match = sourceOf(x << halvings, y << halvings);
                    return (match.X >> halvings, match.Y >> halvings);
                },
                compute);
        }
        else
        {
            level.Field.Randomize(level.Plan.Search.Seed, compute);
        }
    }

    private static void KeepUnmasked(Image start, Image mask, Image result)
    {
        for (int pixel = 0, channels = result.Channels; pixel < mask.Pixels.Length; pixel++)
        {
            if (mask.Pixels[pixel] == 0)
            {
                start.Pixels.AsSpan(pixel * channels, channels).CopyTo(result.Pixels.AsSpan(pixel * channels));
            }
        }
    }
}
