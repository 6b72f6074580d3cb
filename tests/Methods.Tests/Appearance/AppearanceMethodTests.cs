using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Methods.Appearance;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.Appearance;

public class AppearanceMethodTests()
    : StillJobs(new AppearanceMethod(), ("source", Squares(120, 90)), ("style", Squares(144, 108)), ("target", Squares(80, 70, seed: 1)))
{
    private const uint Red = 0xFF00_00FF, Green = 0xFF00_FF00, Blue = 0xFFFF_0000;

    [Fact]
    public void The_result_and_its_maps_have_the_targets_size_and_the_error_the_styles()
    {
        var outputs =
            Pictures("outputs=mask,error,confidence", "quality=draft", ("sourceMask", Halves(60, 45, Red, Blue)),
                ("targetMask", Halves(80, 70, Blue, Red)));
        Assert.Equal(
            [("result.png", new(80, 70)), ("error.png", new(144, 108)), ("mask.png", new Size(80, 70)), ("confidence.png", new(80, 70))],
            outputs.Select(output => (output.Name, output.Picture.Size)));
    }

    [Fact]
    public void Different_scenes_are_refused_unless_the_user_vouches_for_them()
    {
        Image rings = Drawn(120, 90, (x, y) => (int)double.Hypot(x - 50, y - 40) / 7 % 2 == 0 ? Red : Green);
        AssertRefused("style", "different scene", ("style", rings));
        Assert.Single(Pictures(("style", rings), "align=false", "mode=color"));
    }

    [Fact]
    public void Sizes_that_cannot_work_are_refused_with_their_figures()
    {
        AssertRefused("style", "is 60x120, too far from the shape of the source, which is 120x90", ("style", Squares(60, 120)));
        AssertRefused("style", "is 120x80, but must have the shape of the source", ("style", Squares(120, 80)), "align=false");
        AssertRefused("target", "is 200x15", ("target", Squares(200, 15)));
        AssertRefused("exampleScale", "makes the source 12x9", "exampleScale=0.1");
        JobLimits = new() { MaxJobMemoryBytes = 500 << 20 };
        AssertRefused("target", "MB of memory", "exampleScale=50");
    }

    [Fact]
    public void Masks_must_come_in_pairs_that_fit_their_photos_and_each_other()
    {
        (string, Image) source = ("sourceMask", Halves(120, 90, Red, Blue)), target = ("targetMask", Halves(80, 70, Blue, Red));
        AssertRefused("targetMask", "required with sourceMask", source);
        AssertRefused("sourceMask", "required with targetMask", target);
        AssertRefused("sourceMask", "is empty", ("sourceMask", Halves(120, 90, Red, Red)), target);
        AssertRefused("targetMask", "#00ff00", source, ("targetMask", Halves(80, 70, Blue, Green)));
        AssertRefused("targetMask", "the shape of the target", source, ("targetMask", Halves(120, 90, Blue, Red)));
    }

    [Fact]
    public void What_could_have_no_effect_is_refused()
    {
        AssertRefused("textureAmount", "only when mode is auto", "mode=color", "textureAmount=0.8");
        AssertRefused("style", "transparent", ("style", new Image(120, 90)));
    }

    [Fact]
    public void The_job_shows_the_scale_chosen_for_a_much_larger_target() =>
        Assert.Equal(2.0, Submit(("target", Squares(480, 360))).Request.Options["exampleScale"]);

    [Fact]
    public void Strength_and_the_mask_say_how_much_of_the_change_is_made()
    {
        Image lawn = Lawn(), whole = Autumn(lawn), half = Autumn(lawn, "strength=0.5");
        Image masked = Autumn(lawn, ("mask", Halves(40, 35, 0xFF00_0000, 0xFFFF_FFFF)));
        Assert.InRange(whole[40, 60, 0] - lawn[40, 60, 0], 30, 150);
        Assert.Equal((whole[40, 60, 0] + lawn[40, 60, 0]) / 2.0, half[40, 60, 0], 0.5);
        Assert.Equal(lawn.Pixels, Autumn(lawn, "strength=0").Pixels);
        Assert.Equal(lawn.Words()[..(80 * 30)], masked.Words()[..(80 * 30)]);
        Assert.Equal(whole.Words()[(80 * 40)..], masked.Words()[(80 * 40)..]);
    }

    [Fact]
    public void A_mask_must_fit_the_target_and_leave_something_to_change()
    {
        AssertRefused("mask", "the shape of the target", ("mask", Halves(120, 60, Red, Blue)));
        AssertRefused("mask", "is empty", ("mask", Drawn(80, 70, (_, _) => 0xFF00_0000)));
    }

    [Fact]
    public void A_photo_that_the_example_cannot_change_gets_a_warning()
    {
        Image wall = Drawn(80, 70, (x, y) => 0xFF30_3890 + (0x01_0101 * ((uint)PositionHash.Of(2, x, y) & 31)));
        Assert.Empty(Warnings("preset=snow", ("target", Lawn())));
        Assert.Contains("hardly changed", Assert.Single(Warnings("preset=autumn", ("target", wall))));
        Assert.Contains("only 0 %", Assert.Single(Warnings(("source", Lawn()), ("style", wall), ("target", wall), "align=false")));
    }

    protected override IEnumerable<FormFile> UsualFiles(Form given) =>
        base.UsualFiles(given).Where(file => file.Field == "target" || !given.Values.Any(value => value.Field == "preset"));

    private static Image Lawn() => Drawn(80, 70, (x, y) => 0xFF28_7840 + (0x01_0101 * ((uint)PositionHash.Of(1, x, y) & 31)));

    private Image Autumn(Image target, params object[] fields) => Pictures(["preset=autumn", ("target", target), .. fields])[0].Picture;

    private string[] Warnings(params object[] fields)
    {
        Submission job = Submit(fields);
        job.RunAll(NewPath());
        return [.. job.Request.Warnings.Where(warning => warning.Code == "little_explained").Select(warning => warning.Message)];
    }

    private static Image Halves(int width, int height, uint upper, uint lower) =>
        Drawn(width, height, (_, y) => y < height / 2 ? upper : lower);
}
