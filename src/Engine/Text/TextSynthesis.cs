using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Text.Enlarging;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>Coarse-to-fine search and vote under Eq 10 (Yang et al. 2017, section 3.3.5).</summary>
internal static class TextSynthesis
{
    private const int CoarsestTargetSide = 2 * TextPyramid.PatchSize;
    private const int StartSamples = 48;

    /// <summary>Those that <see cref="Finish"/> takes from its arena.</summary>
    private const int FinishingPictures = 4;

    private const int MostRepeats = 30;
    private const double SettledBelow = 1.5;

    /// <summary>By so many levels from full size it is decided where the effect reaches.</summary>
    private const int GroundLevels = 4;

    /// <summary>The coarsest levels decide the layout. They are small, so every pixel holds a match and searches widely.</summary>
    private static readonly Stage[] Coarsest =
        [new(Step: 1, Rounds: 5, FarAbove: 0), new(Step: 1, Rounds: 5, FarAbove: 1), new(Step: 1, Rounds: 5, FarAbove: 2)];

    private static readonly Stage Middle = new(Step: 2, Rounds: 4, FarAbove: 2);

    /// <summary>From full size up. These only add detail, and full repetition would break up pieces that were copied whole.</summary>
    private static readonly Detail[] Finest =
        [new(Rounds: 2, Repetition: 0.4), new(Rounds: 2, Repetition: 0.57), new(Rounds: 3, Repetition: 0.74)];

    /// <summary>The premultiplied result at the size of <paramref name="mask"/>, which is the shape's own or an enlargement.</summary>
    public static Image Paint(StyleAnalysis style, GlyphShape shape, float[] heights, Image mask, Compute compute)
    {
        // The search's levels are done with when the finishing pictures take their memory.
        long pyramidBytes = GlyphLevel.PyramidBytes(shape.Size, style.Layers is not null, Middle.Step);
        Arena arena = Arena.Rent(Math.Max(pyramidBytes, FinishingPictures * Image.Rgba * (shape.Size.Area + Arena.CacheLineBytes)));
        EffectLayers.Drawing? layers = style.Layers?.Draw(shape, compute);
        var (matches, enlarger) = mask.Size == shape.Size
            ? (Search(), null)
            : compute.Both<MatchField, Enlarger?>(Search, () => new(style, compute));
        arena.Reset();
        Image result = Finish(style, shape, matches, layers, arena, compute);
        arena.Return();
        style.Bands?.Draw(result, shape, heights, compute);
        result = style.Cutout?.Lift(result, shape, compute) ?? result;
        result = enlarger?.Enlarge(result, shape, mask, compute) ?? result;
        if (style.Cutout is null)
        {
            result = style.Ground.Shade(result, compute);
        }

        compute.Report(1);
        return result;

        MatchField Search() => Match(style, shape, heights, layers?.Picture, arena, compute.Step(0, 0.95));
    }

    public static MatchField Match(StyleAnalysis style, GlyphShape shape, float[] heights, Image? layers, Arena arena, Compute compute)
    {
        int count = Math.Min(style.Source.Length, TextPyramid.Count(shape.Size, CoarsestTargetSide));
        GlyphLevel[] target = style.Encoder.Encode(
            shape, heights, count, null, layers, level => StageAt(count - 1 - level).Step, arena, compute);
        var schedule = new LevelEffort[count];
        for (int index = 0, level = count - 1; level >= 0; index++, level--)
        {
            Stage stage = StageAt(index);
            int rounds = stage == Middle && level < Finest.Length ? Finest[level].Rounds : stage.Rounds;
            rounds = style.Settings.Quality switch { Quality.Draft => (rounds + 1) / 2, Quality.Best => 4 * rounds, _ => rounds };
            schedule[index] = new(target[level].Size.InSquares(stage.Step).Area, rounds);
        }

        return CoarseToFine.Run<PyramidLevel>(schedule, StartLevel, compute).Field;

        PyramidLevel StartLevel(int index, PyramidLevel? coarser)
        {
            int level = count - 1 - index;
            var field = new MatchField(target[level].Size, style.Source[level].Size, TextPyramid.PatchSize, StageAt(index).Step);
            ulong seed = PositionHash.Of((ulong)style.Settings.Seed, level);
            if (coarser is not null)
            {
                // Finer levels compare their coarser scales with its finished picture.
                coarser.Vote(compute);
                field.InheritScaled(coarser.Field, TextPyramid.Pitch(1), TextPyramid.Pitch(1), compute);
            }
            else if (style.Settings.DistributionStart)
            {
                StartByDistance(field, target[level], style.Source[level], seed, compute);
            }
            else
            {
                field.Randomize(seed, compute);
            }

            var searcher = new Searcher(target[level].Features, style.Source[level].Features, field);
            if (StageAt(index) == Middle && level < GroundLevels)
            {
                SettledCells.LeaveOut(searcher, GlyphLevel.ColorChannels, compute);
            }

            return new(
                searcher, GlyphLevel.ColorChannels, PlanPass(style, level, StageAt(index), searcher.ActiveShare),
                new TextCost(style, target, level, shape.StrokeRadius / style.Encoder.StrokeRadius, compute.VectorWidth));
        }
    }

