using Likewise.Engine.Imaging;

namespace Likewise.Engine.PatchSearch;

/// <summary>
/// Plans the pyramid. Coarse levels are cheap and decide the layout, so they get many rounds and search everywhere. Fine
/// levels only mend seams: they hold a match on every second pixel and search nearby, which is also sharper.
/// </summary>
public static class Schedule
{
    /// <summary>Uniformity counts for a little less than in ebsynth, whose counts are per pixel, for the same spread.</summary>
    private const double UniformityScale = 0.7;

    /// <summary>The most that uniformity may add for each pixel of a patch: a difference of about 55 levels.</summary>
    private const int UniformityLimitPerPixel = 3000;

    /// <summary>As many levels as leave the coarsest two patches across, as in ebsynth.</summary>
    public static int MaxLevels(Size source, Size target, int patchSize)
    {
        int levels = 1;
        while (Math.Min(source.ShortSide, target.ShortSide) >> levels > 2 * patchSize)
        {
            levels++;
        }

        return levels;
    }

    /// <summary>The plans from the coarsest level to the finest.</summary>
    internal static List<LevelPlan> Plan(Analogy analogy, SynthesisSettings settings, double costScale)
    {
        int levels = Math.Min(settings.Levels ?? int.MaxValue, MaxLevels(analogy.Style.Size, analogy.TargetSize, settings.PatchSize));
        bool startsCold = analogy.StartMatches is null;
        var plans = new List<LevelPlan>();
        for (int halvings = levels - 1; halvings >= 0; halvings--)
        {
            plans.Add(PlanLevel(analogy.TargetSize, halvings, startsCold && halvings == levels - 1, settings, costScale));
        }

        if (settings.ExtraPass)
        {
            plans.Add(PlanLevel(analogy.TargetSize, 0, startsCold: false, settings with { PatchSize = 3, Uniformity = 0 }, costScale) with { Step = 1 });
        }

        return settings.AdjustPlan is { } adjust ? plans.ConvertAll(plan => adjust(plan)) : plans;
    }

    private static LevelPlan PlanLevel(Size fullSize, int halvings, bool startsCold, SynthesisSettings settings, double costScale)
    {
        Size size = fullSize.Halved(halvings);
        int patchArea = settings.PatchSize * settings.PatchSize;
        bool isCoarse = size.Area < 20_000;
        int votes = isCoarse || startsCold ? 12 : size.Area < 200_000 ? 8 : halvings == 0 ? 3 : 6;
        votes = settings.Quality switch { Quality.Draft => (votes + 1) / 2, Quality.Best => 2 * votes, _ => votes };
        var search = new SearchPass
        {
            Seed = PositionHash.Of((ulong)settings.Seed, halvings, settings.PatchSize),
            NearRadius = isCoarse ? 4 : 2,
            FarAbove = startsCold || size.Area < 3000 ? 0 : 2,
            SettledCost = (int)Math.Min(int.MaxValue, Math.Pow(settings.StopThreshold ?? 0, 2) * patchArea * costScale),
            Uniformity = UniformityScale * settings.Uniformity * costScale,
            UniformityLimit = (int)Math.Min(1 << 29, Math.Max(UniformityLimitPerPixel * patchArea, 4 * settings.Uniformity) * costScale),
        };
        int step = Math.Max(isCoarse ? 1 : 2, MatchField.MinStep(settings.PatchSize));
        return new(halvings, size, settings.PatchSize, step, settings.Votes ?? votes, settings.Passes ?? (isCoarse ? 2 : 1), search);
    }
}
