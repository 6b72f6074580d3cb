using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;

namespace Likewise.Methods.Tests.Artistic;

public sealed class ArtisticLayerTests : LayerFiles
{
    [Fact]
    public void Two_runs_give_the_person_in_a_photo_one_look_and_the_scene_another()
    {
        FormFile target = Png("target", "photo.png", Sitter);

        Image scene = Decode(Paint(Blue, [target], "mask=scene")[0]);
        Image both = Decode(Paint(Red, [target, Png("under", "scene.png", scene)], "mask=person")[0]);

        AssertTwoLooks(scene, both);
    }

    [Fact]
    public void A_stretch_of_a_clip_is_painted_through_its_mask_over_the_same_frames_of_another_and_its_keys_stay_whole()
    {
        Image[] under = [Scene(4), Scene(5), Scene(6), Scene(7)];

        var outputs = Paint(Red, [Zip("target", Pan(4)), LeftHalf(), Zip("under", under)], "start=1", "outputs=keys");

        Image[] result = Frames(outputs);
        Assert.Equal(3, result.Length);
        Assert.All(result, frame => Assert.Equal(Red, frame.Pixel(10, 20)));
        Assert.All(result, (frame, i) => Assert.Equal(under[i + 1].Pixel(50, 20), frame.Pixel(50, 20)));
        Assert.All(Frames([outputs[1]]), key => Assert.Equal(Red, key.Pixel(50, 20)));
    }

    [Fact]
    public void Outside_the_mask_a_clip_is_left_as_it_is()
    {
        Image[] clip = Pan(4), result = Frames(Paint(Red, [Zip("target", clip), LeftHalf()]));

        Assert.All(clip, (frame, i) => Assert.Equal(frame.Pixel(50, 20), result[i].Pixel(50, 20)));
    }

    [Fact]
    public void A_photo_without_people_or_with_a_clip_under_it_is_refused()
    {
        FormFile target = Png("target", "photo.png", Flat(Blue, Frame));

        Assert.Equal("mask", Assert.Throws<BadInputException>(() => Paint(Red, [target], "mask=person")).Field);
        Assert.Equal("under", Assert.Throws<BadInputException>(() => Paint(Red, [target, LeftHalf(), Zip("under", Pan(2))])).Field);
        Assert.Contains("would not show", Assert.Throws<BadInputException>(() => Paint(Red, [target, Png("under", "", Scene(1))])).Cause);
    }

    private FormFile LeftHalf() =>
        Png("mask", "mask.png", Drawn(Frame.Width, Frame.Height, (x, _) => x < Frame.Width / 2 ? 0xFFFF_FFFF : 0xFF00_0000));

    private IReadOnlyList<OutputFile> Paint(byte[] color, FormFile[] files, params string[] values) =>
        Run("artistic", FormOf([Png("style", "painting.png", Flat(color, Frame)), .. files], values));
}