    /// <summary>The last vote, with its seams mended, its rims straightened and its layers drawn.</summary>
    private static Image Finish(
        StyleAnalysis style, GlyphShape shape, MatchField matches, EffectLayers.Drawing? layers, Arena arena, Compute compute)
    {
        var voter = new Voter(matches, Image.Rgba, Image.Rgba);
        ImageView first = new(shape.Size, arena), second = new(shape.Size, arena), third = new(shape.Size, arena);
        Image result = Seams.Mend(Voted(style.Colors, first), Voted(style.Blurred, second), Voted(style.Detail, third), arena, compute);
        if (layers is not null)
        {
            result.Words().CopyTo(first.Words());
        }

        style.Profile.Straighten(result, Voted(style.ProfilePicture, second), shape, compute);
        layers?.Impose(result, voted: first, Voted(style.LayersPicture!, second), compute);
        return result;

        ImageView Voted(FeatureMap picture, ImageView into)
        {
            voter.Vote(picture, into.Bytes, compute);
            return into;
        }
    }

    private static Stage StageAt(int index) => index < Coarsest.Length ? Coarsest[index] : Middle;

    /// <summary>Gives each cell the best of a few random patches under Eq 13 alone.</summary>
    private static void StartByDistance(MatchField field, GlyphLevel target, GlyphLevel source, ulong seed, Compute compute) =>
        compute.ForEachRow(StartSamples * field.Columns, field.Rows, row =>
        {
            ReadOnlySpan<uint> places = source.Places;
            for (int column = 0; column < field.Columns; column++)
            {
                int wanted = GlyphPlace.Distance(target.Places[(row * target.PlacesAcross) + column]), best = 0, least = int.MaxValue;
                ulong bits = PositionHash.Of(seed, column * field.Step, row * field.Step);
                for (int i = 0; i < StartSamples; i++)
                {
                    int candidate = PositionHash.Pick(places.Length, i, bits);
                    int gap = Math.Abs(GlyphPlace.Distance(places[candidate]) - wanted);
                    if (gap < least)
                    {
                        (best, least) = (candidate, gap);
                    }
                }

                field[column, row] = (best % source.Size.Width, best / source.Size.Width);
            }
        });

    private static SearchPass PlanPass(StyleAnalysis style, int level, Stage stage, double searchedShare)
    {
        bool isDetail = level < Finest.Length;
        double repetition = style.Settings.RepetitionWeight * style.Encoder.CostUnit * (isDetail ? Finest[level].Repetition : 1);
        return new()
        {
            Seed = PositionHash.Of((ulong)style.Settings.Seed, level, 1),
            NearRadius = isDetail ? 2 : 4,
            SettledBelow = stage == Middle ? SettledBelow : 0,
            FarAbove = stage.FarAbove,

            // Even use is that of the whole target, however much of it is bare ground.
            Uniformity = repetition * searchedShare,
            UniformityLimit = (int)(MostRepeats * repetition),
        };
    }

    private sealed record Stage(int Step, int Rounds, double FarAbove);

    private sealed record Detail(int Rounds, double Repetition);
}
