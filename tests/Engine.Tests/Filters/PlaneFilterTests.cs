using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Filters;

public class PlaneFilterTests
{
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(7, 9, 0)]
    [InlineData(45, 20, 2)]
    [InlineData(71, 130, 13)]
    [InlineData(9, 5, 40)]
    public void A_box_blur_is_the_mean_of_its_square(int width, int height, int radius)
    {
        FloatPlane plane = Noise(width, height), blurred = Blur.Box(plane, radius, Compute.Default);
        int[] steps = [.. Enumerable.Range(-radius, (2 * radius) + 1)];
        for (int i = 0; i < plane.Values.Length; i += 3)
        {
            var (y, x) = Math.DivRem(i, width);
            double mean =
                steps.Average(dy => steps.Average(dx => plane[Math.Clamp(x + dx, 0, width - 1), Math.Clamp(y + dy, 0, height - 1)]));
            Assert.Equal(mean, blurred[x, y], 0.01);
        }
    }

    [Fact]
    public void A_Gaussian_spreads_a_point_by_its_sigma()
    {
        var point = new FloatPlane(41, 41) { [20, 20] = 1 };
        float[] spread = Blur.Gaussian(point, 3, Compute.Default).Values;
        Assert.Equal(1, spread.Sum(), 1e-4);
        Assert.Equal(3, Math.Sqrt(spread.Select((value, i) => value * Math.Pow((i % 41) - 20, 2)).Sum()), 0.05);
    }

    [Fact]
    public void Gradients_give_the_slope_of_a_ramp()
    {
        var ramp = new FloatPlane(12, 8);
        for (int i = 0; i < ramp.Values.Length; i++)
        {
            ramp.Values[i] = (3 * (i % 12)) - (4 * (i / 12));
        }

        Assert.Equal(3, Gradient.X(ramp, Compute.Default)[5, 4]);
        Assert.Equal(-4, Gradient.Y(ramp, Compute.Default)[5, 4]);
        Assert.Equal(5, Gradient.Magnitude(ramp, Compute.Default)[5, 4]);
    }

    [Fact]
    public void An_image_survives_being_split_and_merged()
    {
        var image = new Image(13, 7);
        new Random(1).NextBytes(image.Pixels);
        Assert.Equal(image.Pixels, Planes.Merge(Planes.Split(image, 4, Compute.Default), Compute.Default).Pixels);
    }

    [Fact]
    public void Otsu_cuts_between_two_clusters_and_above_a_single_value()
    {
        Assert.InRange(Otsu.Threshold([1, 2, 2, 3, 1, 2, 20, 22]), 9, 14);
        Assert.Equal(5, Otsu.Threshold([5, 5, 5]));
    }

    private static FloatPlane Noise(int width, int height)
    {
        var image = new Image(width, height, 1);
        new Random(width).NextBytes(image.Pixels);
        return Planes.Luminance(image, Compute.Default);
    }
}
