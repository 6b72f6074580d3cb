using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Tests.Search;

namespace Likewise.Engine.Tests.Filters;

public class MorphologyTests
{
    [Fact]
    public void Dilating_and_eroding_match_their_definitions()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            int width = random.Next(1, 100), height = random.Next(1, 12), radius = random.Next(8);
            Image levels = Scenes.Noise(width, height, 1, trial);
            int[] around = [.. Enumerable.Range(-radius, (2 * radius) + 1)];
            IEnumerable<int> Square(int x, int y) => around.SelectMany(dy => around.Select(dx => (int)levels.Clamped(x + dx, y + dy, 0)));

            Assert.Equal(Scenes.Draw(width, height, 1, (x, y, _) => Square(x, y).Max()).Pixels, Morphology.Dilate(levels, radius).Pixels);
            Assert.Equal(Scenes.Draw(width, height, 1, (x, y, _) => Square(x, y).Min()).Pixels, Morphology.Erode(levels, radius).Pixels);
        }
    }

    [Fact]
    public void The_skeleton_of_a_bar_is_its_middle_and_specks_vanish()
    {
        Image mask = Scenes.Draw(130, 30, 1, (x, y, _) => (x, y) is ( >= 10 and < 110, >= 10 and < 15) or (100, 25) ? 255 : 0);
        Image middle = Scenes.Draw(130, 30, 1, (x, y, _) => x is >= 12 and < 108 && y == 12 ? 255 : 0);
        Assert.Equal(middle.Pixels, Morphology.Skeleton(Morphology.WithoutSpecks(mask), 4).Pixels);
    }
}
