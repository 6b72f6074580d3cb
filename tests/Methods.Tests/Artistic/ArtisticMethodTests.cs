using Likewise.Engine.Pixels;
using Likewise.Methods.Artistic;

namespace Likewise.Methods.Tests.Artistic;

public class ArtisticMethodTests() : StillJobs(new ArtisticMethod(), ("style", Squares(70, 64)), ("target", Squares(101, 75, seed: 1)))
{
    [Theory]
    [InlineData("brushScale=1")]
    [InlineData("brushScale=1.7")]
    public void Every_output_has_the_photos_size(string brush)
    {
        var outputs = Pictures("outputs=saliency,layout", brush);
        Assert.Equal(["result.png", "saliency.png", "layout.png"], outputs.Select(output => output.Name));
        Assert.All(outputs, output => Assert.Equal(new(101, 75), output.Picture.Size));
        Assert.Equal([255, 0, 0, 255], outputs[2].Picture.Pixel(0, 5).ToArray());
    }

    [Fact]
    public void Every_option_reaches_the_picture()
    {
        string[] settings =
        [
            "seed=0", "seed=1", "content=0", "brushScale=0.6", "colors=photo", "variant=patch", "variant=pixel", "coherence=0.9",
            "quality=best", "luminanceWeight=9", "saturationWeight=9", "edgeWeight=9", "blurWeight=9", "hueWeight=9",
        ];
        Image painting = Drawn(90, 80, (x, y) => 0xFF00_0000 | (uint)Engine.PositionHash.Of(1, x / 4, y / 6));
        Assert.Distinct(
            settings.Select(setting => System.Convert.ToBase64String(Pictures(setting, ("style", painting))[0].Picture.Pixels)));
    }

    [Fact]
    public void A_picture_smaller_than_a_patch_is_refused_with_the_cause()
    {
        AssertRefused("style", "is 200x31, smaller than one 32x32 patch", ("style", Squares(200, 31)));
        AssertRefused("target", "is 8x8, smaller than one 32x32 patch", ("target", Squares(8, 8)));
        AssertRefused("brushScale", "leaves the painting 16 pixels across", "brushScale=0.25");
        AssertRefused("brushScale", "leaves the photo 25 pixels across", "brushScale=3");
    }

    [Fact]
    public void What_cannot_be_painted_is_refused()
    {
        AssertRefused("luminanceWeight", "every feature weight is 0", "luminanceWeight=0", "saturationWeight=0", "edgeWeight=0",
            "blurWeight=0", "hueWeight=0");
        AssertRefused("outputs", "pixel variant", "variant=pixel", "outputs=layout");
        AssertRefused("style", "transparent", ("style", new Image(64, 64)));
        JobLimits = new() { MaxJobMemoryBytes = 100_000 };
        AssertRefused("target", "memory");
    }

    [Fact]
    public void The_job_shows_the_brush_scale_chosen_for_a_larger_painting() =>
        Assert.Equal(0.5, Submit(("style", Squares(202, 150))).Request.Options["brushScale"]);
}
