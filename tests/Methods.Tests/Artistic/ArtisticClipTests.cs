using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Tests.Video;

namespace Likewise.Methods.Tests.Artistic;

public sealed class ArtisticClipTests : VideoFiles
{
    [Fact]
    public void The_keys_of_a_painted_clip_give_it_again_through_video()
    {
        FormFile target = Zip("target", Pan(8), i => $"shot{101 + i}.png");

        IReadOnlyList<OutputFile> outputs = Paint(target, "outputs=keys");

        Assert.Equal(["result.zip", "keys.zip"], outputs.Select(output => output.Name));
        Image[] painted = Frames(outputs), again = Run([new("style", outputs[1].Path, "keys.zip"), target]);
        Assert.Equal(8, painted.Length);
        Assert.Equal(painted.Select(frame => frame.Pixels), again.Select(frame => frame.Pixels));
    }

    [Fact]
    public void A_stretch_is_painted_as_a_clip_of_its_own()
    {
        Image[] stretch = Frames(Paint(Zip("target", Pan(8)), "start=2", "end=6")), alone = Frames(Paint(Zip("target", Pan(8)[2..7])));

        Assert.Equal(5, stretch.Length);
        Assert.Equal(alone.Select(frame => frame.Pixels), stretch.Select(frame => frame.Pixels));
    }

    [Fact]
    public void An_animation_is_a_photo_until_a_clips_format_is_asked_for()
    {
        var gif = new FormFile("target", Paint(Zip("target", Pan(3)), "format=gif")[0].Path, "moving.gif");

        Assert.Equal("result.png", Assert.Single(Paint(gif)).Name);
        Assert.Equal(3, Frames(Paint(gif, "format=zip")).Length);
    }

    [Theory]
    [InlineData(true, "outputs=saliency", "outputs", "only for a photo")]
    [InlineData(true, "format=png", "format", "the result is a clip")]
    [InlineData(true, "end=3", "end", "past the end")]
    [InlineData(false, "outputs=keys", "outputs", "only for a clip")]
    [InlineData(false, "start=1", "start", "only to a clip")]
    [InlineData(false, "fps=12", "fps", "only to a zip")]
    [InlineData(false, "format=mp4", "format", "the result is a still")]
    public void What_does_not_apply_to_the_target_is_refused(bool isClip, string value, string field, string cause)
    {
        FormFile target = isClip ? Zip("target", Pan(3)) : Png("target", "photo.png", Scene(1));

        BadInputException refusal = Assert.Throws<BadInputException>(() => Paint(target, value));

        Assert.Equal(field, refusal.Field);
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    private IReadOnlyList<OutputFile> Paint(FormFile target, params string[] values) =>
        new Submission(Catalog.Find("artistic")!, FormOf([Png("style", "painting.png", Scene(5)), target], values), new(), new())
            .RunAll(NewPath());
}
