using Likewise.Engine.Imaging;

namespace Likewise.Engine.PatchSearch;

/// <summary>
/// Plans the pyramid. Coarse levels are cheap and decide the layout, so they get many rounds and search everywhere. Fine
/// levels only mend seams: they hold a match on every second pixel and search nearby, which is also sharper.
/// </summary>
public static class Schedule
{
    /// <summary>
    /// A match has voted for the picture that it is then compared with, which makes it hard to unseat, the more so with
    /// few rounds. Counting the style at this share restores the balance with the guides that ebsynth reaches.
    /// </summary>
    internal const double StyleShare = 0.65;

    /// <summary>Below this many pixels, a level holds a match on every one.</summary>
    private const int CoarseArea = 20_000;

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
        var plans = new List<LevelPlan>();
        for (int halvings = levels - 1; halvings >= 0; halvings--)
        {
            Start start = halvings < levels - 1 ? Start.Inherited : analogy.StartMatches is null ? Start.Random : Start.Given;
            plans.Add(PlanLevel(analogy.TargetSize, halvings, start, settings, costScale));
        }

        if (settings.ExtraPass)
        {
            SynthesisSettings fine = settings with { PatchSize = 3, Uniformity = 0 };
            plans.Add(PlanLevel(analogy.TargetSize, 0, Start.Given, fine, costScale) with { Step = 1 });
        }

        return settings.AdjustPlan is { } adjust ? plans.ConvertAll(plan => adjust(plan)) : plans;
    }

    private static LevelPlan PlanLevel(Size fullSize, int halvings, Start start, SynthesisSettings settings, double costScale)
    {
        Size size = fullSize.Halved(halvings);
        bool isBest = settings.Quality == Quality.Best, isCoarse = size.Area < CoarseArea;
        bool isThorough = size.Area < 5000 || start == Start.Random;
        int patchArea = settings.PatchSize * settings.PatchSize;

        // Spreading the source is the coarse levels' job. On fine ones it mostly breaks up what already fits.
        double uniformity = settings.Uniformity * (start != Start.Inherited || isCoarse || halvings > 1 ? 0.6 : halvings == 1 ? 0.2 : 0.05);
        var search = new SearchPass
        {
            Seed = PositionHash.Of((ulong)settings.Seed, halvings, settings.PatchSize),
            NearSamples = isCoarse || isThorough || isBest ? 2 : 1,
            NearRadius = isCoarse || isThorough ? 4 : 2,
            FarAbove = start == Start.Random || size.Area < 1500 ? 0 : halvings > 1 || size.Area < 250_000 || isBest ? 2 : 3,
            SettledBelow = settings.StopThreshold is not null || start == Start.Random ? 0 : isBest ? 0.75 : 1.5,
            SettledCost = (int)Math.Min(int.MaxValue, Math.Pow(settings.StopThreshold ?? 0, 2) * patchArea * costScale),
            Uniformity = uniformity * costScale,
            UniformityLimit = (int)Math.Min(1 << 29, Math.Max(UniformityLimitPerPixel * patchArea, 4 * uniformity) * costScale),
        };
        int votes = settings.Votes ?? Votes(size, halvings, start, settings.Quality);
        return new(
            halvings, size, settings.PatchSize, Step(size, halvings, settings), votes, settings.Passes ?? (isThorough ? 2 : 1), search);
    }

    private static int Votes(Size size, int halvings, Start start, Quality quality)
    {
        int bySize = size.Area switch { < 5000 => 10, < CoarseArea => 6, < 100_000 => 4, < 400_000 => 3, _ => 2 };
        int votes = Math.Max(bySize, start switch { Start.Random => 10, Start.Given => 3, _ => halvings + 2 });
        return quality switch { Quality.Draft => (votes + 1) / 2, Quality.Best => (2 * votes) + 2, _ => votes };
    }

    private static int Step(Size size, int halvings, SynthesisSettings settings)
    {
        int step = size.Area < CoarseArea ? 1
            : settings.Quality == Quality.Draft ? MatchField.MaxStep(settings.PatchSize)
            : settings.Quality == Quality.Best && (size.Area < 100_000 || settings.PatchSize == 3) ? 1
            : halvings == 1 && size.Area < 64_000 ? 1 // A small picture has few fine levels to mend its seams on.
            : Math.Max(2, settings.PatchSize / 3);
        return Math.Max(step, MatchField.MinStep(settings.PatchSize));
    }

    private enum Start
    {
        Random,
        Given,
        Inherited,
    }
}
