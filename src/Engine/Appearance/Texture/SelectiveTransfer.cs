using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Texture;

/// <summary>The coarse-to-fine synthesis of Okura et al. 2015, Algorithm 1.</summary>
internal static class SelectiveTransfer
{
    private const double CoarsestSide = 40;

    // The iterations fall from level to level by a constant ratio.
    private const int OpeningPasses = 8, Levels = 7, MostIterations = 10, FewestIterations = 3;

    /// <summary>New texture, and how much of each pixel it covers. Without a selection it covers all.</summary>
    public static MappedPicture<IRepainted> Synthesize(
        SceneAnalogy scenes, Selection? selection, AppearanceOptions options, Compute compute)
    {
        Arena arena = MatchLevel.ArenaFor(scenes.Source.Size, scenes.Target.Size);
        List<SceneAnalogy> pyramid = Pyramid(scenes, compute);

        // On the coarsest level the colour transfer stands in for the first vote.
        LevelEffort[] schedule =
            [.. pyramid.Select((level, i) => new LevelEffort(level.Target.Size.Area, Iterations(i, pyramid.Count, options.Quality)))];
        schedule[0] = schedule[0] with { Rounds = schedule[0].Rounds - 1, OpeningPasses = OpeningPasses };
        MappedPicture<IRepainted> texture = CoarseToFine.Run<MatchLevel>(schedule, StartLevel, compute).Finish(compute);
        if (selection is not null)
        {
            Shading.Follow(texture.Packed, scenes.Recolored.Packed, selection.Need, scenes.Target.Horizon, compute);
        }

        return texture;

        MatchLevel StartLevel(int index, MatchLevel? coarser)
        {
            // Each level is taken off the pyramid, so that its memory goes with it.
            var level = new MatchLevel(pyramid[0], selection, coarser?.Field, PositionHash.Of((ulong)options.Seed, index), arena, compute);
            pyramid.RemoveAt(0);
            return level;
        }
    }

    // From the coarsest to the finest. There are more levels than asked for where they would be over an octave apart.
    private static List<SceneAnalogy> Pyramid(SceneAnalogy scenes, Compute compute)
    {
        Size source = scenes.Source.Size, target = scenes.Target.Size;
        double range = Math.Max(1, Math.Min(source.ShortSide, target.ShortSide) / CoarsestSide);
        int steps = Math.Min((int)Math.Ceiling(Math.Log(range, 1.2)), Math.Max(Levels - 1, (int)Math.Ceiling(Math.Log2(range))));
        List<SceneAnalogy> pyramid = [];
        for (int step = 0; step <= steps; step++)
        {
            double scale = 1 / Math.Pow(range, (double)step / Math.Max(1, steps));
            pyramid.Insert(0, scenes = scenes.Resize(source.Scaled(scale), target.Scaled(scale), compute));
        }

        return pyramid;
    }

    private static int Iterations(int level, int levels, Quality quality)
    {
        double normal = MostIterations * Math.Pow((double)FewestIterations / MostIterations, (double)level / Math.Max(1, levels - 1));
        return (int)Math.Round(normal * quality switch { Quality.Draft => 0.4, Quality.Best => 2, _ => 1 });
    }
}
