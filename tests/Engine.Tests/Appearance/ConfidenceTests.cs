using Likewise.Engine.Appearance;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;

namespace Likewise.Engine.Tests.Appearance;

/// <summary>Only what the example explains changes, and it changes as the example did.</summary>
public class ConfidenceTests
{
    private const int SkyRows = 40;

    private static readonly (double, double, double) PaleSky = (225, 230, 238);
    private static readonly Image Summer = Land(PaleSky, (x, y) => Green(x, y, 1));

    // The leaves have moved, and each square tree has turned red or yellow.
    private static readonly ScenePair Autumn = ScenePair.AlreadyAligned(Summer, Land(PaleSky, (x, y) =>
    {
        double light = Light(x, y, 2);
        return Blotch(x, y, 20, 5) < 0.5 ? (200 * light, 60 * light, 30 * light) : (150 * light, 130 * light, 20 * light);
    }));

    // Lumps of snow, which grow from 2 pixels at the horizon to 6 at the foot.
    private static readonly ScenePair Snow = ScenePair.AlreadyAligned(Summer, Land(PaleSky, (x, y) =>
    {
        double lump = 110 * Blotch(x, y, y < 80 ? 2 : 6, 3);
        return (130 + lump, 135 + lump, 175 + (0.7 * lump));
    }));

    private static readonly ScenePair Shade = ScenePair.AlreadyAligned(Summer, Land(PaleSky, (x, y) => Grained((85, 100, 160), x, y, 3)));

    [Theory]
    [InlineData(210, 35, 30)]
    [InlineData(235, 210, 35)]
    [InlineData(30, 170, 60)]
    [InlineData(35, 70, 200)]
    [InlineData(130, 130, 130)]
    public void A_thing_that_the_source_lacks_keeps_its_colour(int red, int green, int blue)
    {
        static bool InThing(int x, int y, int radius) => double.Hypot(x - 80, y - 85) < radius;
        Image target = Land(PaleSky, (x, y) => InThing(x, y, 18) ? (red, green, blue) : Green(x, y, 7));
        foreach (ScenePair pair in (ScenePair[])[Autumn, Snow])
        {
            AppearanceResult result = Run(pair, target);
            double Inside(int channel) => Mean(result.Picture, channel, (x, y) => InThing(x, y, 10));
            double light = (Inside(0) + Inside(1) + Inside(2)) / (red + green + blue);
            Assert.InRange(light, 0.9, 1.15);
            Assert.Equal([red, green, blue], [Inside(0) / light, Inside(1) / light, Inside(2) / light], (a, b) => Math.Abs(a - b) < 8);
            Assert.InRange(Mean(result.DrawConfidence(Compute.Default), 0, (x, y) => InThing(x, y, 10)), 0, 5);
            Assert.InRange(Mean(result.Picture, 0, (x, y) => y > 60 && !InThing(x, y, 22)), 140, 255);
        }
    }

    [Fact]
    public void A_green_more_vivid_than_any_in_the_source_still_turns()
    {
        Image picture = Run(Autumn, Land(PaleSky, (x, y) => (50 * Light(x, y, 7), 190 * Light(x, y, 7), 10))).Picture;
        Assert.InRange(Mean(picture, 0, (_, y) => y > SkyRows) / Mean(picture, 1, (_, y) => y > SkyRows), 1.4, 3);
    }

    [Fact]
    public void Each_tree_takes_a_colour_of_its_own_and_keeps_its_shading()
    {
        Image picture = Run(Autumn, Land(PaleSky, (x, y) => Green(x, y, 7)), AppearanceMode.Color).Picture;
        double[] hues =
        [
            .. Enumerable.Range(0, 64).Select(square =>
            {
                bool Within(int x, int y) => (x / 10) + (16 * ((y - 60) / 15)) == square && y >= 60;
                return Mean(picture, 1, Within) / Mean(picture, 0, Within);
            }),
        ];
        Assert.InRange(hues.Max() - hues.Min(), 0.3, 1);
        double lit = Mean(picture, 0, (x, y) => y > 60 && Light(x, y, 7) > 1.15);
        Assert.InRange(lit / Mean(picture, 0, (x, y) => y > 60 && Light(x, y, 7) < 0.85), 1.3, 2);
    }

