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

    [Theory]
    [InlineData(1, 1, 7)]
    [InlineData(37, 70, 7)]
    [InlineData(300, 9, 2)]
    public void A_box_blur_of_colours_is_that_of_their_planes(int width, int height, int radius)
    {
        var image = new Image(width, height);
        new Random(width).NextBytes(image.Pixels);
        FloatPlane[] planes = Array.ConvertAll(Planes.Split(image, 4, Compute.Default), plane => Blur.Box(plane, radius, Compute.Default));
        Assert.Equal(Planes.Merge(planes, Compute.Default).Pixels, Blur.Box(image, radius, Compute.Default).Pixels);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(45)]
    [InlineData(131)]
    public void A_filter_gives_the_same_from_bytes_and_floats(int width)
    {
        FloatPlane plane = Noise(width, 6), expected = LinearFilter.Separable(plane, Blur.Binomial, [0.3f, 0.1f, 0.7f], Compute.Default);
        float[] row = new float[width];
        new LinearFilter(Blur.Binomial, [0.3f, 0.1f, 0.7f], plane.Size).Row<byte>(Planes.Merge([plane], Compute.Default).Pixels, 5, row);
        Assert.Equal(expected.Row(5).ToArray(), row);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1.4142)]
    [InlineData(2)]
    public void Bilinear_resampling_reads_the_plane_at_each_pixels_centre(double pitch)
    {
        FloatPlane plane = Noise(41, 23);
        Size size = new((int)Math.Ceiling(41 / pitch), (int)Math.Ceiling(23 / pitch));
        var resampler = new Resampler(plane.Size, size, ResampleFilter.Bilinear, pitch);
        float[] row = new float[size.Width];
        for (int y = 0; y < size.Height; y++)
        {
            resampler.Row(plane, y, row);
            Assert.All(row, (value, x) => Assert.Equal(plane.Sample(Center(x), Center(y)), value, 0.01));
        }

        float Center(int pixel) => (float)(((pixel + 0.5) * pitch) - 0.5);
    }

    [Fact]
    public void Halving_by_a_tent_is_the_binomial_filter_1_3_3_1()
    {
        var point = new FloatPlane(12, 12) { [5, 5] = 64 };
        float[] row = new float[6];
        new Resampler(point.Size, new(6, 6), ResampleFilter.Tent).Row(point, 2, row);
        Assert.Equal([0, 0, 9, 3, 0, 0], row);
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

        float[] across = new float[12], down = new float[12];
        new Sobel(ramp.Size).Slopes<float>(ramp.Values, 4, across, down);
        Assert.Equal((3, -4), (across[5], down[5]));
        Assert.Equal(5, Sobel.Magnitude(ramp, Compute.Default)[5, 4]);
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
