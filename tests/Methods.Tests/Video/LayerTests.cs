using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.Video;

public sealed class LayerTests : LayerFiles
{
    [Fact]
    public void Two_runs_give_a_person_one_look_and_the_scene_another()
    {
        FormFile target = Zip("target", [Sitter, Sitter]);

        Image[] scene = Run([Wash(Blue), target], "mask=scene");
        Image both = Run([Wash(Red), target, Zip("under", scene)], "mask=person")[1];

        AssertTwoLooks(scene[1], both);

        FormFile Wash(byte[] color) => Png("style", "0.png", Flat(color, Sitter.Size));
    }

    [Fact]
    public void A_shorter_clip_loops_under_the_paint()
    {
        Image[] under = [Scene(4), Scene(5)];

        Image[] result = Run([LeftHalf(), Zip("target", Enumerable.Repeat(Scene(1), 5)), Zip("under", under)]);

        Assert.All(result, (frame, i) => Assert.Equal(under[i % 2].Pixel(50, 20), frame.Pixel(50, 20)));
        Assert.All(result, frame => Assert.Equal(Red, frame.Pixel(10, 20)));
    }

    [Fact]
    public void A_picture_of_another_shape_is_cropped_to_its_middle()
    {
        Image scene = Scene(4), wide = new(3 * Frame.Width, Frame.Height);
        wide.Paste(scene, Frame.Width, 0);

        Assert.Equal(scene.Pixel(50, 20), Run([LeftHalf(), Zip("target", Pan(2)), Png("under", "", wide)])[1].Pixel(50, 20));
    }

    [Theory]
    [InlineData("mask=person", "mask: is person, but nobody was found")]
    [InlineData("mask=people", "mask: must be person, scene or a file, not 'people'")]
    [InlineData("mask=person mask=scene", "mask: ")]
    [InlineData("background=transparent", "under: cannot show while background is transparent")]
    public void Layers_that_cannot_work_are_refused(string values, string message)
    {
        Image wall = Draw((_, y) => [(byte)(100 + y), 120, 90, 255]);
        Form form = FormOf([LeftHalf(), Zip("target", [wall, wall]), Png("under", "", Scene(4))], values.Split(' '));

        Assert.StartsWith(message, Assert.Throws<BadInputException>(() => Runner(form)).Message);
    }

    private FormFile LeftHalf() => Png("style", "0.png", Draw((x, _) => x < Frame.Width / 2 ? Red : [0, 0, 0, 0]));
}
