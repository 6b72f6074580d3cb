using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;
using static Likewise.Engine.Tests.Artistic.Pictures;

namespace Likewise.Engine.Tests.Artistic;

public class ArtisticTransferTests
{
    private static readonly ArtisticOptions Plain = new() { BrushScale = 1 }, Paper = Plain with { Variant = ArtisticVariant.Patch };

    public static TheoryData<ArtisticVariant, Quality> Ways { get; } = new()
    {
        { ArtisticVariant.Strokes, Quality.Normal }, { ArtisticVariant.Strokes, Quality.Draft },
        { ArtisticVariant.Patch, Quality.Normal }, { ArtisticVariant.Patch, Quality.Best }, { ArtisticVariant.Pixel, Quality.Draft },
    };

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_result_has_the_subject_in_the_paintings_strokes_and_colours_at_any_thread_count(
        ArtisticVariant variant, Quality quality)
    {
        ArtisticOptions options = Plain with { Variant = variant, Quality = quality };
        Image picture = Run(options, threads: 3);
        Assert.InRange(Mean(picture, 1, InDisc) - Mean(picture, 1, OnGround), 50, 255);
        Assert.InRange(Mean(picture, 2, OnGround) - Mean(picture, 0, OnGround), 70, 95);
        Assert.InRange(Roughness(picture), Roughness(Painting()) / 2, Roughness(Painting()) * 1.3);
        AssertStrokesSlant(picture);
        Assert.Equal(picture.Pixels, Run(options, threads: 1).Pixels);
    }

    [Fact]
    public void The_borders_of_patches_are_no_rougher_than_the_paint_between_them()
    {
        Image picture = Run(Plain, photo: Draw(320, 320, (_, _) => (128, 128, 128)));
        double[] byPhase = [.. Enumerable.Range(0, 32).Select(phase => Roughness(picture, (x, _) => x % 32 == phase))];
        Assert.All(byPhase, roughness => Assert.InRange(roughness / byPhase.Average(), 0.7, 1.25));
    }

    [Theory]
    [InlineData(ArtisticVariant.Strokes)]
    [InlineData(ArtisticVariant.Patch)]
    public void The_photos_colours_can_be_kept(ArtisticVariant variant)
    {
        Image picture = Run(Plain with { Variant = variant, Colors = ArtisticColors.Photo }), photo = Photo();
        Assert.Equal(Mean(photo, 0, OnGround) - Mean(photo, 2, OnGround), Mean(picture, 0, OnGround) - Mean(picture, 2, OnGround), 2.0);
        Assert.InRange(Roughness(picture), Roughness(Painting()) / 3, Roughness(Painting()) * 1.3);
        AssertStrokesSlant(picture);
    }

    [Fact]
    public void More_content_brings_out_the_windows_under_the_papers_patches()
    {
        double Contrast(double content)
        {
            Image picture = Run(Paper with { Content = content });
            return Mean(picture, 1, (x, y) => InDisc(x, y) && x % 12 >= 4) - Mean(
                picture, 1, (x, y) => InDisc(x, y) && x % 12 < 4 && y % 12 < 5);
        }

        Assert.InRange(Contrast(0), -10, 20);
        Assert.InRange(Contrast(1), 40, 85);
        Assert.InRange(Contrast(2), 86, 255);
    }

    [Fact]
    public void A_larger_brush_makes_broader_strokes() =>
        Assert.InRange(Roughness(Run(Plain with { BrushScale = 2 })) / Roughness(Run(Plain)), 0.3, 0.8);

    [Theory]
    [InlineData(ArtisticVariant.Strokes)]
    [InlineData(ArtisticVariant.Patch)]
    public void Every_weight_and_the_seed_change_the_picture(ArtisticVariant variant)
    {
        ArtisticOptions[] all =
        [
            Plain, Plain with { LuminanceWeight = 5 }, Plain with { SaturationWeight = 5 }, Plain with { EdgeWeight = 5 },
            Plain with { BlurWeight = 5 },
            Plain with { HueWeight = 5 }, Plain with { Coherence = 1 }, Plain with { Seed = 1 }, Plain with { Quality = Quality.Draft },
        ];
        Assert.Distinct(
            all.Select(options => Convert.ToBase64String(Run(options with { Variant = variant }, photo: Photo(96, 64)).Pixels)));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void Any_sizes_are_painted_all_over(ArtisticVariant variant, Quality quality)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 6; trial++)
        {
            int Side() => trial == 0 ? 32 : random.Next(32, 100);
            Image painting = Draw(Side(), Side(), (_, _) => (10, 120, 200)), photo = Draw(Side(), Side(), (_, _) => (200, 50, 50));
            Image picture = ArtisticTransfer.Run(painting, photo, new() { Variant = variant, Quality = quality }, Compute.Default).Picture;
            Assert.Equal(photo.Size, picture.Size);
            Assert.InRange(Difference(Draw(photo.Width, photo.Height, (_, _) => (10, 120, 200)), picture), 0, 0.5);
        }
    }

    [Fact]
    public void The_paintings_transparent_parts_are_avoided_and_the_photos_are_kept()
    {
        Image painting = Painting(), photo = Photo(96, 64);
        for (int y = 0; y < 64; y++)
        {
            painting.Row(y).Clear();
            photo[5, y, 3] = 0;
        }

        Image picture = ArtisticTransfer.Run(painting, photo, Plain, Compute.Default).Picture;
        Assert.Equal(0, Mean(picture, 3, (x, _) => x == 5));
        Assert.InRange(Mean(picture, 3, (x, _) => x != 5), 253, 255);
    }

    private static bool OnGround(int x, int y) => x > 120;

    private static double Roughness(Image image, Func<int, int, bool>? where = null) =>
        Mean(Draw(image.Width - 1, image.Height, (x, y) => (Math.Abs(image[x + 1, y, 1] - image[x, y, 1]), 0, 0)), 0, where ?? OnGround);

    private static Image Run(ArtisticOptions options, int threads = 2, Image? photo = null) =>
        ArtisticTransfer.Run(Painting(), photo ?? Photo(), options, new() { Threads = threads }).Picture;

    /// <summary>Noise is as rough along the painting's strokes as across them.</summary>
    private static void AssertStrokesSlant(Image picture)
    {
        double Change(int down) => Enumerable.Range(0, 70 * 100).Average(i =>
            Math.Abs(picture[110 + (i % 70), 10 + (i / 70), 1] - picture[111 + (i % 70), 10 + (i / 70) + down, 1]));
        Assert.InRange(Change(-1) / Change(1), 0, 0.6);
    }
}
