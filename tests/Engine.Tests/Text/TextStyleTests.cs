using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Tests.Glyphs;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Text.Effects;

namespace Likewise.Engine.Tests.Text;

public class TextStyleTests
{
    [Fact]
    public void The_result_is_nearer_the_truth_than_plain_guided_synthesis()
    {
        Image guided = Synthesizer.Run(new(Badge(Source), [new(Source.Mask, Target.Mask, 1)]), new(), Compute.Default).Result;
        double fault = Difference(Apply(Badge(Source), Target), Badge(Target), 3);
        Assert.InRange(fault, 0, Math.Min(3, Difference(guided, Badge(Target), 3) / 2));
    }

    [Fact]
    public void An_effect_that_follows_from_the_distance_is_reproduced()
    {
        Assert.InRange(Difference(Apply(Rings(Source), Target), Rings(Target), 0), 0, 1.5);

        static Image Rings(GlyphShape glyph) => Draw(glyph, (_, _, distance) =>
            [(byte)(127 + (120 * Math.Cos(Math.Min(distance, 12.5) / 2))), (byte)(distance < 0 ? 200 : 0), 60, 255]);
    }

    [Fact]
    public void A_wide_background_stays_free_of_the_effect()
    {
        GlyphShape target = Shape(Masks.Strokes(260, 6, (0.2, 0.2, 0.3, 0.4)));
        Image result = Apply(Badge(Source), target);
        var far = Enumerable.Range(0, 260 * 260).Where(i => target.SignedDistance.Values[i] > 24);
        Assert.DoesNotContain(far, i => Math.Abs(result.Pixels[4 * i] - 40) > 3);
    }

    [Fact]
    public void Transparency_is_synthesized_and_hidden_colours_do_not_show()
    {
        Image result = Apply(Sticker(Source, hidden: 0), Target);
        Assert.Equal(result.Pixels, Apply(Sticker(Source, hidden: 255), Target).Pixels);
        Assert.InRange(Difference(result, Sticker(Target, hidden: 0), 1), 0, 3);

        static Image Sticker(GlyphShape glyph, byte hidden) => Draw(glyph, (_, _, distance) =>
            distance < 0 ? [0, 0, 0, 255] : distance < 6 ? [0, 0, 0, 120] : [hidden, 0, hidden, 0]);
    }

    [Fact]
    public void Mending_removes_the_step_between_two_smooth_pieces_and_keeps_a_copied_edge()
    {
        Image step = Draw(Source, (x, _, _) => x < 56 ? [100, 100, 100, 255] : [140, 140, 140, 255]);
        Image blurred = Seams.Broad(step, Compute.Default);
        Image seam = Seams.Mend(step, votedBlur: step, votedDetail: new Image(step.Width, step.Height), new(), Compute.Default);
        Image edge = Seams.Mend(step, blurred, Seams.Detail(step, blurred, Compute.Default), new(), Compute.Default);
        Assert.InRange(seam[56, 50] - seam[55, 50], 1, 4);
        Assert.Equal(step.Pixels, edge.Pixels);
    }

    [Fact]
    public void Mending_restores_the_contrast_that_the_vote_averaged_away()
    {
        Image flat = Stripes(0);
        Image mended = Seams.Mend(Stripes(8), flat, Seams.Detail(Stripes(10), flat, Compute.Default), new(), Compute.Default);
        Assert.InRange(mended[50, 50] - mended[51, 50], 18, 21);

        static Image Stripes(int height) => Draw(Source, (x, _, _) => [(byte)(x % 2 == 0 ? 100 + height : 100 - height), 0, 0, 255]);
    }

    [Fact]
    public void Pixels_follow_the_seed_and_not_the_threads_or_the_vector_width()
    {
        byte[] expected = Apply(Badge(Source), Target, compute: new() { Threads = 1 }).Pixels;
        Assert.All(Enum.GetValues<VectorWidth>(), width =>
            Assert.Equal(expected, Apply(Badge(Source), Target, compute: new() { Threads = 3, VectorWidth = width }).Pixels));
        Assert.NotEqual(expected, Apply(Badge(Source), Target, new() { Seed = 1 }).Pixels);
    }

    [Fact]
    public void Any_small_masks_give_a_picture_in_the_styles_colour()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 60; trial++)
        {
            GlyphShape source = RandomGlyph(), target = RandomGlyph();
            Image result = new TextStyle(source, Green(source), new() { Quality = Quality.Draft }, Compute.Default)
                .Apply(target, Compute.Default);
            Assert.Equal(Green(target).Pixels, result.Pixels);
        }

        static Image Green(GlyphShape glyph) => Draw(glyph, (_, _, _) => [10, 200, 30, 255]);

        GlyphShape RandomGlyph()
        {
            var (density, size) = (random.NextDouble(), random.Next(1, 9));
            Image mask = Masks.Of(random.Next(2, 70), random.Next(1, 70), (x, y) => Blotch(x, y, size) < density);
            (mask.Pixels[0], mask.Pixels[1]) = (0, 255);
            return Shape(mask);
        }
    }

    [Theory]
    [InlineData(100, 5, 1.0)]
    [InlineData(100, 10, 1.0)]
    [InlineData(400, 5, 1.0)]
    [InlineData(400, 20, 2.86)]
    [InlineData(40, 2, 0.56)]
    [InlineData(100, 20, 1.45)]
    public void The_effect_is_magnified_only_for_a_glyph_of_another_size(int side, double radius, double expected) =>
        Assert.Equal(
            expected, TextStyle.FittingScale(Shape(Masks.Cross(100, 5)), Shape(Masks.Cross(side, radius))), tolerance: 0.1 * expected);

    [Fact]
    public void Progress_rises_to_1_and_cancellation_stops_the_work()
    {
        var style = new TextStyle(Source, Badge(Source), new(), Compute.Default);
        var reports = new List<double>();
        style.Apply(Target, new() { Progress = reports.Add });
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);

        using var canceller = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            style.Apply(Target, new() { Cancellation = canceller.Token, Progress = _ => canceller.Cancel() }));
    }

    private static Image Apply(Image style, GlyphShape target, TextSettings? settings = null, Compute? compute = null) =>
        new TextStyle(Source, style, settings ?? new(), compute ?? Compute.Default).Apply(target, compute ?? Compute.Default);
}
