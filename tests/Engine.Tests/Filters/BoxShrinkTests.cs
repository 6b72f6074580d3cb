using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Tests.Filters;

public sealed class BoxShrinkTests
{
    [Fact]
    public void Each_pixel_is_its_squares_rounded_mean_at_any_size()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 60; trial++)
        {
            int side = 1 << (trial % 5);
            var image = new Image(random.Next(1, 14 * side), random.Next(1, 3 * side));
            random.NextBytes(image.Pixels);

            Image small = BoxShrink.Into(Image.Uninitialized(image.Size.InSquares(side)), image, side, Compute.Default);

            Assert.Equal(Enumerable.Range(0, small.Pixels.Length).Select(Mean), small.Pixels);

            byte Mean(int i) => (byte)((Enumerable.Range(0, side * side).Sum(at => image[
                Math.Min((i / 4 % small.Width * side) + (at % side), image.Width - 1),
                Math.Min((i / 4 / small.Width * side) + (at / side), image.Height - 1), i % 4]) + (side * side / 2)) / (side * side));
        }
    }
}
