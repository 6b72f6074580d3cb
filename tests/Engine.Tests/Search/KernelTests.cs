using System.Runtime.Intrinsics;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Search.Kernels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

public class KernelTests
{
    public static TheoryData<int, int> Shapes =>
        new() { { 3, 3 }, { 3, 10 }, { 5, 4 }, { 5, 6 }, { 5, 7 }, { 5, 12 }, { 5, 15 }, { 7, 6 }, { 11, 33 }, { 15, 4 } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Distance_is_the_sum_of_squares_at_every_width(int patchSize, int channels)
    {
        Image target = Scenes.Noise(17, 13, channels, 1, range: 80), source = Scenes.Noise(19, 11, channels, 2, range: 80);
        var random = new Random(patchSize);
        foreach (VectorWidth width in Scenes.Widths)
        {
            PatchDistance distance = Distance(target, source, patchSize, width);
            for (int trial = 0; trial < 20; trial++)
            {
                int x = random.Next(17), y = random.Next(13), u = random.Next(19), v = random.Next(11);
                var offsets = Enumerable.Range(-(patchSize / 2), patchSize).ToArray();
                int expected = offsets.Sum(dy => offsets.Sum(dx => Enumerable.Range(0, channels)
                    .Sum(c => (int)Math.Pow(target.Clamped(x + dx, y + dy, c) - source.Clamped(u + dx, v + dy, c), 2))));
                Assert.Equal(expected, distance.DangerousBetween(x, y, u, v));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Gross_mismatches_saturate_alike_at_every_width(int patchSize, int channels)
    {
        Image target = Scenes.Noise(16, 16, channels, 3), source = Scenes.Noise(16, 16, channels, 4);
        int[][] costs =
        [
            .. Scenes.Widths.Select(width => Distance(target, source, patchSize, width))
                .Select(distance =>
                    Enumerable.Range(0, 256).Select(i => distance.DangerousBetween(i % 16, i / 16, i / 16, i % 16)).ToArray()),
        ];
        Assert.All(costs, atWidth => Assert.Equal(costs[0], atWidth));
    }

    [Fact]
    public void A_larger_difference_in_one_channel_never_costs_less()
    {
        foreach (int sign in new[] { -1, 1 })
        {
            uint[] costs = [.. Enumerable.Range(0, 256).Select(difference => ScalarLanes.PairCost(sign * difference, 40))];
            Assert.Equal(costs.Order(), costs);
        }
    }

    [Fact]
    public unsafe void The_portable_operations_that_ARM_runs_equal_the_scalar_twin()
    {
        var random = new Random(5);
        byte[] bytes = new byte[32];
        for (int trial = 0; trial < 2000; trial++)
        {
            random.NextBytes(bytes);
            Vector128<byte> x = Vector128.Create(bytes), y = Vector128.Create(bytes, 16);
            Vector128<byte> weights = (y.AsUInt16() & Vector128<ushort>.One).AsByte();
            for (int lane = 0; lane < 4; lane++)
            {
                uint a = x.AsUInt32()[lane], b = y.AsUInt32()[lane];
                Assert.Equal(ScalarLanes.PairCosts((byte*)&a, (byte*)&b), Lanes128.PortablePairCosts(x, y).AsUInt32()[lane]);
                Assert.Equal(ScalarLanes.MultiplyHigh16(a, b), Lanes128.PortableMultiplyHigh16(x, y).AsUInt32()[lane]);
                Assert.Equal(ScalarLanes.Fold16(a, weights.AsUInt32()[lane]), Lanes128.PortableFold16(x, weights).AsUInt32()[lane]);
            }
        }
    }

    [Theory]
    [InlineData(3, 1, 1)]
    [InlineData(3, 2, 4)]
    [InlineData(5, 1, 6)]
    [InlineData(5, 2, 3)]
    [InlineData(5, 3, 10)]
    [InlineData(11, 1, 21)]
    [InlineData(23, 3, 4)]
    public void A_vote_is_the_mean_of_the_covering_patches_at_every_width(int patchSize, int step, int channels)
    {
        Image style = Scenes.Noise(31, 27, channels, 6);
        var field = new MatchField(new(35, 26), style.Size, patchSize, step);
        field.Randomize(7, Compute.Default);
        Image[] results = [.. Scenes.Widths.Select(width => Voter.Paint(field, style, new() { VectorWidth = width }))];
        Assert.All(results, result => Assert.Equal(results[0].Pixels, result.Pixels));

        var cells = Scenes.Cells(field).ToList();
        for (int pixel = 0; pixel < 35 * 26; pixel++)
        {
            int x = pixel % 35, y = pixel / 35, c = pixel % channels;
            double mean = cells.Select(cell => (Match: field[cell.Column, cell.Row], X: x - (cell.Column * step), Y: y - (cell.Row * step)))
                .Where(vote => Math.Max(Math.Abs(vote.X), Math.Abs(vote.Y)) <= patchSize / 2)
                .Average(vote => style.Clamped(vote.Match.X + vote.X, vote.Match.Y + vote.Y, c));
            Assert.InRange(results[0][x, y, c] - mean, -0.51, 0.99);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(255)]
    public void A_vote_keeps_a_flat_colour_exactly(int level)
    {
        var field = new MatchField(new(30, 30), new(20, 20), patchSize: 11);
        Assert.All(Voter.Paint(field, Scenes.Draw(20, 20, 4, (_, _, _) => level), Compute.Default).Pixels, value =>
            Assert.Equal(level, value));
    }

    [Fact]
    public void One_translucent_pixel_is_found_anywhere_in_an_image_of_any_length()
    {
        for (int length = 1; length < 40; length++)
        {
            Assert.Equal(
                [length],
                Enumerable.Range(0, length + 1)
                    .Where(at => Scenes.Draw(length, 1, 4, (x, _, c) => c < 3 ? 0 : x == at ? 254 : 255).IsOpaqueRgba()));
        }
    }

    private static PatchDistance Distance(Image target, Image source, int patchSize, VectorWidth width) =>
        new(FeatureMap.Of(target, patchSize, Compute.Default), FeatureMap.Of(source, patchSize, Compute.Default), patchSize, width);
}
