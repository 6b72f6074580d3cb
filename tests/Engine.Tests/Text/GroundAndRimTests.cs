using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Tests.Glyphs;
using Likewise.Engine.Text;
using Likewise.Engine.Text.Enlarging;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Text.Effects;

namespace Likewise.Engine.Tests.Text;

/// <summary>The parts of an effect that are drawn rather than copied, against effects whose true result is known.</summary>
public class GroundAndRimTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_gradient_or_vignette_is_stretched_over_the_result(int seed)
    {
        var random = new Random(seed);
        double across = random.Next(-30, 30), down = random.Next(-30, 30), vignette = random.Next(10, 40);
        Image Shaded(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
        {
            double u = ((2.0 * x) + 1 - glyph.Size.Width) / glyph.Size.Width, v = ((2.0 * y) + 1 - glyph.Size.Height) / glyph.Size.Height;
            double level = 150 + (across * u) + (down * v) - (vignette * ((u * u) + (v * v)));
            return distance < 0 ? [255, 255, 255, 255] : [(byte)level, (byte)(level / 2), 20, 255];
        });
        GlyphShape wide = Shape(Masks.Of(300, 100, (x, y) => x % 60 is > 24 and < 37 && y is > 30 and < 70));

        Image result = Analyse(Shaded(Source)).Apply(wide, Compute.Default);

        Assert.InRange(WrongShare(result, Shaded(wide), 4, i => wide.SignedDistance.Values[i] > 2), 0, 0.01);
    }

    [Theory]
    [InlineData(0, 0, 0, 255, 120, 0)]
    [InlineData(250, 240, 220, 0, 0, 0)]
    [InlineData(20, 60, 120, 255, 255, 255)]
    public void A_transparent_ground_leaves_solid_ink_and_a_soft_glow_in_its_own_colour(int red, int green, int blue, int r, int g, int b)
    {
        static double Glow(float distance) => 0.7 * Math.Pow(Math.Max(0, 1 - (distance / 14)), 2);
        Image style = Draw(Source, (_, _, d) => d < 0
            ? [110, 130, 90, 255]
            : [(byte)double.Lerp(red, r, Glow(d)), (byte)double.Lerp(green, g, Glow(d)), (byte)double.Lerp(blue, b, Glow(d)), 255]);
        Image truth = Draw(Target, (_, _, d) => d < 0 ? [110, 130, 90, 255] : [(byte)r, (byte)g, (byte)b, (byte)(255 * Glow(d))]);

        Image result = Analyse(style, new() { TransparentGround = true }).Apply(Target, Compute.Default);

        float[] distances = Target.SignedDistance.Values;
        Assert.InRange(
            WrongShare(result.Premultiplied(), truth.Premultiplied(), 12, i => distances[i] is < -1.5f or > 1.5f and < 14), 0, 0.02);
        Assert.DoesNotContain(Enumerable.Range(0, distances.Length), i => distances[i] > 16 && result.Pixels[(4 * i) + 3] > 0);
    }

    [Theory]
    [InlineData(7, 9, true)]
    [InlineData(-10, 4, true)]
    [InlineData(5, -8, false)]
    public void An_extrusion_and_its_rim_follow_slants_that_the_example_lacks(int right, int down, bool isDragged)
    {
        GlyphShape upright = Shape(Masks.Cross(128, 6));
        Image Block(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
        {
            float behind = Enumerable.Range(isDragged ? 0 : 20, isDragged ? 21 : 1)
                .Min(step => glyph.SignedDistance.Sample(x - (right * step / 20f), y - (down * step / 20f)));
            return distance < 0 ? [255, 255, 255, 255] : behind < 3 ? [0, 0, 0, 255] : behind < 7 ? [255, 0, 110, 255] : [0, 30, 80, 255];
        });

        Image result = new TextStyle(upright, Block(upright), new(), Compute.Default).Apply(Target, Compute.Default);

        // Only pixels on an edge may differ, and few of those.
        Assert.InRange(WrongShare(result, Block(Target), 60, i => Target.SignedDistance.Values[i] < 20), 0, 0.04);
    }

    [Theory]
    [InlineData(2, 4)]
    [InlineData(-4, 4)]
    [InlineData(5, 2)]
    public void A_short_side_over_a_soft_shadow_is_enlarged_whole(int right, int down)
    {
        GlyphShape upright = Shape(Masks.Cross(128, 6));
        float Side(GlyphShape glyph, int x, int y, int scale = 1) => Enumerable.Range(0, 11)
            .Min(step => glyph.SignedDistance.Sample(x - (scale * right * step / 10f), y - (scale * down * step / 10f)));
        Image Block(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
        {
            // The ground is not quite even, as in a JPEG.
            int ground = distance < 30 ? 253 : 255;
            byte light = (byte)(ground - (120 / (1 + Math.Exp(glyph.SignedDistance.Sample(x - (2 * right), y - (2 * down)) / 2.5))));
            return distance < 0 ? [240, 190, 40, 255] : Side(glyph, x, y) < 0 ? [90, 40, 0, 255] : [light, light, light, 255];
        });
        GlyphShape large = Shape(Masks.Of(512, 512, (x, y) => x % 144 >= 96 && x < 440 && y is >= 96 and < 400));
        GlyphShape small = Shape(Resampler.Resize(large.Mask, new(128, 128), Compute.Default));

        Image result = new TextStyle(upright, Block(upright), new(), Compute.Default).Apply(small, large.Mask, null, Compute.Default);

        // The side has no blue, and the ground much. There is no notch at a corner, and no hairline where the side is hidden.
        int[] outside = [.. Enumerable.Range(0, 512 * 512).Where(i => large.SignedDistance.Values[i] is > 0 and < 40)];
        Assert.DoesNotContain(outside, i => Side(large, i % 512, i / 512, 4) < -2 && result.Pixels[(4 * i) + 2] > 60);
        Assert.DoesNotContain(outside, i => IsLit(i % 512, i / 512) && result.Pixels[(4 * i) + 2] < 190);

        bool IsLit(int x, int y) => large.SignedDistance.Sample(x - right, y - down) > large.SignedDistance[x, y] + 2
            && large.SignedDistance[x, y] < 2 && large.SignedDistance.Sample(x - (8 * right), y - (8 * down)) > 12;
    }

    [Fact]
    public void A_shadow_behind_an_extrusion_takes_no_colour_from_the_layers_that_hide_it()
    {
        GlyphShape upright = Shape(Masks.Cross(128, 6));
        Image Block(GlyphShape glyph) => Draw(glyph, (x, y, distance) =>
        {
            float side = Enumerable.Range(0, 9).Min(step => glyph.SignedDistance.Sample(x - step, y - step));
            return (distance, side, glyph.SignedDistance.Sample(x - 17, y - 12)) switch
            {
                ( < 0, _, _) => [255, 255, 255, 255],
                (_, < 3, _) => [255, 0, 110, 255],
                (_, _, < 4) => [0, 0, 0, 255],
                _ => [0, 90, 200, 255],
            };
        });

        EffectLayers.Drawing drawing = EffectLayers.Find(upright, Block(upright), Compute.Default)!.Draw(Target, Compute.Default);

        // The shadow and the ground have no red, so nothing behind the extrusion may have any.
        Assert.Equal(3, drawing.Outlines.Length);
        Assert.DoesNotContain(
            Enumerable.Range(0, (int)Target.Size.Area),
            i => Outline.InFront(drawing.Outlines, i) == 2 && drawing.Picture.Pixels[Image.Rgba * i] > 0);
    }

    [Fact]
    public void An_enlarged_outline_and_rim_stay_sharp()
    {
        static Image Ringed(GlyphShape glyph, int scale) => Draw(glyph, (_, _, distance) =>
            distance < 0 ? [255, 0, 0, 255] : distance < 5 * scale ? [0, 255, 0, 255] : [0, 0, 255, 255]);
        GlyphShape large = Shape(Masks.Strokes(512, 24, (0.25, 0.7, 0.45, 0.28), (0.45, 0.28, 0.7, 0.7)));
        GlyphShape small = Shape(Resampler.Resize(large.Mask, new(128, 128), Compute.Default));
        TextStyle style = Analyse(Ringed(Source, 1));

        Image sharp = style.Apply(small, large.Mask, null, Compute.Default);
        Image soft = Resampler.Resize(style.Apply(small, Compute.Default), large.Size, Compute.Default);

        static int Mixed(Image picture) => picture.Pixels.Count(level => level is > 40 and < 215);
        Assert.InRange(Mixed(sharp), 1, Mixed(soft) / 3);
        Assert.InRange(WrongShare(sharp, Ringed(large, 4), 128, i => large.SignedDistance.Values[i] < 30), 0, 0.03);
    }

    [Fact]
    public void An_enlarged_flat_colour_has_no_dirt_and_no_teeth()
    {
        static Image Marked(GlyphShape glyph, int scale) => Draw(glyph, (x, y, distance) => distance switch
        {
            < -2 when scale == 1 && x % 23 < 3 && y % 19 < 3 => [255, 200, 0, 255],
            < 0 => [255, 255, 255, 255],
            _ => distance < 6 * scale ? [0, 0, 0, 255] : [255, 0, 110, 255],
        });
        GlyphShape large = Shape(Masks.Strokes(512, 24, (0.25, 0.7, 0.45, 0.28), (0.45, 0.28, 0.7, 0.7)));
        GlyphShape small = Shape(Resampler.Resize(large.Mask, new(128, 128), Compute.Default));

        Image result = Analyse(Marked(Source, 1)).Apply(small, large.Mask, null, Compute.Default);

        float[] distances = large.SignedDistance.Values;
        Assert.Equal(0, WrongShare(result, Marked(large, 4), 2, i => distances[i] is (> 1 and < 22) or > 27));
        Assert.DoesNotContain(Enumerable.Range(0, distances.Length), i => distances[i] < -1 && result.Pixels[4 * i] < 250);
    }

    [Fact]
    public void An_enlarged_shadow_has_no_rings()
    {
        // A level edge fills only the bins at whole distances, so the variance jumps from bin to bin.
        GlyphShape glyph = Shape(Masks.Of(128, 128, (x, y) => x is >= 30 and < 42 && y is >= 24 and < 104
            || FastMath.SquaredLength(new(x - 84, y - 64)) < 100));
        Image shaded = Draw(glyph, (x, y, distance) =>
        {
            byte light = (byte)(250 - (200 / (1 + Math.Exp(distance / 3))) - (x < 60 ? 40 * Blotch(x, y, 1) : 20));
            return [light, light, light, 255];
        });

        var profile = new SharpProfile(
            new(glyph.SignedDistance, [], float.MaxValue), new(glyph, glyph.SignedDistance.Values, shaded, 0), [null], scale: 8);

        // The slope of a shadow's tail only falls, so every rise is a ring.
        float[] slopes = [.. Enumerable.Range(12, 40).Select(i => profile.At((i + 1) / 4f).Color.X - profile.At(i / 4f).Color.X)];
        Assert.InRange(slopes.Zip(slopes[1..], (nearer, further) => Math.Max(0, further - nearer)).Sum(), 0, 0.5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_chrome_line_stays_level_and_returns_on_each_line(bool areLinesGiven)
    {
        static Image Chrome(GlyphShape glyph, Func<int, bool> isLow) =>
            Draw(glyph, (_, y, distance) => distance >= 0 ? [0, 60, 200, 255] : isLow(y) ? [90, 70, 60, 255] : [250, 240, 230, 255]);
        GlyphShape lines = Shape(Masks.Of(240, 190, (x, y) =>
            (x + (y % 90 / 3)) % 40 < 12 && x is > 20 and < 220 && y % 90 is >= 20 and < 80));
        Image style = Chrome(Source, y => y >= Source.Room.Top + (Source.InkSize.Height / 2.0));

        Image result = Analyse(style).Apply(lines, lines.Mask, areLinesGiven ? [new(20, 60), new(110, 60)] : null, Compute.Default);

        bool IsClear(int i) => lines.SignedDistance.Values[i] < -2 && Math.Abs((i / 240 % 90) - 50) > 1;
        Assert.Equal(0, WrongShare(result, Chrome(lines, y => y % 90 >= 50), 12, IsClear));
    }

    private static TextStyle Analyse(Image style, TextSettings? settings = null) => new(Source, style, settings ?? new(), Compute.Default);

    /// <summary>Of the pixels that count, the share in which some channel is off by more than so many levels.</summary>
    private static double WrongShare(Image result, Image truth, int levels, Func<int, bool> counts) =>
        Enumerable.Range(0, (int)truth.Size.Area).Where(counts).Average(pixel =>
            Enumerable.Range(4 * pixel, 4).Any(i => Math.Abs(result.Pixels[i] - truth.Pixels[i]) > levels) ? 1.0 : 0);
}
