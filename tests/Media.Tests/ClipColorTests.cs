using System.IO.Hashing;
using Likewise.Engine.Pixels;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class ClipColorTests : ClipFixtures
{
    [Theory]
    [InlineData("1280x720", "bt709", "yuv420p", "color_guessed")]
    [InlineData("1280x536", "bt709", "yuv422p", "color_guessed")]
    [InlineData("720x576", "bt601", "yuv420p", "")]
    public void Untagged_video_is_read_as_players_assume(string size, string matrix, string pixelFormat, string warnings)
    {
        var clip = Clip.Open(
            Make($"ffmpeg -v error -f lavfi -i color=0x20c040:s={size}:d=0.04,format=rgb24 "
                + $"-vf scale=out_color_matrix={matrix},format={pixelFormat} "
                + "-preset ultrafast -bsf:v h264_metadata=matrix_coefficients=2 -c:v libx264 clip.ts"),
            Limits);

        AssertColor([32, 192, 64], Frames(clip)[0], 3);
        Assert.Equal(warnings, Codes(clip));
    }

    [Theory]
    [InlineData("smpte432", "iec61966-2-1", "yuv420p", "")]
    [InlineData("smpte431", "iec61966-2-1", "yuv444p", "")]
    [InlineData("bt2020", "iec61966-2-1", "yuv420p10le", "")]
    [InlineData("bt2020", "arib-std-b67", "yuv420p10le", "hdr_tone_mapped")]
    [InlineData("bt2020", "smpte2084", "yuv420p10le", "hdr_tone_mapped")]
    public void Wide_gamuts_and_hdr_are_converted(string primaries, string transfer, string pixelFormat, string warnings)
    {
        var clip = Clip.Open(Encode(primaries, transfer, pixelFormat, "-crf 8 clip.mp4"), Limits);

        Assert.InRange(Difference(Ramps(64, 48), Frames(clip)[0]), 0, 2);
        Assert.Equal(warnings, Codes(clip));
    }

    [Theory]
    [InlineData("smpte432", "iec61966-2-1", "12/13/1", "")]
    [InlineData("bt2020", "smpte2084", "9/16/1", "hdr_tone_mapped")]
    public void An_avif_is_converted_as_video_is(string primaries, string transfer, string codes, string warnings)
    {
        Encode(primaries, transfer, "yuv444p10le", "-strict -1 frame.y4m");
        var (picture, given) = ReadWithWarnings(Make($"avifenc -s 10 --min 0 --max 4 --cicp {codes} frame.y4m still.avif"));

        Assert.InRange(Difference(Ramps(64, 48), picture), 0, 3);
        Assert.Equal(warnings, given);
    }

    [Theory]
    [InlineData("bt709", "bt709")]
    [InlineData("smpte170m", "smpte170m")]
    [InlineData("bt2020", "bt709")]
    public void A_frame_that_ffmpeg_exports_has_the_values_of_the_clips_own(string primaries, string transfer)
    {
        string path = Encode(primaries, transfer, "yuv444p", "-crf 8 clip.mp4");
        Image exported = ImageDecoder.Read(Make("ffmpeg -v error -i clip.mp4 -frames:v 1 frame.png"), Limits);

        Assert.InRange(Difference(Frames(Clip.Open(path, Limits))[0], exported), 0, 0.5);
    }

    [Fact]
    public void A_png_that_really_has_another_gamma_is_converted()
    {
        byte[] png = File.ReadAllBytes(Make("convert -size 4x4 xc:gray(128) -strip PNG24:plain.png"));
        byte[] linear = [.. "gAMA"u8, 0, 0x01, 0x86, 0xA0];
        string path = Save([.. png[..33], 0, 0, 0, 4, .. linear, .. Crc32.Hash(linear).Reverse(), .. png[33..]]);

        Assert.InRange(ImageDecoder.Read(path, Limits)[1, 1], 187, 189);
    }

    private string Encode(string primaries, string transfer, string pixelFormat, string output)
    {
        Save(Ramps(64, 48));
        return Make($"ffmpeg -v error -i clean.png -vf zscale=tin=iec61966-2-1:pin=bt709:t={transfer}:p={primaries}:m=bt709:r=tv:npl=203,"
            + $"format={pixelFormat} -color_trc {transfer} -color_primaries {primaries} -colorspace bt709 {output}");
    }
}
