using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;
using static Likewise.Engine.Tests.Artistic.Pictures;

namespace Likewise.Engine.Tests.Artistic;

public class StrokeTransferTests
{
    private const int Side = 192;

    private static readonly ArtisticOptions PaintAlone = new() { BrushScale = 1, Content = 0 };

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(1, -1)]
    public void Level_strokes_turn_to_run_along_a_form(int across, int down)
    {
        Image folds = Gray((x, y) => 128 + (50 * Math.Sin(((x * down) - (y * across)) / 14.0)));

        Image picture = Paint(folds, PaintAlone).Picture;

        // The folds themselves are far smoother than this.
        double along = Change(picture, across, down), athwart = Change(picture, -down, across);
        Assert.InRange(athwart, 2 * Change(folds, -down, across), 255);
        Assert.InRange(along / athwart, 0, 0.6);
    }

    [Fact]
    public void Calm_parts_keep_the_paintings_own_strokes_at_their_full_strength()
    {
        ArtisticResult result = Paint(Gray((_, y) => 110 + (y / 8.0)), new() { BrushScale = 1 });

        Assert.Equal(0, Mean(result.DrawSalientMap(Compute.Default), 0, (_, _) => true));
        Assert.InRange(Change(result.Picture, 0, 1) / Change(LevelStrokes(), 0, 1), 0.8, 1.2);
        Assert.InRange(Change(result.Picture, 1, 0) / Change(result.Picture, 0, 1), 0, 0.4);
    }

    [Fact]
    public void Small_forms_are_drawn_in_paint_alone_and_more_content_strengthens_them()
    {
        static bool InWindow(int x, int y) => x % 24 < 8 && y % 24 < 8;
        double Contrast(ArtisticOptions options)
        {
            Image picture = Paint(Gray((x, y) => InWindow(x, y) ? 50 : 180), options).Picture;
            return Mean(picture, 0, (x, y) => !InWindow(x, y)) - Mean(picture, 0, InWindow);
        }

        double alone = Contrast(PaintAlone), usual = Contrast(PaintAlone with { Content = 1 });

        Assert.InRange(Contrast(PaintAlone with { Variant = ArtisticVariant.Patch }), -20, alone / 2);
        Assert.InRange(alone, 30, usual - 5);
        Assert.InRange(Contrast(PaintAlone with { Content = 2 }), usual + 5, 255);
    }

    [Theory]
    [InlineData(240, 205, 190)]
    [InlineData(198, 134, 96)]
    [InlineData(70, 44, 34)]
    public void Skin_of_any_shade_gets_no_large_patches_but_a_bare_wall_of_its_colour_does(int red, int green, int blue)
    {
        double DrawnBetweenOutlines(Func<int, int, (double, double, double)> colorAt) =>
            Mean(Paint(Draw(480, 480, colorAt), PaintAlone).DrawSalientMap(Compute.Default), 0, (x, _) => x is > 140 and < 160);

        Assert.Equal(255, DrawnBetweenOutlines((x, _) => x % 100 < 8 ? (0, 0, 0) : (red, green, blue)));
        Assert.Equal(0, DrawnBetweenOutlines((x, _) => x % 100 < 8 ? (0, 0, 0) : (blue, green, red)));
        Assert.Equal(0, DrawnBetweenOutlines((_, _) => (red, green, blue)));
    }

    [Fact]
    public void A_gray_painting_gives_a_gray_picture_and_a_dark_photo_stays_darker_than_a_light_one()
    {
        Image dark = Paint(Draw(Side, Side, (x, _) => (60 + (x / 6.0), 44, 34)), new()).Picture;
        Image light = Paint(Draw(Side, Side, (x, _) => (200 + (x / 6.0), 180, 160)), new()).Picture;

        Assert.All([dark, light], picture => Assert.Equal(Mean(picture, 0, (_, _) => true), Mean(picture, 2, (_, _) => true), 0.5));
        Assert.InRange(Mean(light, 1, (_, _) => true) - Mean(dark, 1, (_, _) => true), 80, 255);
    }

    [Fact]
    public void A_bright_photo_is_painted_from_plentiful_paint_and_not_from_a_rare_highlight()
    {
        Image night = LevelStrokes();
        night.Paste(Draw(48, 48, (_, _) => (255, 255, 255)), 100, 100);

        Image picture = ArtisticTransfer.Run(night, Gray((_, _) => 245), new() { BrushScale = 1 }, Compute.Default).Picture;

        Assert.InRange(Mean(picture, 1, (_, _) => true), 150, 215);
    }

    [Fact]
    public void The_pixels_are_the_same_at_any_vector_width()
    {
        byte[] Pixels(VectorWidth width) => ArtisticTransfer.Run(Painting(), Photo(), new(), new() { VectorWidth = width }).Picture.Pixels;

        Assert.Equal(Pixels(VectorWidth.Scalar), Pixels(VectorWidth.Bits256));
    }

    [Fact]
    public void A_large_photo_is_shrunk_less_than_its_brush_is_enlarged()
    {
        var (painting, photo) = ArtisticTransfer.WorkingSizes(new(1000, 1000), new(4000, 3000), 2, ArtisticVariant.Strokes);

        Assert.Equal((new Size(1250, 1250), new Size(2500, 1875)), (painting, photo));
    }

    private static Image Gray(Func<int, int, double> levelAt) => Draw(Side, Side, (x, y) => (levelAt(x, y), levelAt(x, y), levelAt(x, y)));

    private static ArtisticResult Paint(Image photo, ArtisticOptions options) =>
        ArtisticTransfer.Run(LevelStrokes(), photo, options, Compute.Default);

    /// <summary>The mean difference between pixels that lie one such step apart.</summary>
    private static double Change(Image picture, int across, int down) => Enumerable.Range(0, 160 * 160).Average(i =>
        Math.Abs(picture[16 + (i % 160), 16 + (i / 160), 1] - picture[16 + (i % 160) + across, 16 + (i / 160) + down, 1]));
}
