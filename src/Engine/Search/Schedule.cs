using Likewise.Engine.Pixels;

namespace Likewise.Engine.Search;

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

    /// <summary>The most that uniformity may add for each pixel of a patch: a difference of about 55 levels.</summary>
    private const int UniformityLimitPerPixel = 3000;

    /// <summary>
    /// The pixels below which a level holds a match on every one: at best quality, and at half the size of a small picture.
    /// </summary>
    private const int DenseAtBest = 100_000, DenseAtHalfSize = 64_000;

    private const int VotesFromGivenMatches = 3;

    /// <summary>
    /// From this many pixels the last level only doubles what a large one before it has settled, and one round does at normal quality.
    /// </summary>
    private const int OneRoundFrom = 600_000;

    /// <summary>A level takes the first row that has room for its pixels.</summary>
    private static readonly Tier[] BySize =
    [
        new(Below: 1500, Votes: 10, Passes: 2, IsDense: true, FarAbove: 0),
        new(Below: 5000, Votes: 10, Passes: 2, IsDense: true, FarAbove: 2),
        new(Below: 20_000, Votes: 6, Passes: 1, IsDense: true, FarAbove: 2),
        new(Below: 100_000, Votes: 4, Passes: 1, IsDense: false, FarAbove: 2),
        new(Below: 250_000, Votes: 3, Passes: 1, IsDense: false, FarAbove: 2),
        new(Below: 400_000, Votes: 3, Passes: 1, IsDense: false, FarAbove: 3),
        new(Below: long.MaxValue, Votes: 2, Passes: 1, IsDense: false, FarAbove: 3),
    ];

    /// <summary>
    /// The share of the uniformity that holds at each number of halvings. Spreading the source is the job of the coarse levels and
    /// the first one. On fine ones it mostly breaks up what already fits.
    /// </summary>
    private static readonly double[] UniformityShares = [0.05, 0.2, 0.6];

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
            LevelPlan extra = PlanLevel(analogy.TargetSize, 0, Start.Given, fine, costScale);
            plans.Add(extra with { Step = 1, Effort = extra.Effort with { Cells = analogy.TargetSize.Area } });
        }

        // A start picture stands in for the first vote.
        if (analogy.StartPicture is not null && plans[0].Effort is { Rounds: > 0 } first)
        {
            plans[0] = plans[0] with { Effort = first with { Rounds = first.Rounds - 1, OpeningPasses = first.Passes } };
        }

        return plans;
    }

    /// <summary>
    /// Among labels the costly cells are those on borders, whose like is rare in the source, so they sample it more closely. Small
    /// levels cannot yet tell the borders apart, and large ones have them settled.
    /// </summary>
    internal static SearchPass ForLabels(SearchPass search, Size level) =>
        level.Area is >= 5000 and < 250_000 ? search with { FarSamples = 20 } : search;

    private static LevelPlan PlanLevel(Size fullSize, int halvings, Start start, SynthesisSettings settings, double costScale)
    {
        Size size = fullSize.Halved(halvings);
        bool isBest = settings.Quality == Quality.Best, isRandom = start == Start.Random;
        Tier own = Array.Find(BySize, tier => size.Area < tier.Below)!;

        // Random matches are searched as thoroughly as the smallest level, at any size.
        Tier tier = isRandom ? BySize[0] : own;
        int patchArea = settings.PatchSize * settings.PatchSize;
        double uniformity =
            settings.Uniformity * UniformityShares[start == Start.Inherited && !tier.IsDense && halvings < 2 ? halvings : ^1];
        var search = new SearchPass
        {
            Seed = PositionHash.Of((ulong)settings.Seed, halvings, settings.PatchSize),
            NearSamples = tier.IsDense || isBest ? 2 : 1,
            NearRadius = tier.IsDense ? 4 : 2,
            FarAbove = halvings > 1 || isBest ? Math.Min(2, tier.FarAbove) : tier.FarAbove,
            SettledBelow = settings.StopThreshold is not null || isRandom ? 0 : isBest ? 0.75 : 1.5,
            SettledCost = (int)Math.Min(int.MaxValue, Math.Pow(settings.StopThreshold ?? 0, 2) * patchArea * costScale),
            Uniformity = uniformity * costScale,
            UniformityLimit = (int)Math.Min(1 << 29, Math.Max(UniformityLimitPerPixel * patchArea, 4 * uniformity) * costScale),
        };
        int votes = Math.Max(tier.Votes, start switch { Start.Inherited => halvings + 2, Start.Given => VotesFromGivenMatches, _ => 0 });
        votes = settings.Votes ?? settings.Quality switch
        {
            Quality.Draft => (votes + 1) / 2,
            Quality.Best => (2 * votes) + 2,
            _ => start == Start.Inherited && halvings == 0 && size.Area >= OneRoundFrom ? 1 : votes,
        };
        int step = Math.Max(own.IsDense ? 1 : SparseStep(size, halvings, settings), MatchField.MinStep(settings.PatchSize));
        return new(halvings, settings.PatchSize, step, new(size.InSquares(step).Area, votes, settings.Passes ?? tier.Passes), search);
    }

    private static int SparseStep(Size size, int halvings, SynthesisSettings settings) => settings.Quality switch
    {
        Quality.Draft => MatchField.MaxStep(settings.PatchSize),
        Quality.Best when size.Area < DenseAtBest || settings.PatchSize == 3 => 1,
        _ when halvings == 1 && size.Area < DenseAtHalfSize => 1,
        _ => Math.Max(2, settings.PatchSize / 3),
    };

    /// <summary>A dense level holds a match on every pixel, and searches more widely. See also <see cref="SearchPass.FarAbove"/>.</summary>
    private sealed record Tier(long Below, int Votes, int Passes, bool IsDense, double FarAbove);

    private enum Start
    {
        Random,
        Given,
        Inherited,
    }
}
