using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Video;

public sealed class VideoRefusalTests : VideoFiles
{
    [Theory]
    [InlineData("a.png", "frame=4", "frame: the key 'a.png' is on frame 4, past the end: the clip has frames 0 to 3")]
    [InlineData("key0004.png", "", "frame: the key 'key0004.png' is on frame 4, past the end")]
    [InlineData("IMG_20240101120000.png", "", "frame: is needed, as the name of the key")]
    [InlineData("a.png b.png", "frame=1 frame=1", "frame: two keys are on frame 1: 'a.png' and 'b.png'")]
    [InlineData("a1.png b01.png", "", "frame: two keys are on frame 1")]
    [InlineData("a1.png b.png", "", "frame: is needed, as the name of the key 'b.png' has no frame number")]
    [InlineData("a.png b.png", "frame=1", "frame: give one for each key or none")]
    [InlineData("a.png", "frame=-1", "frame: '-1' is not a whole number")]
    [InlineData("a.png", "background=transparent format=mp4", "format: cannot be mp4, as that has no transparency, which the result needs")]
    public void Keys_must_have_a_frame_each(string names, string values, string message) =>
        Assert.StartsWith(message, Refusal([.. names.Split(' ').Select(name => Png("style", name, Scribble()))], values));

    [Fact]
    public void A_key_of_another_shape_is_refused_with_both_sizes() =>
        Assert.StartsWith(
            "style: is 50x50, but must have the shape of the target, which is 64x48", Refusal([Png("style", "0.png", new(50, 50))]));

    [Fact]
    public void A_truncated_key_is_refused_at_submission()
    {
        FormFile damaged = Png("style", "2.png", Scene(2));
        File.WriteAllBytes(damaged.Path, File.ReadAllBytes(damaged.Path)[..2000]);

        Assert.Matches("^style: .*'2.png'", Refusal([Png("style", "0.png", Scene(2)), damaged]));
    }

    [Fact]
    public void Keys_without_any_paint_are_refused() =>
        Assert.StartsWith("style: every key is wholly transparent", Refusal([Png("style", "0.png", new(64, 48))]));

    [Fact]
    public void A_mask_must_fit_the_clip_and_allow_some_paint()
    {
        FormFile key = Png("style", "0.png", Scene(2));
        Image black = Draw((_, _) => [2, 2, 2, 255]);

        Assert.StartsWith("mask: is empty", Refusal([key, Png("mask", "m.png", black)]));
        Assert.StartsWith("mask: is empty", Refusal([key, Zip("mask", [black, black, black, black])]));
        Assert.StartsWith(
            "mask: has 3 frames, but must have as many as the target, which has 4", Refusal([key, Zip("mask", Pan(3))]));
        Assert.StartsWith("mask: is 50x50", Refusal([key, Png("mask", "m.png", new(50, 50))]));
    }

    [Fact]
    public void A_job_over_the_memory_limit_is_refused()
    {
        Form form = FormOf([Png("style", "0.png", Scene(2)), Zip("target", Pan(2))]);

        var refusal = Assert.Throws<BadInputException>(
            () => new Submission(Catalog.Find("video")!, form, new() { MaxJobMemoryBytes = 100_000 }, Compute.Default));

        Assert.Contains("memory", refusal.Cause);
    }

    private string Refusal(FormFile[] files, string values = "") => Assert.Throws<BadInputException>(
        () => Runner(FormOf([.. files, Zip("target", Pan(4))], values.Split(' ', StringSplitOptions.RemoveEmptyEntries)))).Message;
}
