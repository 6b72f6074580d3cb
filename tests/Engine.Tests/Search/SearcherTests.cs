using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

public class SearcherTests
{
    private static readonly SearchPass OnlyNeighbors = new() { NearSamples = 0, FarSamples = 0 };

    [Fact]
    public void A_pass_stores_true_costs_worsens_no_match_and_leaves_idle_cells_alone()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            // Rows narrower than a group of cells, and rows with several batches of candidates.
            int width = trial % 3 == 0 ? random.Next(1, 6) : random.Next(6, 200), patchSize = 3 + (2 * random.Next(4));
            Searcher searcher = Between(
                Scenes.Noise(width, random.Next(1, 9), 4, trial, 60), Scenes.Noise(random.Next(1, 40), random.Next(1, 40), 4, ~trial, 60),
                patchSize, step: random.Next(1, 3));
            MatchField field = searcher.Field;
            field.Randomize((ulong)trial, Compute.Default);
            byte[] active = [.. Scenes.Cells(field).Select(_ => (byte)Math.Min(1, random.Next(5)))];
            searcher.LimitCells(active);
            var before = Scenes.Cells(field).Select(cell => (Match: field[cell.Column, cell.Row], Cost: Cost(searcher, cell))).ToList();

            var pass = new SearchPass { Number = trial, NearSamples = random.Next(5), FarSamples = random.Next(21), FarAbove = 1 };
            searcher.Search(pass, new DistanceCost(), new());

            Assert.All(Scenes.Cells(field), cell =>
            {
                int i = (cell.Row * field.Columns) + cell.Column;
                Assert.InRange(Cost(searcher, cell), 0, before[i].Cost);
                Assert.True(active[i] != 0 ? field.Costs[i] == Cost(searcher, cell) : field[cell.Column, cell.Row] == before[i].Match);
            });
            Assert.Equal((double)field.Costs.Sum() / Math.Max(1, active.Sum(cell => cell)), searcher.MeanCost);
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 299)]
    public void One_right_match_runs_along_its_whole_row_in_one_pass(int pass, int column)
    {
        Image source = Scenes.Noise(320, 1, 4, 2, 60);
        Searcher searcher = Between(source.Crop(9, 0, new(300, 1)), source, patchSize: 3, step: 1);
        searcher.Field[column, 0] = (column + 9, 0);

        searcher.Search(OnlyNeighbors with { Number = pass }, new DistanceCost(), Compute.Default);

        Assert.All(Scenes.Cells(searcher.Field), cell => Assert.Equal((cell.Column + 9, 0), searcher.Field[cell.Column, 0]));
    }

    [Fact]
    public void A_perfect_match_that_was_put_outside_the_source_mask_gives_way()
    {
        Image picture = Scenes.Noise(40, 9, 4, 3, 60);
        Searcher searcher = Between(picture, picture, patchSize: 3, step: 1);
        searcher.LimitSource(Scenes.Draw(40, 9, 1, (x, _, _) => x >= 20 ? 255 : 0), 0, Compute.Default);
        searcher.Field.Fill((x, y) => x == 5 ? (x, y) : (x + 22, y), Compute.Default);
        searcher.Restart();

        searcher.Search(OnlyNeighbors, new DistanceCost(), Compute.Default);

        Assert.Equal((27, 4), searcher.Field[5, 4]);
    }

    [Fact]
    public void A_cost_term_drives_even_perfect_matches_away()
    {
        Image picture = Scenes.Noise(32, 32, 4, 4, 60);
        Searcher searcher = Between(picture, picture, patchSize: 3, step: 1);
        for (int pass = 0; pass < 6; pass++)
        {
            searcher.Search(new() { Number = pass, FarAbove = 0 }, new TermCost<LowerHalfOnly>(default), Compute.Default);
        }

        Assert.All(Scenes.Cells(searcher.Field), cell => Assert.InRange(searcher.Field[cell.Column, cell.Row].Y, 16, 31));
    }

    private static Searcher Between(Image target, Image source, int patchSize, int step) => new(
        FeatureMap.Of(target, patchSize, Compute.Default), FeatureMap.Of(source, patchSize, Compute.Default),
        new(target.Size, source.Size, patchSize, step));

    private static int Cost(Searcher searcher, (int Column, int Row) cell)
    {
        MatchField field = searcher.Field;
        var (x, y) = field[cell.Column, cell.Row];
        return new PatchDistance(searcher.Target, searcher.Source, field.PatchSize, VectorWidth.Bits128)
            .DangerousBetween(cell.Column * field.Step, cell.Row * field.Step, x, y);
    }

    private readonly struct LowerHalfOnly : ICostTerm
    {
        public int Cost(int patchDistance, int targetX, int targetY, int sourceX, int sourceY) =>
            patchDistance + (sourceY < 16 ? 1 << 26 : 0);
    }
}
