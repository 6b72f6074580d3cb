using Likewise.Engine.Artistic;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Artistic.Pictures;

namespace Likewise.Engine.Tests.Artistic;

public class QuiltTests
{
    [Fact]
    public void The_swarm_beats_costing_as_many_random_places_as_it_visits()
    {
        Image photo = Photo(128, 96);
        var quilt = new Quilt(new(Painting(), photo, new(), Compute.Default), Quality.Normal);
        var map = new SalientMap(photo, 1, Compute.Default);
        List<(double Rank, double Excess, double ChanceExcess)> matches = [];
        var (particles, generations, _, _, _) = quilt.SwarmFor(new(0, 0, Quilt.LargePatch));

        // The best of n random places ranks 1 / (n + 1) of the way down all of them, on average.
        double chance = 1.0 / ((particles * generations) + 1), chanceAtStart = 1.0 / (particles + 1);
        foreach (Patch patch in Enumerable.Range(0, 12).SelectMany(i => Quilt.PatchesAt(map, i % 4 * 32, i / 4 * 32)))
        {
            var (swarm, fitness) = (quilt.SwarmFor(patch), quilt.FitnessOf(patch));
            float[] costs = [.. Enumerable.Range(0, swarm.Width * swarm.Height).Select(
                i => fitness.Cost(i % swarm.Width, i / swarm.Width, float.MaxValue))];
            Spot found = quilt.Match(patch, seed: 0);
            Assert.Equal(costs[(found.Y * swarm.Width) + found.X], found.Cost);

            Array.Sort(costs);
            double rank = (double)costs.Count(cost => cost < found.Cost) / costs.Length;
            matches.Add((rank, found.Cost / costs[0], costs[(int)(chance * costs.Length)] / costs[0]));
            quilt.Place(patch, found);
        }

        Assert.InRange(matches.Average(match => match.Rank), 0, chance);
        Assert.InRange(matches.Average(match => match.Excess), 1, matches.Average(match => match.ChanceExcess));

        // No patch is left worse than its random start would be. The worst of m ranks is 1 + 1/2 + … + 1/m times their mean.
        Assert.InRange(matches.Max(match => match.Rank), 0, Enumerable.Range(1, matches.Count).Sum(m => chanceAtStart / m));
    }

    [Fact]
    public void Patches_are_small_on_the_subject_and_large_on_a_smooth_gradient()
    {
        var map = new SalientMap(Photo(), 1, Compute.Default);
        Assert.Equal([16, 16, 16, 16], Quilt.PatchesAt(map, 32, 32).Select(patch => patch.Side));
        Assert.Equal(32, Assert.Single(Quilt.PatchesAt(map, 160, 64)).Side);
        Assert.Equal(0, map.Activity(128, 0, 64));
    }

    [Fact]
    public void The_cut_is_the_cheapest_connected_path()
    {
        const int Width = 8, Rows = 6;
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            int[] errors = [.. Enumerable.Range(0, Width * Rows).Select(_ => random.Next(1000))];
            int Cheapest(int row, int column) => column is < 2 or > 5 ? 1_000_000
                : errors[(row * Width) + column]
                    + (row == Rows - 1 ? 0 : Enumerable.Range(column - 1, 3).Min(next => Cheapest(row + 1, next)));

            int[] cut = Seam.Cut(errors.ToArray(), Width);
            Assert.Equal(Enumerable.Range(0, Width).Min(column => Cheapest(0, column)),
                cut.Select((column, row) => errors[(row * Width) + column]).Sum());
            Assert.All(cut.Zip(cut.Skip(1)), step => Assert.InRange(step.First - step.Second, -1, 1));
        }
    }

    [Fact]
    public void The_feather_is_a_half_on_the_cut_and_runs_to_nothing_and_all_at_the_edges() =>
        Assert.Equal([0, 0.25f, 0.5f, 0.6f, 0.7f, 0.8f, 0.9f, 1],
            Enumerable.Range(0, 8).Select(column => MathF.Round(Seam.Feather(column, 2, 8), 3)));

    [Fact]
    public unsafe void Vector_sums_equal_scalar_ones()
    {
        byte[] a = new byte[4 * 48 * 32], b = new byte[a.Length];
        new Random(1).NextBytes(a);
        new Random(2).NextBytes(b);
        SquaredDifferences sums = default;
        fixed (byte* p = a, q = b)
        {
            sums.AddBlock((uint*)p, 48, (uint*)q, 48, 48, 32);
        }

        int[] expected =
            [.. Enumerable.Range(0, a.Length).GroupBy(i => i % 4).Select(channel => channel.Sum(i => (a[i] - b[i]) * (a[i] - b[i])))];
        var perChannel = sums.PerChannel();
        Assert.Equal(expected.Select(sum => (float)sum), Enumerable.Range(0, 4).Select(channel => perChannel[channel]));
        Assert.Equal(expected.Sum(), sums.Total());
    }
}