    [Fact]
    public void Snow_is_finer_towards_the_targets_own_horizon_and_stays_out_of_its_sky()
    {
        const int Low = 58;
        AppearanceResult result = Run(Snow, Draw(Width, Height, (x, y) => y < Low ? (90 + (2 * y), 140 + y, 230) : Green(x, y, 7)));
        double Steps(int top) => Enumerable.Range(0, 16 * (Width - 1))
            .Average(i => Math.Abs(result.Picture[i / 16, top + (i % 16)] - result.Picture[(i / 16) + 1, top + (i % 16)]));
        Assert.InRange(Steps(Low + 6) / Steps(Height - 18), 1.5, 4);
        Assert.InRange(Mean(result.DrawMask(Compute.Default), 0, (_, y) => y < Low - 2), 0, 1);
        Assert.InRange(Mean(result.DrawMask(Compute.Default), 0, (_, y) => y > Height - 20), 230, 255);
    }

    [Theory]
    [InlineData(AppearanceMode.Auto)]
    [InlineData(AppearanceMode.Color)]
    public void Snow_from_blue_shade_is_white_on_the_grass_and_straw_of_another_place(AppearanceMode mode)
    {
        (int, int, int) grass = (90, 160, 20), straw = (165, 145, 90), wall = (235, 200, 35);
        Image target = Land((70, 130, 230), (x, y) => Grained(x < 50 ? grass : x < 100 ? straw : wall, x, y, 7));
        AppearanceResult result = Run(Shade, target, mode);
        double Level(int channel, int left) => Mean(result.Picture, channel, (x, y) => y > 60 && x > left + 10 && x < left + 40);
        foreach (int left in (int[])[0, 50])
        {
            Assert.InRange(Level(0, left), 180, 245);
            Assert.InRange(Level(2, left) - Level(0, left), 0, 30);
        }

        // The sky and the yellow wall stay bare.
        Assert.InRange(Mean(result.DrawConfidence(Compute.Default), 0, (_, y) => y < SkyRows - 2), 0, 1);
        Assert.InRange(Level(2, 100), 20, 60);
    }

    [Fact]
    public void Snow_on_the_same_grass_keeps_its_shade_only_under_the_same_sky()
    {
        double Red((double, double, double) sky) => Mean(Run(Shade, Land(sky, (x, y) => Green(x, y, 7))).Picture, 0, (_, y) => y > 60);
        Assert.InRange(Red(PaleSky), 70, 100);
        Assert.InRange(Red((190, 198, 208)), 180, 245);
    }

    [Theory]
    [InlineData(85, 100, 160, 1)]
    [InlineData(25, 35, 70, 3)]
    [InlineData(97, 97, 97, 3)]
    public void A_blue_filter_nightfall_and_black_and_white_are_not_snow(int red, int green, int blue, int grain)
    {
        ScenePair pair = ScenePair.AlreadyAligned(Summer, Land(PaleSky, (x, y) => Grained((red, green, blue), x, y, grain)));
        Image picture = Run(pair, Land((70, 130, 230), (x, y) => Green(x, y, 7))).Picture;
        Assert.InRange(Mean(picture, 0, (_, y) => y > 60), red - 20, red + 20);
    }

    [Fact]
    public void The_sources_own_view_gives_back_the_style_but_for_what_is_new_in_it()
    {
        Assert.InRange(Difference(Snow.Style, Run(Snow, Summer).Picture), 0, 0.5);

        static bool InCar(int x, int y) => x is > 20 and < 50 && y is > 90 and < 105;
        Image picture = Run(Snow, Land(PaleSky, (x, y) => InCar(x, y) ? (200, 30, 30) : Green(x, y, 1))).Picture;
        Assert.InRange(Mean(picture, 2, InCar), 20, 60);
        Assert.Equal(Snow.Style.Row(100)[320..].ToArray(), picture.Row(100)[320..].ToArray());
    }

    private static double Light(int x, int y, int seed) => 0.7 + (0.6 * Blotch(x, y, 2, seed));

    private static (double, double, double) Green(int x, int y, int seed) => Grained((80, 115, 45), x, y, seed);

    private static (double, double, double) Grained((int Red, int Green, int Blue) color, int x, int y, int seed) =>
        (color.Red * Light(x, y, seed), color.Green * Light(x, y, seed), color.Blue * Light(x, y, seed));

    private static Image Land((double, double, double) sky, Func<int, int, (double, double, double)> ground) =>
        Draw(Width, Height, (x, y) => y < SkyRows ? sky : ground(x, y));

    private static AppearanceResult Run(ScenePair pair, Image target, AppearanceMode mode = AppearanceMode.Auto) =>
        AppearanceTransfer.Run(pair, target, null, new() { Mode = mode, Quality = Quality.Draft }, Compute.Default);
}
