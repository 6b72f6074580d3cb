using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// DynTypo (Men, Lian, Tang and Xiao 2019): finds one field of matches that suits all of an animation's keyframes (Eq 4).
/// Every frame is then copied through that field, so the result can flicker no more than the example does.
/// </summary>
public static class DynamicTextTransfer
{
    /// <summary>Each target pixel has 25 weights in one array.</summary>
    public const int MaxPixels = 80_000_000;

    private const int CoarsestSide = 10;
    private const int MaxHalvings = 5;

    /// <summary>By the two finest levels it is decided where the effect reaches.</summary>
    private const int SettlingLevels = 2;

    /// <summary>The cost that a temperature of 1 stands for: about 8 levels of difference at each pixel. The paper gives no unit.</summary>
    private const float TemperatureUnit = 64 * WeightMap.Total;

    /// <summary>Algorithm 1's terminal temperature, as a share of the initial one.</summary>
    private const double FinalTemperature = 0.1;

    private const int OpeningPasses = 8;

    /// <summary>The rounds at draft, normal and best quality. They fall in a straight line from level to level.</summary>
    private static readonly (int Coarsest, int Finest)[] Iterations = [(8, 2), (16, 4), (30, 12)];

    public static long EstimateMemory(Size source, Size target) => (60 * source.Area) + (150 * target.Area);

    /// <summary>The source has the animation's size, and both figures are glyphs or both are doodles.</summary>
    public static Animator Match(Animation animation, Figure source, Figure target, DynamicTextOptions options, Compute compute)
    {
        source.Size.Require(animation.Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Colors.Channels, source.Colors.Channels);
        source = DerivedMask.Fit(source, animation, compute);
        List<(FeatureMap Source, FeatureMap Target)> levels = [KeyframeFeatures.Encode(animation, source, target, compute)];
        while (levels.Count <= MaxHalvings
            && Math.Min(levels[^1].Source.Size.ShortSide, levels[^1].Target.Size.ShortSide) >= 2 * CoarsestSide)
        {
            levels.Add((levels[^1].Source.Shrink(1, compute), levels[^1].Target.Shrink(1, compute)));
        }

        levels.Reverse();
        var (coarsest, finest) = Iterations[(int)options.Quality];
        var schedule = new LevelEffort[levels.Count];
        for (int index = 0, halvings = levels.Count - 1; halvings >= 0; index++, halvings--)
        {
            int rounds = finest + ((coarsest - finest) * halvings / Math.Max(1, levels.Count - 1));
            schedule[index] =
                new(levels[index].Target.Size.Area, rounds, halvings < SettlingLevels ? 1 : 2, index == 0 ? OpeningPasses : 0);
        }

        AnnealedLevel last = CoarseToFine.Run<AnnealedLevel>(schedule, StartLevel, compute.Step(0, 0.9));
        return new(animation, source, target, last.Field, last.Weights, compute);

        AnnealedLevel StartLevel(int index, AnnealedLevel? coarser)
        {
            int halvings = levels.Count - 1 - index;
            var (from, to) = levels[index];
            var field = new MatchField(to.Size, from.Size, WeightMap.PatchSize);
            if (coarser is null)
            {
                field.Randomize((ulong)options.Seed, compute);
            }
            else
            {
                field.Inherit(coarser.Field, 1, compute);
            }

            return new(
                new(to, from, field), new(target.Distance, halvings, options.OutlineBias, compute),
                PositionHash.Of((ulong)options.Seed, index), settles: coarser is not null && halvings < SettlingLevels,
                round => PlanRound(options, schedule, index, round));
        }
    }

    /// <summary>
    /// λ falls in a straight line over all the rounds, and the temperature over each level's. Round -1 has no picture yet.
    /// </summary>
    private static AnnealingRound PlanRound(DynamicTextOptions options, LevelEffort[] schedule, int index, int round)
    {
        if (round < 0)
        {
            return new(StyleWeight: 0, GuideWeight: 1, Temperature: 0);
        }

        int done = schedule.Take(index).Sum(level => level.Rounds) + round;
        double last = schedule.Sum(level => level.Rounds) - 1;
        double guideWeight = options.GuideWeight * (1 - (options.GuideFalloff * done / last));
        double cooling = 1 - ((1 - FinalTemperature) * round / (schedule[index].Rounds - 1));
        return new(StyleWeight: 1, (float)guideWeight, (float)(options.Temperature * TemperatureUnit * cooling));
    }
}
