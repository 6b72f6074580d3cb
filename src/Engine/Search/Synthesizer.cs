using Likewise.Engine.Filters;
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
        var (matches, arena) = Match(
            analogy with { Style = style, StartPicture = analogy.StartPicture?.Premultiplied() }, settings, compute.Step(0, 0.97));

        // The search is done with its features.
        arena.Reset();
        Image result = Voter.Paint(matches, FeatureMap.Of(style, matches.PatchSize, compute, arena), style.Channels, compute);
        arena.Return();
        if (style != analogy.Style)
        {
            Transparency.Unpremultiply(result.Pixels);
        }

        compute.Report(1);
        return new(result, matches);
    }

    /// <summary>The bytes that a run allocates: both pyramids, the fields, and the style and result for the last vote.</summary>
    public static long EstimateMemory(Size source, Size target, int channels) =>
        ((source.Area + target.Area) * channels * 4 / 3) + (source.Area * 8) + (target.Area * 20);

    private static (MatchField Matches, Arena Features) Match(Analogy analogy, SynthesisSettings settings, Compute compute)
    {
        Check(analogy);
        FeatureEncoding encoding = FeatureLayout.Fit(analogy.Style, Schedule.StyleShare * analogy.StyleWeight, analogy.Guides, compute);
        List<LevelPlan> plans = Schedule.Plan(analogy, settings, encoding.CostScale);
        int patchSize = plans.Max(plan => plan.PatchSize);
        int channels = encoding.Features.Count;
        Arena arena = Arena.Rent(
            FeatureMap.PyramidBytes(analogy.Style.Size, channels) + FeatureMap.PyramidBytes(analogy.TargetSize, channels));
        FeatureMap source = Encode(analogy.Style, guide => guide.Source), target = Encode(analogy.StartPicture, guide => guide.Target);
        List<Image?> sourceMasks = MaskPyramid(analogy.SourceMask, plans[0].Halvings);
        GuideRepair? repair = null;
        PyramidLevel finest = CoarseToFine.Run<PyramidLevel>(plans.ConvertAll(plan => plan.Effort), StartLevel, compute);

        // Uniformity pushes matches over the edge of a scarce label, which would leave specks of its neighbour.
        repair?.Run(finest.Searcher, (ulong)settings.Seed, compute);
        return (finest.Field, arena);

        FeatureMap Encode(Image? picture, Func<Guide, Image> side) =>
            encoding.Encode([picture, .. analogy.Guides.Select(side)], patchSize, arena, compute);

        PyramidLevel StartLevel(int index, PyramidLevel? coarser)
        {
            LevelPlan plan = plans[index];
            var field = new MatchField(target.Size.Halved(plan.Halvings), source.Size.Halved(plan.Halvings), plan.PatchSize, plan.Step);
            if (coarser is null)
            {
                StartField(field, plan, analogy, compute);
            }
            else
            {
                field.Inherit(coarser.Field, plans[index - 1].Halvings - plan.Halvings, compute);
            }

            var searcher = new Searcher(Shrunk(target), Shrunk(source), field);
            SearchPass search = plan.Search;
            searcher.Usage.Labels = SourceLabels.Find(searcher.Source, encoding.StyleChannels, searcher.Usage.Shift);
            if (searcher.Usage.Labels is not null)
            {
                search = Schedule.ForLabels(search, field.Target);
            }

            var level = new PyramidLevel(searcher, encoding.StyleChannels, search, new DistanceCost());
            if (sourceMasks[plan.Halvings] is { } sourceMask)
            {
                searcher.LimitSource(sourceMask, plan.Search.Seed, compute);
            }

            // A caller's own start may have reasons to defy the guides.
            if (analogy.StartMatches is null)
            {
                repair = new(searcher, encoding.StyleChannels);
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
    }

    private static List<Image?> MaskPyramid(Image? mask, int halvings)
    {
        List<Image?> masks = [mask];
        while (masks.Count <= halvings)
        {
            // Dilating first keeps the thinnest part of a mask.
            masks.Add(masks[^1] is { } finer ? Resampler.Nearest(Morphology.Dilate(finer, 1), finer.Size.Halved()) : null);
        }

        return masks;
    }

    private static void StartField(MatchField field, LevelPlan plan, Analogy analogy, Compute compute)
    {
        if (analogy.StartMatches is not { } sourceOf)
        {
            field.Randomize(plan.Search.Seed, compute);
            return;
        }

        field.Fill(
            (x, y) =>
            {
                var match = sourceOf(x << plan.Halvings, y << plan.Halvings);
                return (match.X >> plan.Halvings, match.Y >> plan.Halvings);
            },
            compute);
    }
}
