using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;

namespace Likewise.Engine.Tests.Appearance;

public class AppearanceTransferTests
{
    private const int TreeX = 105, PostX = 30;

    private static readonly ScenePair Pair = ScenePair.AlreadyAligned(Tree(50, 120, summer: false), Tree(50, 120, summer: true));
    private static readonly Image Winter = Tree(TreeX, PostX, summer: false);
    private static readonly AppearanceOptions Draft = new() { Quality = Quality.Draft };
    private static readonly Lazy<AppearanceResult> Auto = new(() => Run(Draft));

    [Fact]
    public void Leaves_grow_beyond_the_twigs_and_the_rest_is_only_recoloured()
    {
        Image picture = Auto.Value.Picture, mask = Auto.Value.DrawMask(Compute.Default);
        static bool BeyondTwigs(int x, int y) => double.Hypot(x - TreeX, y - CrownY) is > TwigRadius + 1 and < TwigRadius + 4;
        Assert.InRange(Mean(mask, 0, InCrown), 220, 255);
        Assert.InRange(Mean(mask, 0, BeyondTwigs), 170, 255);
        Assert.InRange(Mean(picture, 2, BeyondTwigs), 0, 90);
        Assert.InRange(Mean(mask, 0, (x, _) => x < 50), 0, 10);
        Assert.InRange(Mean(picture, 2, (x, y) => x < 50 && y < 70), 220, 245);
        Assert.InRange(Mean(picture, 0, (x, y) => x == PostX && y is > 95 and < 110), 190, 255);
    }

    [Fact]
    public void Colour_mode_synthesizes_nothing_and_texture_mode_everything()
    {
        AppearanceResult color = Run(Draft with { Mode = AppearanceMode.Color });
        AppearanceResult texture = Run(Draft with { Mode = AppearanceMode.Texture });
        Assert.Equal(0, Mean(color.DrawMask(Compute.Default), 0, (_, _) => true));
        Assert.Equal(255, Mean(texture.DrawMask(Compute.Default), 0, (_, _) => true));
        Assert.Equal(Auto.Value.DrawError(Compute.Default).Pixels, color.DrawError(Compute.Default).Pixels);
        Assert.InRange(Mean(color.Picture, 1, (x, y) => x < 20 && y > 95), 150, 175);
        Assert.InRange(Mean(texture.Picture, 2, InCrown), 0, 45);
    }

    [Theory]
    [InlineData(60, 45, 35)]
    [InlineData(220, 40, 30)]
    public void A_thing_on_a_ground_that_gets_new_texture_keeps_its_outline(int red, int green, int blue)
    {
        static (double, double, double) Lawn(int x, int y) => (80 + (20 * Blotch(x, y, 1)), 150 + (20 * Blotch(x, y, 1)), 60);
        static bool InThing(int x, int y, int border) => Math.Abs(x - 70) < 5 + border && Math.Abs(y - 60) < 30 + border;
        Image snow = Draw(Width, Height, (x, y) => (150 + (100 * Blotch(x, y, 4)), 150 + (100 * Blotch(x, y, 4)), 250));
        Image target = Draw(Width, Height, (x, y) => InThing(x, y, 0) ? (red, green, blue) : Lawn(x + 7, y));

        Image mask = AppearanceTransfer.Run(ScenePair.AlreadyAligned(Draw(Width, Height, Lawn), snow), target, null, Draft, Compute.Default)
            .DrawMask(Compute.Default);

        Assert.InRange(Mean(mask, 0, (x, y) => InThing(x, y, -1)), 0, 10);
        Assert.InRange(Mean(mask, 0, (x, y) => InThing(x, y, 8) && !InThing(x, y, 2)), 230, 255);
    }

    [Fact]
    public void The_least_texture_amount_leaves_the_crown_alone() =>
        Assert.InRange(Mean(Run(Draft with { TextureAmount = 0 }).DrawMask(Compute.Default), 0, InCrown), 0, 20);

