using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Glyphs.Faces;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Text.Effects;

namespace Likewise.Engine.Tests.Glyphs;

public class FaceTests
{
    private static readonly GlyphShape Glyph = Shape(Masks.Strokes(
        160, 9, (0.3, 0.25, 0.3, 0.75), (0.3, 0.25, 0.7, 0.25), (0.7, 0.25, 0.6, 0.52), (0.3, 0.52, 0.6, 0.52), (0.5, 0.52, 0.72, 0.75)));

    private static readonly Dictionary<string, Func<int, int, float, byte[]>> Styles = new()
    {
        ["rim"] = (_, y, d) => d < 0 ? [255, (byte)(60 + y), 40, 255] : d < 6 ? [0, 0, 0, 255] : [250, 240, 150, 255],
        ["sticker"] = (_, _, d) => d < 0 ? [255, 170, 210, 255] : d < 12 ? [255, 255, 255, 255] : [10, 20, 70, 255],
        ["glow"] = (_, _, d) => d < 0 ? [240, 255, 255, 255] : [0, (byte)(170 * Math.Exp(-d / 9)), 60, 255],
        ["shadow"] = (x, y, d) => d < 0 ? [200, 40, 40, 255] : [0, 0, 0, (byte)(Glyph.SignedDistance.Sample(x - 6, y - 7) < 0 ? 160 : 0)],
        ["texture"] = (x, y, d) =>
            d < 0 ? [(byte)(150 + (100 * Blotch(x, y, 3))), 90, 30, 255] : [30, (byte)(70 * Blotch(x, y, 2)), 90, 255],
    };

    public static TheoryData<string> StyleNames { get; } = [.. Styles.Keys];

    [Theory]
    [MemberData(nameof(StyleNames))]
    public void The_face_is_found_without_its_effect(string style) =>
        Assert.InRange(Overlap(FaceFinder.InStyle(Draw(Glyph, Styles[style]), Compute.Default)!.Mask, Glyph.Mask), 0.93, 1);

    [Fact]
    public void A_large_picture_gives_a_mask_of_its_size_whatever_the_threads()
    {
        Image style = Resampler.Resize(Draw(Glyph, Styles["rim"]), new(720, 720), Compute.Default);
        FoundFace face = FaceFinder.InStyle(style, Compute.Default)!;
        Assert.True(face.IsSure);
        Assert.InRange(Overlap(face.Mask, Resampler.Resize(Glyph.Mask, style.Size, Compute.Default)), 0.93, 1);
        Assert.Equal(face.Mask.Pixels, FaceFinder.InStyle(style, Compute.Default with { Threads = 1 })!.Mask.Pixels);
    }

    [Fact]
    public void Blotches_are_no_sure_face() => Assert.NotEqual(true, FaceFinder.InStyle(
        Draw(Glyph, (x, y, _) => [(byte)(255 * Blotch(x, y, 5)), (byte)(255 * Blotch(x + 99, y, 7)), 0, 255]), Compute.Default)?.IsSure);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 40)]
    [InlineData(50, 50)]
    public void A_plain_picture_has_no_face(int width, int height) => Assert.Null(FaceFinder.InStyle(new(width, height), Compute.Default));

    [Theory]
    [InlineData(2, -1, 0, 0)]
    [InlineData(0, 0, 2, 0)]
    [InlineData(0, 0, -2, 0)]
    [InlineData(0, 0, 0, 2)]
    public void A_rough_tracing_is_moved_onto_the_edges(int right, int down, int thicker, int wobble)
    {
        GlyphShape rough = Shape(Masks.Of(160, 160, (x, y) => thicker > Glyph.SignedDistance.Sample(
            x - right + (wobble * MathF.Sin(y / 7f)), y - down + (wobble * MathF.Sin(x / 6f)))));
        Assert.InRange(Overlap(rough.Mask, Glyph.Mask), 0, 0.91);
        Assert.InRange(Overlap(EdgeFit.Correct(rough.Mask, Draw(Glyph, Styles["glow"]), Compute.Default).Mask, Glyph.Mask), 0.96, 1);
    }

    [Fact]
    public void A_true_source_that_lies_off_is_moved_whole()
    {
        const int Right = 2, Up = 1;
        byte[] pixels = Glyph.Mask.Pixels;
        var off = new Image(160, 160, 1, [.. pixels[((160 * Up) - Right)..], .. pixels[..((160 * Up) - Right)]]);

        Assert.Equal(pixels, EdgeFit.Correct(off, Draw(Glyph, Styles["glow"]), Compute.Default).Mask.Pixels);
    }

    [Theory]
    [MemberData(nameof(StyleNames))]
    public void A_true_source_is_left_alone(string style) =>
        Assert.Same(Glyph.Mask, EdgeFit.Correct(Glyph.Mask, Draw(Glyph, Styles[style]), Compute.Default).Mask);

    private static double Overlap(Image first, Image second) =>
        (double)first.Pixels.Zip(second.Pixels).Count(pair => pair is ( > 127, > 127))
        / first.Pixels.Zip(second.Pixels).Count(pair => pair is ( > 127, _) or (_, > 127));
}
