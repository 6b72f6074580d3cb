using Likewise.Engine.Guided;
using Likewise.Engine.Pixels;
using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Guided;

public sealed class MatchCostsTests
{
    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 2)]
    [InlineData(9, 3)]
    public void A_cost_is_the_weighted_sum_of_squares_over_the_patch_and_lies_between_its_cells_costs(int side, int step)
    {
        Size source = new(19, 14), target = new(23, 11);
        Guide[] pairs = [new(Noise(source, 1), Noise(target, 2), 0.5), new(Noise(source, 3), Noise(target, 4), 6)];
        var matches = new MatchField(target, source, side, step);
        matches.Fill((x, y) => x < 12 ? (x + 2, y + 1) : (x * 7 % 19, y * 5 % 14), Compute.Default);

        var costs = new MatchCosts(new(pairs[0].Source, [pairs[1]]) { StyleWeight = 0.5 }, new(pairs[0].Target, matches), Compute.Default);

        Assert.All(costs.Values, (cost, i) =>
        {
            (int y, int x) = Math.DivRem(i, target.Width);
            if (x % step != 0 || y % step != 0)
            {
                float[] cells = [.. costs.Values.Where((_, j) => j % target.Width % step == 0 && j / target.Width % step == 0
                    && Math.Abs((j % target.Width) - x) < step && Math.Abs((j / target.Width) - y) < step)];
                Assert.InRange(cost, cells.Min(), cells.Max());
                return;
            }

            (int sx, int sy) = matches.SourceOf(x, y);
            IEnumerable<int> around = Enumerable.Range(-(side / 2), side);
            double expected = (
                from pair in pairs
                from dy in around
                from dx in around
                from channel in Enumerable.Range(0, 4)
                select pair.Weight / 4 * Math.Pow(At(pair.Target, x + dx, y + dy, channel) - At(pair.Source, sx + dx, sy + dy, channel), 2))
                .Sum();
            Assert.Equal(expected, cost, expected * 1e-5);
        });

        static int At(Image image, int x, int y, int c) => image[Math.Clamp(x, 0, image.Width - 1), Math.Clamp(y, 0, image.Height - 1), c];
    }

    [Theory]
    [InlineData(0xFF0A0A0A, 10)]
    [InlineData(0xFF00001E, 17)]
    [InlineData(0xEB000000, 14)]
    public void The_picture_shows_levels_with_grey_as_one_channel_and_opaque_alpha_as_none(uint pixel, int levels)
    {
        Image black = new(6, 6), other = new(6, 6);
        black.Words().Fill(0xFF000000);
        other.Words().Fill(pixel);
        var analogy = new Analogy(black, [new(black, other, 3)]) { StyleWeight = 0 };

        Image picture = new MatchCosts(analogy, new(black, new(black.Size, black.Size, 5)), Compute.Default).ToPicture();

        Assert.All(picture.Pixels, level => Assert.Equal(levels, level));
    }

    private static Image Noise(Size size, int seed)
    {
        var image = new Image(size.Width, size.Height);
        new Random(seed).NextBytes(image.Pixels);
        return image;
    }
}
