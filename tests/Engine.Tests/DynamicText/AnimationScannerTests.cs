using Likewise.Engine.DynamicText;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.DynamicText.BurningGlyph;

namespace Likewise.Engine.Tests.DynamicText;

public sealed class AnimationScannerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(13)]
    public void Keyframes_are_those_that_equations_1_and_2_rank_highest(int width)
    {
        var random = new Random(width);
        int[][] grays = [.. Enumerable.Range(0, 20).Select(_ => random.GetItems<int>([.. Enumerable.Range(0, 256)], width * 5))];
        Image[] frames = Array.ConvertAll(grays, gray => Paint(width, 5, (x, y) => 0xFF000000 + (0x010101 * (uint)gray[(y * width) + x])));
        double Motion(int t)
        {
            int[] change = [.. grays[t].Zip(grays[t - 1], (now, before) => Math.Abs(now - before))];
            return (double)change.Sum(value => value - change.Min()) / (change.Max() - change.Min());
        }

        Animation animation = Scan(frames, 4);

        Assert.Equal(Enumerable.Range(1, 19).OrderByDescending(Motion).Take(4).Order(), animation.KeyframeNumbers);
        Assert.Equal(animation.KeyframeNumbers.Select(number => frames[number].Pixels), animation.Keyframes.Select(frame => frame.Pixels));
        Assert.Equal(grays.Min(gray => gray[^1]), animation.Least.Pixels[^2]);
        Assert.Equal(grays.Max(gray => gray[^1]), animation.Most.Pixels[^2]);
        Assert.Equal(grays.Average(gray => gray[^1]), animation.Mean.Pixels[^2], 0.5);
    }

    [Fact]
    public void Uniform_keyframes_are_evenly_spaced() =>
        Assert.Equal([0, 4, 8], Scan(new BurningGlyph().Frames, 3, KeyframeChoice.Uniform).KeyframeNumbers);

    [Fact]
    public void A_short_animation_is_all_keyframes() => Assert.Equal([0, 1, 2], Scan(new BurningGlyph(3).Frames).KeyframeNumbers);

    [Fact]
    public void Hidden_colour_is_no_motion() =>
        Assert.False(Scan([Paint(3, 3, (_, _) => 0x00FF0000), Paint(3, 3, (_, _) => 0x000000FF)]).Moves);

    [Fact]
    public void The_mask_of_a_burning_glyph_is_its_still_core() =>
        Assert.InRange(
            Overlap(DerivedMask.Of(Scan(new BurningGlyph(ground: (x, y) => 0xFF000000 + (uint)(x << 8)).Frames), Compute.Default)!.Mask),
            0.97, 1);

    [Fact]
    public void The_mask_of_a_flowing_glyph_is_all_that_stands_out()
    {
        Image[] frames = [.. Enumerable.Range(0, 8).Select(t => Paint(96, 72, (x, y) =>
            SourceMask[x, y] > 0 ? 0xFF000000 + (uint)(byte)PositionHash.Of((ulong)t, x, y) : 0xFFFFFFFF))];
        Assert.InRange(Overlap(DerivedMask.Of(Scan(frames), Compute.Default)!.Mask), 0.9, 1);
    }

    [Fact]
    public void The_mask_of_a_shimmering_glyph_in_a_haze_is_its_crisp_core()
    {
        uint Haze(int t, int x, int y) => (uint)(t % 2 * Math.Max(0, 200 - (20 * Source.Distance[x, y])));
        Image[] frames = [.. Enumerable.Range(0, 4).Select(t => Paint(96, 72, (x, y) =>
            SourceMask[x, y] > 0 ? 0xFF00FFFF + (uint)((t * 60) << 16) : 0xFF000000 + Haze(t, x, y)))];
        Assert.InRange(Overlap(DerivedMask.Of(Scan(frames), Compute.Default)!.Mask), 0.97, 1);
    }

    [Fact]
    public void Faint_noise_has_no_mask() => Assert.Null(DerivedMask.Of(
        Scan([.. Enumerable.Range(0, 4).Select(t => Paint(30, 30, (x, y) => 0xFF404040 + (uint)(PositionHash.Of((ulong)t, x, y) & 3)))]),
            Compute.Default));

    private static double Overlap(Image mask) =>
        (double)mask.Pixels.Zip(SourceMask.Pixels).Count(pair => pair is ( > 0, > 0))
            / mask.Pixels.Zip(SourceMask.Pixels).Count(pair => pair != (0, 0));
}