    [Fact]
    public void Pixels_depend_on_the_seed_but_not_on_threads_or_vectors()
    {
        Assert.Equal(Auto.Value.Picture.Pixels, Run(Draft, new() { Threads = 1, VectorWidth = VectorWidth.Bits128 }).Picture.Pixels);
        Assert.NotEqual(Auto.Value.Picture.Pixels, Run(Draft with { Seed = 1 }).Picture.Pixels);
    }

    [Theory]
    [InlineData(AppearanceMode.Color)]
    [InlineData(AppearanceMode.Texture)]
    public void Segments_decide_what_the_photos_cannot(AppearanceMode mode)
    {
        // The two halves look alike before, and turn red and blue. The target's masks are the other way round.
        Image gray = Draw(96, 64, (x, y) => (100 + (30 * Blotch(x, y, 2)), 110, 110));
        var pair = ScenePair.AlreadyAligned(gray, Draw(96, 64, (x, _) => x < 48 ? (220, 30, 30) : (30, 30, 220)));
        var segments = new CoSegmentation(
            Draw(48, 32, (x, _) => x < 24 ? (0, 0, 0) : (255, 255, 0)), Draw(96, 64, (x, _) => x < 48 ? (250, 252, 4) : (3, 0, 5)));

        Image picture = AppearanceTransfer.Run(pair, gray, segments, Draft with { Mode = mode }, Compute.Default).Picture;
        Assert.InRange(Mean(picture, 2, (x, _) => x < 20), 180, 255);
        Assert.InRange(Mean(picture, 0, (x, _) => x > 76), 180, 255);
    }

    [Fact]
    public void Transparent_parts_of_the_style_are_not_copied_and_the_target_keeps_its_alpha()
    {
        Image gray = Draw(64, 48, (x, y) => (100 + (30 * Blotch(x, y, 2)), 110, 110)), target = gray.Clone();
        Image style = Draw(64, 48, (x, _) => x < 32 ? (255, 0, 0) : (0, 200, 0));
        for (int i = 0; i < 64 * 48; i++)
        {
            (style.Pixels[(4 * i) + 3], target.Pixels[(4 * i) + 3]) = ((byte)(i % 64 < 32 ? 0 : 255), (byte)i);
        }

        Image picture = AppearanceTransfer.Run(
            ScenePair.AlreadyAligned(gray, style), target, null, Draft with { Mode = AppearanceMode.Texture }, Compute.Default).Picture;
        Assert.InRange(Mean(picture, 0, (_, _) => true), 0, 2);
        Assert.Equal(target.Pixels.Where((_, i) => i % 4 == 3), picture.Pixels.Where((_, i) => i % 4 == 3));
    }

    [Theory]
    [InlineData(16, 16, 16, 16)]
    [InlineData(17, 301, 250, 19)]
    [InlineData(90, 61, 16, 23)]
    public void Flat_pictures_of_any_shape_take_the_style_colour(int width, int height, int targetWidth, int targetHeight)
    {
        ScenePair pair =
            ScenePair.Align(Draw(width, height, (_, _) => (90, 90, 90)), Draw(width, height, (_, _) => (20, 140, 200)), Compute.Default)!;
        Image picture =
            AppearanceTransfer.Run(pair, Draw(targetWidth, targetHeight, (_, _) => (90, 90, 90)), null, Draft, Compute.Default).Picture;
        Assert.InRange(Difference(Draw(targetWidth, targetHeight, (_, _) => (20, 140, 200)), picture), 0, 1);
    }

    [Fact]
    public void Progress_rises_until_the_job_is_canceled()
    {
        using var cancellation = new CancellationTokenSource();
        var reports = new List<double>();
        void Progress(double done)
        {
            reports.Add(done);
            if (done > 0.5)
            {
                cancellation.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Run(Draft, new() { Cancellation = cancellation.Token, Progress = Progress }));
        Assert.Equal(reports.Order(), reports);
        Assert.Single(reports, done => done > 0.5);
    }

    private static bool InCrown(int x, int y) => double.Hypot(x - TreeX, y - CrownY) < TwigRadius - 6;

    private static AppearanceResult Run(AppearanceOptions options, Compute? compute = null) =>
        AppearanceTransfer.Run(Pair, Winter, null, options, compute ?? Compute.Default with { Threads = 3 });
}
