using Likewise.Engine.Appearance;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;

namespace Likewise.Engine.Tests.Appearance;

public class AnalysisTests
{
    [Fact]
    public void The_high_lambda_takes_over_a_shadow_and_the_low_one_does_not()
    {
        static bool InShadow(int x, int y) => x is > 74 and < 84;
        Image lit = Draw(160, 120, (x, y) => (150, 130 + (20 * Blotch(x, y, 1)), 100));
        Image wanted = Draw(160, 120, (x, y) => InShadow(x, y) ? (20, 80, 40) : (80, 170 + (20 * Blotch(x, y, 1)), 60));
        Image Transfer(ColorFit fit) => new LocalColorTransfer(lit, wanted, null, fit, Compute.Default).Apply(lit, Compute.Default);

        Image close = Transfer(ColorFit.Close), gentle = Transfer(ColorFit.Gentle);
        Assert.InRange(Mean(close, 1, InShadow), 75, 105);
        Assert.InRange(Mean(gentle, 1, InShadow), 145, 180);
        Assert.InRange(Mean(gentle, 1, (x, _) => x < 20), 172, 184);
    }

    [Fact]
    public void The_error_is_high_where_leaves_grow_and_low_where_only_colours_change()
    {
        FloatPlane predicted = ErrorPrediction.Predict(Tree(50, 120, summer: false), Tree(50, 120, summer: true), Compute.Default);
        Image error = Planes.ToGray(predicted, Compute.Default);
        Assert.InRange(Mean(error, 0, (x, y) => double.Hypot(x - 50, y - CrownY) < TwigRadius), 170, 255);
        Assert.InRange(Mean(error, 0, (x, _) => x > 110), 0, 45);
    }

    [Fact]
    public void Chi_squared_runs_from_equal_histograms_to_disjoint_ones()
    {
        Assert.Equal(0, ErrorPrediction.ChiSquared([0.5f, 0.5f, 0], [0.5f, 0.5f, 0]));
        Assert.Equal(1, ErrorPrediction.ChiSquared([1, 0, 0], [0, 0.5f, 0.5f]));
        Assert.Equal(1 / 3f, ErrorPrediction.ChiSquared([1, 0], [0.5f, 0.5f]), 1e-6);
    }

    [Fact]
    public void Mean_shift_finds_clusters_that_lie_more_than_a_bandwidth_apart()
    {
        var random = new Random(1);
        float[][] points =
            [.. Enumerable.Range(0, 60).Select(i => new[] { (i % 3 * 0.3f) + (0.07f * random.NextSingle()), 0.07f * random.NextSingle() })];
        Assert.Equal(Enumerable.Range(0, 60).Select(i => i % 3), MeanShift.Group(points, 0.09f, Compute.Default));
    }

    [Fact]
    public void No_superpixel_crosses_an_edge_of_either_picture()
    {
        Image first = Draw(90, 70, (x, _) => x < 41 ? (0, 0, 0) : (200, 0, 0));
        Image second = Draw(90, 70, (_, y) => y < 32 ? (0, 0, 0) : (0, 0, 200));
        int[] labels = new Superpixels(first, second, Compute.Default).Labels;
        var regions = Enumerable.Range(0, labels.Length).GroupBy(i => labels[i], i => (i % 90 < 41, i / 90 < 32)).ToList();
        Assert.InRange(regions.Count, 100, 500);
        Assert.All(regions, region => Assert.Single(region.Distinct()));
    }

    [Fact]
    public void The_cross_bilateral_filter_smooths_up_to_an_edge_but_not_across_it()
    {
        Image image = Draw(128, 128, (x, _) => x < 61 ? (40, 40, 40) : (200, 200, 200));
        for (int i = 0; i < 128 * 128; i++)
        {
            image.Pixels[(4 * i) + 3] = (byte)((i % 128 < 61 ? 0 : 150) + (100 * ((i + (i / 128)) % 2)));
        }

        CrossBilateral.Filter(new MappedPicture<IPredictedError>(image), Compute.Default);
        Assert.InRange(image[60, 64, 3], 45, 55);
        Assert.InRange(image[61, 64, 3], 195, 205);
    }
}
