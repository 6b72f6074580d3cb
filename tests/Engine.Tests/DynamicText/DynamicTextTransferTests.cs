using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.DynamicText.BurningGlyph;

namespace Likewise.Engine.Tests.DynamicText;

public sealed class DynamicTextTransferTests
{
    private static readonly BurningGlyph Burning = new();
    private static readonly DynamicTextOptions Defaults = new();
    private static readonly int[] Seeds = [.. Enumerable.Range(0, 8)];

    [Fact]
    public void The_glyph_and_the_ground_are_exactly_still_and_flames_rise_from_the_ink()
    {
        Image[] frames = Burning.Render(Burning.Match(Defaults));
        var moves = PixelsOf(TargetMask.Size).ToLookup(
            p => HeightOver(TargetMask, p.X, p.Y) switch
            {
                0 => "ink",
                < 10 => "flame",
                _ =>
                Target.Distance[p.X, p.Y] > 18 || p.Y > 64 ? "ground" : "fringe"
            },
            p => frames.Any(frame => ColorAt(frame, p.X, p.Y) != ColorAt(frames[0], p.X, p.Y)));

        Assert.DoesNotContain(true, moves["ink"]);
        Assert.DoesNotContain(true, moves["ground"]);
        Assert.InRange(moves["flame"].Average(moved => moved ? 1 : 0), 0.9, 1);
        Assert.All(PixelsOf(TargetMask.Size), p => Assert.Equal(TargetMask[p.X, p.Y] > 0 ? 0xE0 : 0, frames[5][p.X, p.Y, 2]));
    }

    [Fact]
    public void Threads_and_vector_width_change_nothing_but_the_seed_does()
    {
        byte[] Frame(int seed, int threads, VectorWidth width) =>
            Burning.Render(Burning.Match(
                new() { Seed = seed, Quality = Quality.Draft }, compute: new() { Threads = threads, VectorWidth = width }))[3].Pixels;

        Assert.Equal(Frame(1, 1, VectorWidth.Scalar), Frame(1, 5, VectorWidth.Bits256));
        Assert.NotEqual(Frame(1, 2, VectorWidth.Bits256), Frame(2, 2, VectorWidth.Bits256));
    }

    [Fact]
    public void Frames_have_fewer_seams_when_they_are_the_keyframes()
    {
        // Each frame has noise of its own, so the halves of the clip say nothing about each other.
        Image[] early = Burning.Frames[..6], late = Burning.Frames[6..];
        double SeamsWith(DynamicTextOptions options, Image[] keysOfEarly, Image[] keysOfLate) =>
            Seams(Burning.Match(options, Scan(keysOfEarly)), early) + Seams(Burning.Match(options, Scan(keysOfLate)), late);

        AssertLessForEverySeed(options => SeamsWith(options, early, late), options => SeamsWith(options, late, early));
    }

    [Fact]
    public void Keyframes_by_motion_catch_a_burst_that_even_spacing_misses()
    {
        var burst = new BurningGlyph(24, frame => frame is > 0 and < 6);
        Animation byMotion = Scan(burst.Frames, 4), even = Scan(burst.Frames, 4, KeyframeChoice.Uniform);
        AssertLessForEverySeed(
            options => Seams(burst.Match(options, byMotion), burst.Frames), options => Seams(burst.Match(options, even), burst.Frames));
    }

    [Fact]
    public void A_heavy_guide_weight_that_falls_leaves_fewer_seams_than_one_that_stays() => AssertLessForEverySeed(
        options => Seams(Burning.Match(options with { GuideWeight = 100, GuideFalloff = 1 }), Burning.Frames),
        options => Seams(Burning.Match(options with { GuideWeight = 100, GuideFalloff = 0 }), Burning.Frames));

    [Fact]
    public void The_usual_guide_weight_matches_ink_to_ink_and_a_slight_one_does_not()
    {
        int Strays(DynamicTextOptions options)
        {
            MatchField matches = Burning.Match(options).Matches;
            return PixelsOf(TargetMask.Size).Count(p => matches[p.X, p.Y] is var (x, y) && SourceMask[x, y] != TargetMask[p.X, p.Y]);
        }

        Assert.Equal(0, Strays(Defaults));
        Assert.NotEqual(0, Strays(Defaults with { GuideWeight = 0.02 }));
    }

