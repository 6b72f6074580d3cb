using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Search;

public class FeatureLayoutTests
{
    private static readonly Image Style = Scenes.Noise(60, 60, 3, 1);

    [Fact]
    public void Grey_guides_take_one_byte_each()
    {
        Guide[] guides = [.. Enumerable.Range(2, 3).Select(seed => Scenes.Noise(60, 60, 1, seed)).Select(gray =>
            Pair(Scenes.Draw(60, 60, 3, (x, y, _) => gray[x, y]), 1))];
        Assert.Equal(6, FeatureLayout.Fit(Style, 1, guides, Compute.Default).Features.Count);
    }

    [Fact]
    public void Features_keep_the_weighted_distance()
    {
        Guide[] guides = [Pair(Scenes.Noise(60, 60, 3, 2, range: 70), 2), Pair(Scenes.Noise(60, 60, 2, 3, range: 70), 0.5)];
        Image style = Scenes.Noise(60, 60, 3, 4, range: 70);
        FeatureEncoding encoding = FeatureLayout.Fit(style, 1, guides, Compute.Default);
        FeatureMap map = encoding.Encode([style, guides[0].Source, guides[1].Source], 5, new(), Compute.Default);
        double expected = MeanSquare(style) + (2 * MeanSquare(guides[0].Source)) + (0.5 * MeanSquare(guides[1].Source));
        double measured = new PatchDistance(map, map, 5, VectorWidth.Scalar).DangerousBetween(10, 10, 40, 30) / encoding.CostScale;
        Assert.InRange(measured / expected, 0.97, 1.03);

        static double MeanSquare(Image image) => Enumerable.Range(0, 25 * image.Channels)
            .Sum(i => Math.Pow(image[8 + (i % 5), 8 + (i / 5 % 5), i / 25] - image[38 + (i % 5), 28 + (i / 5 % 5), i / 25], 2))
                / image.Channels;
    }

    [Fact]
    public void A_small_highlight_keeps_its_own_axis()
    {
        Image shade = Scenes.Draw(600, 600, 3, (x, y, c) => c == 0 ? x / 3 : c == 1 ? y / 3 : (x ^ y) & 127);
        Image highlight = Scenes.Draw(600, 600, 3, (x, y, _) => x is >= 300 and < 305 && y is >= 300 and < 305 ? 255 : 0);
        FeatureEncoding encoding = FeatureLayout.Fit(shade, 1, [Pair(shade, 1), Pair(highlight, 1)], Compute.Default);
        FeatureMap lit = encoding.Encode([shade, shade, highlight], 5, new(), Compute.Default),
            unlit = encoding.Encode([shade, shade, null], 5, new(), Compute.Default);
        Assert.True(new PatchDistance(lit, unlit, 5, VectorWidth.Scalar).DangerousBetween(302, 302, 302, 302) > 200_000);
    }

    [Fact]
    public void A_thousandfold_guide_leaves_the_style_its_precision()
    {
        FeatureEncoding encoding = FeatureLayout.Fit(Style, 1, [Pair(Scenes.Noise(60, 60, 3, 2), 1000)], Compute.Default);
        Assert.InRange(encoding.Features[0].Terms[0].Factor * 255, 60, 255);
    }

    private static Guide Pair(Image guide, double weight) => new(guide, guide, weight);
}
