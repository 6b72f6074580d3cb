using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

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

    public static long EstimateMemory(Size source, Size target) => (40 * source.Area) + (130 * target.Area);

    /// <summary>Animates a tiny bar, which loads the code.</summary>
    public static void WarmUp()
    {
        const int Side = 2 * CoarsestSide;
        var compute = new Compute { Threads = 1 };
        Image frame = Image.Noise(Side), result = new(Side, Side);
        var scanner = new AnimationScanner(frame.Size, 1, 1, KeyframeChoice.Motion);
        scanner.Add(frame);
        var bar = Figure.OfGlyph(GlyphMask.Bar(Side), compute);
        Match(scanner.Finish(), bar, bar, new() { Quality = Quality.Draft }, compute).Render(frame, result, compute);
    }

    /// <summary>The source has the animation's size, and both figures are glyphs or both are doodles.</summary>
    public static Animator Match(Animation animation, Figure source, Figure target, DynamicTextOptions options, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Size, animation.Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Colors.Channels, source.Colors.Channels);
        List<(FeatureMap Source, FeatureMap Target)> levels = [KeyframeFeatures.Encode(animation, source, target, compute)];
        while (levels.Count <= MaxHalvings
            && Math.Min(levels[^1].Source.Size.ShortSide, levels[^1].Target.Size.ShortSide) >= 2 * CoarsestSide)
        {
            levels.Add((levels[^1].Source.Shrink(1, compute), levels[^1].Target.Shrink(1, compute)));
        }

        int[] iterations = [.. Enumerable.Range(0, levels.Count).Select(level => Iterations(options.Quality, level, levels.Count))];
        double total = iterations.Sum(),
            work = iterations.Select((count, level) => (double)count * levels[level].Target.Size.Area).Sum(), worked = 0;
        MatchField? field = null;
        WeightMap? weights = null;
        for (int level = levels.Count - 1, done = 0; level >= 0; level--)
        {
            var (from, to) = levels[level];
            MatchField? coarser = field;
            field = new(to.Size, from.Size, WeightMap.PatchSize);
            weights = new(target.Distance, level, options.OutlineBias, compute);
            SettledGround? ground = coarser is not null && level < SettlingLevels ? new(from, to, field) : null;
            var search = new GuidedSearch(to, from, field, weights, ground);
            if (coarser is null)
            {
                field.Randomize((ulong)options.Seed, compute);
                Propagate(search, new(PositionHash.Of((ulong)options.Seed, -1), false, 0, 1, 0, from.Size.LongSide), 8, compute);
            }
            else
            {
                field.Inherit(coarser, 1, compute);
            }

            for (int i = 0; i < iterations[level]; i++, done++)
            {
                // λ falls in a straight line over all the iterations, and the temperature over each level's.
                float guideWeight = (float)(options.GuideWeight * (1 - (options.GuideFalloff * done / (total - 1))));
                float temperature = (float)(
                    options.Temperature * TemperatureUnit * double.Lerp(1, FinalTemperature, i / (iterations[level] - 1.0)));
                Sweep sweep = new(
                    PositionHash.Of((ulong)options.Seed, done), done % 2 == 1, 1, guideWeight, temperature, from.Size.LongSide);
                ground?.Update(compute);
                WeightedVote.Run(to, from, field, weights, compute, ground);
                Propagate(search, sweep, level < SettlingLevels ? 1 : 2, compute);
                compute.Report(0.9 * (worked += to.Size.Area) / work);
            }
        }

        return new(animation, source, target, field!, weights!, compute);
    }

    /// <summary>Falls in a straight line from the coarsest level to the finest.</summary>
    private static int Iterations(Quality quality, int level, int levels)
    {
        var (finest, coarsest) = quality switch { Quality.Draft => (2, 8), Quality.Best => (12, 30), _ => (4, 16) };
        return finest + ((coarsest - finest) * level / Math.Max(1, levels - 1));
    }

    /// <summary>Algorithm 1's loop, which ends when nothing changes. Annealing always changes something, hence the cap.</summary>
    private static void Propagate(GuidedSearch search, Sweep sweep, int maxSweeps, Compute compute)
    {
        for (int i = 0; i < maxSweeps && search.Run(sweep, compute) > 0; i++)
        {
            sweep = sweep with { Seed = PositionHash.Of(sweep.Seed, i), IsBackward = !sweep.IsBackward };
        }
    }
}
