using Likewise.Engine.Appearance;
using Likewise.Engine.Appearance.Analysis;
using Likewise.Engine.Appearance.Color;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;
using Horizon = Likewise.Engine.Appearance.Analysis.Horizon;

namespace Likewise.Engine.Tests.Appearance;

public class AnalysisTests
{
    [Theory]
    [InlineData(30)]
    [InlineData(95)]
    public void The_horizon_is_where_the_sky_reaches_lowest(int row)
    {
        Image land = Draw(160, 120, (x, y) => y >= row || (x < 100 && y > 10) ? (60, 110, 50) : (90 + y, 140 + y, 230));
        Assert.Equal(row / 120f, Horizon.Of(land, Compute.Default).Height, 0.02);
    }

    [Fact]
    public void Local_maps_carry_a_change_to_a_larger_picture_with_its_detail()
    {
        Image large = Draw(240, 180, (x, y) => (60 + (120 * Blotch(x, y, 9)), 60 + (120 * Blotch(x, y, 5, 1)), 90));
        static Image Turned(Image image) => Draw(image.Width, image.Height, (x, y) => (image[x, y, 1], image[x, y, 0] / 2, 90));
        Image small = Resampler.Resize(large, new(80, 60), Compute.Default);
        Assert.InRange(Difference(Turned(large), new LocalMaps(small, Turned(small), Compute.Default).Apply(large, Compute.Default)), 0, 1);
    }

    [Fact]
    public void The_error_is_high_where_leaves_grow_and_low_where_only_colours_change()
    {
        Image winter = Tree(50, 120, summer: false);
        var pair = ScenePair.AlreadyAligned(winter, Tree(50, 120, summer: true));
        Image error = AppearanceTransfer.Run(pair, winter, null, new() { Mode = AppearanceMode.Color }, Compute.Default)
            .DrawError(Compute.Default);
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
