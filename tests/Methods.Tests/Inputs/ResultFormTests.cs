using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Inputs;

public sealed class ResultFormTests : SmallSamples
{
    [Theory]
    [InlineData("tiff", "result.tiff", "image/tiff")]
    [InlineData("bmp", "result.bmp", "image/bmp")]
    [InlineData("tga", "result.tga", "image/x-tga")]
    [InlineData("webp-lossless", "result.webp", "image/webp")]
    public void A_lossless_result_has_the_pixels_of_the_png(string format, string name, string contentType)
    {
        Form clean = Clean("guided");
        OutputFile result = Run("guided", With(clean, "format", format))[0];

        Assert.Equal((name, contentType), (result.Name, result.ContentType));
        Assert.Equal(Decode(Run("guided", clean)[0]).Pixels, Decode(result).Pixels);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_thumbnail_shows_the_result_or_its_middle_frame(string method)
    {
        IReadOnlyList<OutputFile> outputs = Run(method, With(Clean(method), "outputs", "thumbnail"));
        List<Image> frames = Clip.IsClip(outputs[0].Path) ? Frames(outputs[0].Path) : [Decode(outputs[0])];
        Image result = frames[frames.Count / 2], thumbnail = Decode(outputs[^1]);
        Image expected = Resampler.Resize(result, thumbnail.Size, Compute.Default);

        Assert.Equal(("thumbnail.webp", Math.Min(320, result.Size.LongSide)), (outputs[^1].Name, thumbnail.Size.LongSide));
        Assert.InRange(expected.Pixels.Zip(thumbnail.Pixels).Average(pair => Math.Abs(pair.First - pair.Second)), 0, 6);
    }

    [Theory]
    [InlineData(96)]
    [InlineData(72)]
    public void An_anamorphic_clip_takes_a_key_of_either_shape_and_keeps_the_displayed_one(int keyWidth)
    {
        string clip = Convert("testsrc2=s=72x54:d=0.12", "ffmpeg -v error -f lavfi -i IN -vf setsar=4/3 OUT.mp4");
        string key = Save(Drawn(keyWidth, 54, (_, _) => 0xFF2040C0));
        OutputFile result =
            Run("video", FormOf([new("target", clip, ""), new("style", key, ""), new("mask", key, "")], "format=gif", "quality=draft"))[0];

        Assert.Equal(new(96, 54), Clip.Open(result.Path, new MediaLimits()).Size);
    }
}
