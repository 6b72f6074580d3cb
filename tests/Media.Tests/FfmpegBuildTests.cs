using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class FfmpegBuildTests
{
    [Theory]
    [InlineData("ffmpeg version 4.4.2-0ubuntu0.22.04.1 Copyright", false)]
    [InlineData("ffmpeg version n5.0.3 Copyright", false)]
    [InlineData("ffmpeg version 5.1.9-0+deb12u1 Copyright", true)]
    [InlineData("ffmpeg version 8.0 Copyright", true)]
    [InlineData("ffmpeg version N-102000-g0123456789\nlibavcodec     58.136.100 / 58.136.100", false)]
    [InlineData("ffmpeg version 2025-01-15-git-0123456789\nlibavcodec     61. 31.101 / 61. 31.101", true)]
    public void The_version_decides_which_flags_are_used(string banner, bool hasFrameRateModes) =>
        Assert.Equal(hasFrameRateModes, new FfmpegBuild(_ => banner).HasFrameRateModes);

    [Theory]
    [InlineData("8.0", "[AVFilterGraph @ 0x1] No such filter: 'setparams'", "needs the filter setparams, which ffmpeg 8.0 lacks")]
    [InlineData("8.0", "Unknown encoder 'libx264'", "needs the encoder libx264, which ffmpeg 8.0 lacks")]
    [InlineData("5.1", "Decoder (codec av1) not found for input stream #0:0", "needs the decoder av1, which ffmpeg 5.1 lacks")]
    [InlineData("7.1", "Decoding requested, but no decoder found for: hevc", "needs the decoder hevc, which ffmpeg 7.1 lacks")]
    [InlineData("9.0", "Unrecognized option 'copyts'.", "needs the option copyts, which ffmpeg 9.0 lacks")]
    [InlineData("3.4", "Conversion failed", "needs ffmpeg 4.4 or later, but ffmpeg 3.4 is installed")]
    [InlineData("7.1", "error while decoding MB 3 4", null)]
    public void What_a_build_lacks_is_named_and_not_blamed_on_the_file(string version, string complaints, string? cause) => Assert.Equal(
        cause is null ? null : $"video {cause}",
        new FfmpegBuild(_ => $"ffmpeg version {version} Copyright").Explain("video", complaints)?.Message);

    [Fact]
    public void Filters_are_listed_once_and_an_equivalent_stands_in()
    {
        List<string> questions = [];
        var build = new FfmpegBuild(question =>
        {
            questions.Add(question);
            return question == "-filters" ? " TS. yadif   V->V   Deinterlace." : "ffmpeg version 6.1";
        });

        Assert.Equal("yadif", build.FirstFilter("video", "bwdif", "yadif"));
        Assert.Equal(
            "video needs the filter bwdif, which ffmpeg 6.1 lacks",
            Assert.Throws<MediaException>(() => build.FirstFilter("video", "bwdif")).Message);
        Assert.Equal(["-filters", "-version"], questions);
    }
}
