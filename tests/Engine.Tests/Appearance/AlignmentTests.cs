using Likewise.Engine.Appearance;
using Likewise.Engine.Appearance.Alignment;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using static Likewise.Engine.Tests.Appearance.Scenes;

namespace Likewise.Engine.Tests.Appearance;

public class AlignmentTests
{
    private static readonly Image Day = Town(200, 150, seed: 1);

    [Theory]
    [InlineData(200, 150, 9, 1, 0)]
    [InlineData(260, 195, -6, 0.93, 0.05)]
    [InlineData(190, 120, 4, 0.95, -0.03)]
    public void A_moved_camera_is_undone_even_when_light_and_dark_have_swapped(
        int width, int height, double shift, double zoom, double turn)
    {
        ScenePair? pair = ScenePair.Align(Day, Town(width, height, 1, shift, zoom, turn, night: true), Compute.Default);

        var example = new AlignedExample(Assert.IsType<ScenePair>(pair), 1, Compute.Default);
        Image expected = Draw(example.Style.Width, example.Style.Height, (x, y) =>
            (90 - example.Style[x, y, 0]) / 70.0 is var tone ? (40 + (200 * tone), 60 + (160 * tone), 90) : default);
        Assert.InRange(Difference(expected, example.Source), 0, 6);
        Assert.InRange(example.Style.Size.Area, Day.Size.Area / 2, Day.Size.Area * 3 / 2);
    }

    [Fact]
    public void An_aligned_pair_is_left_as_it_is()
    {
        Image night = Town(200, 150, 1, night: true);
        var example = new AlignedExample(ScenePair.Align(Day, night, Compute.Default)!, 1, Compute.Default);
        Assert.Equal(Day.Pixels, example.Source.Pixels);
        Assert.Equal(night.Pixels, example.Style.Pixels);
    }

    [Fact]
    public void A_pair_that_shares_only_its_layout_is_taken_as_it_lies_but_unsure()
    {
        // In fog a soft horizon is left, and none of the fine edges.
        static Image Forest(int seed, double haze) => Draw(400, 300, (x, y) =>
            (Math.Tanh((y - 80 - (10 * Math.Sin(x / 60.0))) / haze) + 1) / 2 is var land
                ? (240 - (land * (120 + (90 * Blotch(x + seed, y + seed, 3 + seed, seed)))), 240 - (150 * land), 240 - (180 * land))
                : default);
        ScenePair pair = Assert.IsType<ScenePair>(ScenePair.Align(Forest(1, 1), Forest(2, 14), Compute.Default));
        Assert.True(pair.IsUnsure);
        Assert.Equal(pair.Source.Pixels, new AlignedExample(pair, 1, Compute.Default).Source.Pixels);
        Assert.False(ScenePair.Align(Day, Town(200, 150, 1, night: true), Compute.Default)!.IsUnsure);
    }

    [Fact]
    public void Different_scenes_have_no_alignment()
    {
        Assert.Null(ScenePair.Align(Day, Town(200, 150, seed: 5), Compute.Default));
        Assert.Null(ScenePair.Align(Day, Draw(200, 150, (x, y) => (255 * Blotch(x + y, y, 11), 90, 90)), Compute.Default));
    }
}
