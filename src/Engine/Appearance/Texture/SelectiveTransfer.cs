using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>The coarse-to-fine searches of Okura et al. 2015: one for the colour transfer, and Algorithm 1.</summary>
internal sealed class SelectiveTransfer(AppearanceOptions options, Size sourceSize, Size targetSize)
{
    private const double ColorArea = 150_000, CoarsestSide = 40;

    // The colour transfer only searches. Algorithm 1's iterations fall from level to level by a constant ratio.
    private const int ColorLevels = 2, FirstColorPasses = 12, ColorPasses = 4;
    private const int TextureLevels = 10, OpeningPasses = 8, MostIterations = 16, FewestIterations = 3;

    private readonly Arena _arena = MatchLevel.ArenaFor(sourceSize, targetSize);

    /// <summary>
    /// Matches the target to the source at a moderate size, and paints the colours that the matches have in the exemplar.
    /// </summary>
    public (MatchField Matches, Image Colors) MatchColors(SceneAnalogy scenes, Compute compute)
    {
        List<SceneAnalogy> pyramid = Pyramid(scenes, Math.Min(1, Math.Sqrt(ColorArea / scenes.Target.Size.Area)), ColorLevels, compute);
        MatchLevel last = CoarseToFine.Run<MatchLevel>(
            [.. pyramid.Select((level, i) =>
                new LevelEffort(level.Target.Size.Area, Rounds: 0, OpeningPasses: Effort(i == 0 ? FirstColorPasses : ColorPasses)))],
            (i, coarser) => new(pyramid[i], null, coarser?.Field, PositionHash.Of((ulong)options.Seed, i, 1), _arena, compute),
            compute);
        return (last.Field, last.Compose(compute).Packed);
    }

    /// <summary>Algorithm 1. Without a selection it synthesizes everywhere.</summary>
    public MappedPicture<IRepainted> Synthesize(SceneAnalogy scenes, Selection? selection, Compute compute)
    {
        List<SceneAnalogy> pyramid = Pyramid(scenes, 1, TextureLevels, compute);

        // On the coarsest level the colour transfer stands in for the first vote.
        LevelEffort[] schedule = [.. pyramid.Select((level, i) => new LevelEffort(level.Target.Size.Area, Iterations(i, pyramid.Count)))];
        schedule[0] = schedule[0] with { Rounds = schedule[0].Rounds - 1, OpeningPasses = OpeningPasses };
        return CoarseToFine.Run<MatchLevel>(schedule, StartLevel, compute).Compose(compute);

        MatchLevel StartLevel(int index, MatchLevel? coarser)
        {
            // Each level is taken off the pyramid, so that its memory goes with it.
            var level = new MatchLevel(pyramid[0], selection, coarser?.Field, PositionHash.Of((ulong)options.Seed, index), _arena, compute);
            pyramid.RemoveAt(0);
            return level;
        }
    }

    // From the coarsest to the finest. There are more levels than asked for where they would be over an octave apart.
    private static List<SceneAnalogy> Pyramid(SceneAnalogy scenes, double finest, int levels, Compute compute)
    {
        Size source = scenes.Source.Size, target = scenes.Target.Size;
        double range = Math.Max(1, finest * Math.Min(source.ShortSide, target.ShortSide) / CoarsestSide);
        int steps = Math.Min((int)Math.Ceiling(Math.Log(range, 1.2)), Math.Max(levels - 1, (int)Math.Ceiling(Math.Log2(range))));
        List<SceneAnalogy> pyramid = [];
        for (int step = 0; step <= steps; step++)
        {
            double scale = finest / Math.Pow(range, (double)step / Math.Max(1, steps));
            pyramid.Insert(0, scenes = scenes.Resize(source.Scaled(scale), target.Scaled(scale), compute));
        }

        return pyramid;
    }

    private int Iterations(int level, int levels) =>
        Effort(MostIterations * Math.Pow((double)FewestIterations / MostIterations, (double)level / Math.Max(1, levels - 1)));

    private int Effort(double normal) =>
        (int)Math.Round(normal * options.Quality switch { Quality.Draft => 0.4, Quality.Best => 2, _ => 1 });
}