    [Fact]
    public void Annealing_copies_larger_pieces()
    {
        double CutsInFlames(DynamicTextOptions options) =>
            Cuts(Burning.Match(options)).Count(cut => HeightOver(SourceMask, cut.Own.X, cut.Own.Y) > 0);

        AssertLessForEverySeed(
            options => CutsInFlames(options with { Temperature = 20 }), options => CutsInFlames(options with { Temperature = 0 }));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0.135)]
    [InlineData(2, 0.607)]
    public void A_worse_match_spreads_outwards_with_the_probability_of_algorithm_1(double temperature, double probability)
    {
        // The outline runs along the top. Only the first row starts in the source's right half, which is one level off in 12 features.
        var distance = new FloatPlane(2000, 2);
        distance.Row(1).Fill(1);
        FeatureMap source = Features(new(40, 9), (x, _) => x < 20 ? 0 : 1), target = Features(distance.Size, (_, _) => 0);
        var field = new MatchField(distance.Size, source.Size, 5);
        field.Fill((_, y) => (y == 0 ? 30 : 8, 4), Compute.Default);
        double rise = 12 * WeightMap.Total * (1 - AnnealedCost.Coherence);
        var searcher = new Searcher(target, source, field);
        var cost = new AnnealedCost(
            searcher, new(distance, 0, 2, Compute.Default), new(1, 1, (float)(temperature * rise)), 1, VectorWidth.Bits256);

        // An odd pass runs upwards.
        searcher.Search(new() { Number = 1, NearSamples = 0, FarSamples = 0 }, cost, Compute.Default);

        Assert.Equal(probability, Enumerable.Range(0, 2000).Count(x => field[x, 1] == (30, 5)) / 2000.0, 0.04);
    }

    [Fact]
    public void Weights_halve_with_each_pixel_from_the_outline()
    {
        // Above the middle of a bar, each row of a patch is one pixel nearer to the outline than the last.
        byte[] weights = new WeightMap(Target.Distance, 0, 2, Compute.Default).Of(64, 20)[..25].ToArray();

        Assert.Equal(WeightMap.Total, weights.Sum(weight => weight));
        Assert.All(Enumerable.Range(0, 25), i => Assert.Equal(256.0 / 5 / 31 * (1 << (i / 5)), weights[i], 2.5));
        Assert.All(new WeightMap(Target.Distance, 0, 1, Compute.Default).Of(64, 20)[..25].ToArray(), weight =>
            Assert.InRange(weight, 10, 11));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void With_weights_the_inner_side_leads_both_search_and_vote(double bias, bool outerWins)
    {
        // The source's left half is dark and its right half bright. The target is bright in the two rows nearest to the outline.
        var weights = new WeightMap(Target.Distance, 0, bias, Compute.Default);
        FeatureMap source = Features(new(40, 40), (x, _) => x < 20 ? 0 : 100), target = Features(Target.Size, (_, y) => y > 20 ? 100 : 0);
        var field = new MatchField(Target.Size, source.Size, 5);
        field.Fill((_, y) => (y > 20 ? 30 : 8, 20), Compute.Default);

        WeightedVote.Run(new(target, source, field), weights, Compute.Default);
        Assert.Equal(bias == 1 ? 40 : 76, target.Row(20)[64 * 16], 3.0);

        target = Features(Target.Size, (_, y) => y > 20 ? 100 : 0);
        var searcher = new Searcher(target, source, field);
        for (int pass = 0; pass < 4; pass++)
        {
            searcher.Search(
                new() { Number = pass, FarAbove = 0 }, new AnnealedCost(searcher, weights, new(1, 1, 0), 0, VectorWidth.Bits256), new());
        }

        Assert.Equal(outerWins, field[64, 20].X < 20);
    }

    [Fact]
    public void A_doodles_parts_take_the_motion_of_the_parts_of_their_colour()
    {
        uint[] colors = [0xFFFFFFFF, 0xFF0000FF, 0xFF00C000];
        Image source = Paint(60, 40, (x, _) => colors[x / 20]), target = Paint(50, 63, (_, y) => colors[2 - (y / 21)]);
        Image[] frames = [.. Enumerable.Range(0, 4).Select(t => Paint(60, 40, (x, _) => 0xFF000000 + (uint)(x / 20 * t * 30)))];
        Animator animator = DynamicTextTransfer.Match(
            Scan(frames), Figure.OfDoodle(source, Compute.Default), Figure.OfDoodle(target, Compute.Default), Defaults, Compute.Default);
        var result = new Image(50, 63);
        animator.Render(frames[3], result, Compute.Default);

        Assert.Equal(3, Doodle.Palette(source).Count);
        Assert.All(PixelsOf(result.Size), p => Assert.Equal((2 - (p.Y / 21)) * 90, result[p.X, p.Y]));
    }

    [Fact]
    public void A_glyph_on_a_shaded_ground_has_two_colours() => Assert.Equal(
        2, Doodle.Palette(Paint(96, 72, (x, y) => SourceMask[x, y] > 0 ? 0xFF000000 : 0xFF787878 + (0x010101 * (uint)x))).Count);

    /// <summary>A sign test: without an effect, all eight seeds would agree once in 256 times.</summary>
    private static void AssertLessForEverySeed(Func<DynamicTextOptions, double> measured, Func<DynamicTextOptions, double> baseline) =>
        Assert.All(
            Seeds.Select(seed => Defaults with { Seed = seed }).Select(options => measured(options) / baseline(options)),
            ratio => Assert.True(ratio < 1, $"It has {ratio:P0} of the baseline's."));

    private static FeatureMap Features(Size size, Func<int, int, int> level) => FeatureMap.Of(
        new(size.Width, size.Height, 16,
            [.. PixelsOf(size).SelectMany(p => Enumerable.Repeat((byte)level(p.X, p.Y), 12).Concat(new byte[4]))]), 5, Compute.Default);
}
