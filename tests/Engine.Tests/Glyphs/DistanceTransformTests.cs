using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Glyphs;

public class DistanceTransformTests
{
    [Fact]
    public void Random_seeds_give_the_distances_of_an_exhaustive_search()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var size = new Size(random.Next(1, 40), random.Next(1, 40));
            int[] places = [.. Enumerable.Range(0, random.Next(1, 30)).Select(_ => random.Next((int)size.Area))];
            byte[] seeds = new byte[size.Area];
            Array.ForEach(places, i => seeds[i] = 1);

            float[] expected =
            [
                .. Enumerable.Range(0, seeds.Length).Select(i => places.Min(seed =>
                    (float)Math.Sqrt(
                        Math.Pow((i % size.Width) - (seed % size.Width), 2) + Math.Pow((i / size.Width) - (seed / size.Width), 2)))),
            ];
            Assert.Equal(expected, DistanceTransform.Distances(seeds, size, Compute.Default).Values);
        }
    }

    [Fact]
    public void Without_seeds_every_distance_is_infinite() =>
        Assert.All(DistanceTransform.Distances(new byte[12], new(4, 3), Compute.Default).Values, d =>
            Assert.Equal(float.PositiveInfinity, d));
}
