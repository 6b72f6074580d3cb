using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Text.Effects;

namespace Likewise.Engine.Tests.Text;

/// <summary>Each term is switched off and on, and must lower the fault that it is there to lower.</summary>
public class TextTermTests
{
    private static readonly TextSettings Defaults = new();
    private static readonly TextSettings Unguided = new() { ShapeWeight = 0, DistributionWeight = 0, LayoutWeight = 0 };

    [Fact]
    public void The_shape_weight_matches_ink_to_ink() =>
        AssertLowers(0.3, Badge(Source), Unguided, Unguided with { ShapeWeight = Defaults.ShapeWeight }, InkMismatch);

    [Fact]
    public void The_distribution_term_keeps_patches_at_their_distance() =>
        AssertLowers(
            0.5, Camouflage(Source), Defaults with { DistributionWeight = 0, LayoutWeight = 0 }, Defaults with { LayoutWeight = 0 },
            field => Mean(field, (x, y, matchX, matchY) =>
                Math.Abs(Math.Min(25, Target.SignedDistance[x, y]) - Math.Min(25, Source.SignedDistance[matchX, matchY]))));

    [Fact]
    public void The_distribution_start_alone_puts_the_ink_in_its_place() =>
        AssertLowers(0.6, Camouflage(Source), Unguided with { DistributionStart = false }, Unguided, InkMismatch);

    [Fact]
    public void The_repetition_term_spreads_the_use_of_the_source() =>
        AssertLowers(0.7, Camouflage(Source), Defaults with { RepetitionWeight = 0 }, Defaults, field =>
            Cells(field).CountBy(cell => (cell.MatchX / 8, cell.MatchY / 8)).Sum(square => (double)square.Value * square.Value));

    [Fact]
    public void The_scale_weight_keeps_large_features_whole()
    {
        Image style = Camouflage(Source);
        AssertLowers(0.95, style, Defaults with { ScaleWeight = 0 }, Defaults with { ScaleWeight = 0.8, ScaleThreshold = 1 }, field =>
        {
            Image result = Voter.Paint(field, style, Compute.Default);
            return Mean(field, (x, y, matchX, matchY) => Enumerable.Range(0, 25).Average(i =>
                Math.Pow(Red(result, x, y, i) - Red(style, matchX, matchY, i), 2)));
        });

        static int Red(Image image, int x, int y, int i) =>
            image[Math.Clamp(x + (4 * (i % 5)) - 8, 0, image.Width - 1), Math.Clamp(y + (4 * (i / 5)) - 8, 0, image.Height - 1)];
    }

    [Fact]
    public void The_layout_weight_keeps_a_vertical_gradient_upright()
    {
        AssertLowers(0.7, Gradient(Source), Defaults with { LayoutWeight = 0 }, Defaults, field =>
            Difference(Voter.Paint(field, Gradient(Source), Compute.Default), Gradient(Target), 2));

        static Image Gradient(GlyphShape glyph) => Draw(glyph, (_, y, distance) =>
        {
            byte down = byte.CreateSaturating(255 * (((double)y / glyph.Size.Height) - 0.23) / 0.53);
            return distance < 0 ? [down, 200, (byte)~down, 255] : [0, 0, 0, 255];
        });
    }

    [Fact]
    public void The_layout_weight_keeps_patches_on_their_side_of_the_stroke() =>
        AssertLowers(0.7, Camouflage(Source), Defaults with { LayoutWeight = 0 }, Defaults with { LayoutWeight = 0.1 }, field =>
            Mean(field, (x, y, matchX, matchY) => Math.Abs(Downwards(Target, x, y) - Downwards(Source, matchX, matchY))));

    [Fact]
    public void Flat_parts_take_the_coarsest_scale_and_rough_parts_the_finest()
    {
        Image style = Draw(Source, (x, y, distance) =>
            distance < 8 ? [(byte)(255 * Blotch(x, y, 4)), (byte)(255 * Blotch(y, x, 4)), 0, 255] : [0, 0, 0, 255]);
        PatchScales scales = new StyleAnalysis(Source, style, Defaults, Compute.Default).Scales;
        Assert.Equal((2, 0), (scales.Optimal[2, 2], scales.Optimal[39, 50]));
        Assert.True(scales.Posterior(0, 10) > 0.8);
        Assert.True(scales.Posterior(2, GlyphPlace.Bins - 1) > 0.95);
        Assert.All(Enumerable.Range(0, GlyphPlace.Bins), bin =>
            Assert.Equal(1, Enumerable.Range(0, 3).Sum(scale => scales.Posterior(scale, bin)), 1e-5));

        PatchScales lenient = new StyleAnalysis(Source, style, Defaults with { ScaleThreshold = 2 }, Compute.Default).Scales;
        Assert.Equal(2, lenient.Optimal[39, 50]);
    }

    private static void AssertLowers(double toShare, Image style, TextSettings off, TextSettings on, Func<MatchField, double> fault)
    {
        float[] heights = TextLine.Heights(TextLine.Find(Target), Target.Size.Height);
        double without = Fault(off), with = Fault(on);
        Assert.True(with < toShare * without, $"{with} with the term, {without} without");

        // One seed's share strays by up to a sixth from the mean.
        double Fault(TextSettings settings) => Enumerable.Range(0, 4)
            .Select(seed => new StyleAnalysis(Source, style, settings with { Seed = seed }, Compute.Default))
            .Average(analysis =>
                fault(TextSynthesis.Match(
                    analysis, Target, heights, analysis.Layers?.Draw(Target, Compute.Default).Picture, new(), Compute.Default)));
    }

    private static double InkMismatch(MatchField field) =>
        Mean(field, (x, y, matchX, matchY) => Math.Abs(Target.Mask[x, y] - Source.Mask[matchX, matchY]));

    private static float Downwards(GlyphShape glyph, int x, int y) =>
        glyph.SignedDistance[x, Math.Min(glyph.Size.Height - 1, y + 2)] - glyph.SignedDistance[x, Math.Max(0, y - 2)];

    private static double Mean(MatchField field, Func<int, int, int, int, double> value) =>
        Cells(field).Average(cell => value(cell.X, cell.Y, cell.MatchX, cell.MatchY));

    private static IEnumerable<(int X, int Y, int MatchX, int MatchY)> Cells(MatchField field) =>
        from row in Enumerable.Range(0, field.Rows)
        from column in Enumerable.Range(0, field.Columns)
        select (column * field.Step, row * field.Step, field[column, row].X, field[column, row].Y);
}
