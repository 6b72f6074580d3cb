using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;
using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.Text;

/// <summary>Coarse-to-fine search and vote under Eq 10 (Yang et al. 2017, section 3.3.5).</summary>
internal static class TextSynthesis
{
    private const int CoarsestTargetSide = 2 * Levels.PatchSize;
    private const int StartSamples = 48;

    /// <summary>The coarsest levels decide the layout. They are small, so every pixel holds a match and searches widely.</summary>
    private const int LayoutLevels = 3;

    /// <summary>The finest levels only add detail.</summary>
    private const int DetailLevels = 3;

    private const int MostRepeats = 30;

    public static Image Paint(StyleAnalysis style, GlyphShape shape, Compute compute)
    {
        MatchField field = Match(style, shape, compute.Step(0, 0.95));
        Image result = Seams.Mend(Voted(style.Style), Voted(style.Blurred), Voted(style.Detail), compute);
        style.Profile.Straighten(result, Voted(style.ProfilePicture), shape, compute);
        compute.Report(1);
        return result;

        Image Voted(Image picture) => Voter.Paint(field, picture, compute);
    }

    public static MatchField Match(StyleAnalysis style, GlyphShape shape, Compute compute)
    {
        int count = Math.Min(style.Source.Length, Levels.Count(shape.Size, CoarsestTargetSide));
        GlyphLevel[] target = style.Encoder.Encode(shape, count, null, compute);
        MatchField? field = null;
        for (int level = count - 1; level >= 0; level--)
        {
            MatchField? coarser = field;
            field = new(target[level].Size, style.Source[level].Size, Levels.PatchSize, level >= count - LayoutLevels ? 1 : 2);
            ulong seed = PositionHash.Of((ulong)style.Settings.Seed, level);
            if (coarser is not null)
            {
                field.InheritScaled(coarser, Levels.Pitch(1), Levels.Pitch(1), compute);
            }
            else if (style.Settings.DistributionStart)
            {
                StartByDistance(field, target[level], style.Source[level], seed, compute);
            }
            else
            {
                field.Randomize(seed, compute);
            }

            // Each level has twice the pixels of the one before, and so takes twice the share of the progress.
            var cost = new TextCost(style, target, level, shape.StrokeRadius / style.Encoder.StrokeRadius, compute.VectorWidth);
            Refine(style, target, level, field, cost, compute.Step(0.5 / (1 << level), 1.0 / (1 << level)));
        }

        return field!;
    }

    /// <summary>Gives each cell the best of a few random patches under Eq 13 alone.</summary>
    private static void StartByDistance(MatchField field, GlyphLevel target, GlyphLevel source, ulong seed, Compute compute) => field.Fill(
        (x, y) =>
        {
            int wanted = Place.Distance(target.Places[(y * target.Size.Width) + x]), best = 0, least = int.MaxValue;
            ulong bits = PositionHash.Of(seed, x, y);
            for (int i = 0; i < StartSamples; i++)
            {
                int candidate = PositionHash.Below((uint)PositionHash.Of(bits, i), source.Places.Length);
                int gap = Math.Abs(Place.Distance(source.Places[candidate]) - wanted);
                (best, least) = gap < least ? (candidate, gap) : (best, least);
            }

            return (best % source.Size.Width, best / source.Size.Width);
        },
        compute);

    private static void Refine(StyleAnalysis style, GlyphLevel[] target, int level, MatchField field, TextCost cost, Compute compute)
    {
        FeatureMap own = target[level].Features, source = style.Source[level].Features;
        var searcher = new Searcher(own, source, field);
        var voter = new Voter(field, source.PixelBytes, GlyphLevel.ColourChannels);
        var (rounds, passes, pass) = Plan(style, level, target.Length);
        for (int round = 0, number = 0; round < rounds; round++)
        {
            voter.Vote(source, own, compute);
            for (int i = 0; i < passes; i++)
            {
                searcher.Search(pass with { Number = number++ }, cost, compute);
            }

            compute.Report((round + 1.0) / rounds);
        }

        // Finer levels compare their coarser scales with this picture.
        if (level > 0)
        {
            voter.Vote(source, own, compute);
        }
    }

    private static (int Rounds, int Passes, SearchPass Pass) Plan(StyleAnalysis style, int level, int levels)
    {
        bool isLayout = level >= levels - LayoutLevels, isDetail = level < DetailLevels;
        int rounds = isLayout ? 5 : !isDetail ? 8 : level > 0 ? 4 : 3;
        rounds = style.Settings.Quality switch { Quality.Draft => (rounds + 1) / 2, Quality.Best => 3 * rounds, _ => rounds };

        // Full repetition among the details would break up pieces that were copied whole.
        double repetition = style.Settings.RepetitionWeight * style.Encoder.CostUnit * (isDetail ? 0.4 + (0.17 * level) : 1);
        var pass = new SearchPass
        {
            Seed = PositionHash.Of((ulong)style.Settings.Seed, level, 1),
            NearSamples = 2,
            NearRadius = isDetail ? 2 : 4,
            FarAbove = level >= levels - 2 ? 0 : 2,
            FarSamples = 6,
            Uniformity = repetition,
            UniformityLimit = (int)(MostRepeats * repetition),
        };
        return (rounds, isLayout ? 2 : 1, pass);
    }
}
