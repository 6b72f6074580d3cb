using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Tests.Glyphs;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.DynamicText.BurningGlyph;

namespace Likewise.Engine.Tests.DynamicText;

public class LetterShapeTests
{
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(-2, 1, 0)]
    [InlineData(0, 0, 1)]
    public void A_mask_that_is_off_or_thin_still_gives_exactly_the_targets_ink(int right, int down, int thinner)
    {
        var example = new BurningGlyph();
        Image shifted = Masks.Of(96, 72, (x, y) => SourceMask[Math.Clamp(x - right, 0, 95), Math.Clamp(y - down, 0, 71)] > 0);
        var rough = Figure.OfGlyph(Morphology.Erode(shifted, thinner), Compute.Default);

        Image frame = example.Render(DynamicTextTransfer.Match(Scan(example.Frames), rough, Target, new(), Compute.Default))[3];

        Assert.DoesNotContain(PixelsOf(frame.Size), p => frame[p.X, p.Y, 2] > 100 != TargetMask[p.X, p.Y] > 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_moving_coat_follows_slants_ends_and_narrow_gaps(int seed)
    {
        // The coat reaches two pixels beyond the ink, and the example has only upright and level edges.
        var random = new Random(seed);
        double Place() => 0.15 + (0.7 * random.NextDouble());
        var source = new GlyphShape(SourceMask, Compute.Default);
        var target = new GlyphShape(
            Masks.Strokes(100, 4, [.. Enumerable.Range(0, 4).Select(_ => (Place(), Place(), Place(), Place()))]), Compute.Default);
        Image[] frames = [.. Enumerable.Range(0, 4).Select(t => Paint(96, 72, (x, y) =>
            source.SignedDistance[x, y] < 2 ? 0xFF00FF00 + (uint)(PositionHash.Of((ulong)t, x / 4, y / 4) & 255) : 0xFF000000))];
        var result = new Image(100, 100);

        DynamicTextTransfer.Match(Scan(frames), Source, Figure.OfGlyph(target.Mask, Compute.Default), new(), Compute.Default)
            .Render(frames[1], result, Compute.Default);

        Assert.DoesNotContain(PixelsOf(result.Size), p =>
            target.SignedDistance[p.X, p.Y] is var distance and (< 1.2f or > 2.8f and < 6) && result[p.X, p.Y, 1] > 127 != distance < 2);
    }

    [Fact]
    public void Lifting_clears_the_ground_and_leaves_solid_ink_and_flames_as_clear_as_they_are_dim()
    {
        var example = new BurningGlyph();
        Animation animation = Scan(example.Frames);
        Animator animator = example.Match(new(), animation);
        Image frame = example.Render(animator)[2], lifted = frame.Clone();

        new Embedder(animation, Source, animator, animator.Size, Blend.Matte, Compute.Default).Lift(lifted, Compute.Default);

        Assert.All(PixelsOf(frame.Size).Where(p => frame[p.X, p.Y] is 0 or > 20), p =>
            Assert.Equal(TargetMask[p.X, p.Y] > 0 ? 255 : frame[p.X, p.Y], lifted[p.X, p.Y, 3], 1.0));
    }
}
