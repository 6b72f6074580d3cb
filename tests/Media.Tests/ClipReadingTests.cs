using Likewise.Engine.Imaging;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class ClipReadingTests : ClipFixtures
{
    [Theory]
    [InlineData("-crf 8 -pix_fmt yuv420p -g 4 -movflags +faststart clip.mp4", 64, false)]
    [InlineData("-crf 8 -x264-params open-gop=1:keyint=4:b-adapt=0 -output_ts_offset 3 clip.mkv", 65, false)]
    [InlineData("-c:v qtrle clip.mov", 65, true)]
    [InlineData("-crf 8 -pix_fmt yuva420p -g 5 clip.webm", 64, true)]
    [InlineData("-c:v libvpx -crf 4 -b:v 1M vp8.webm", 64, false)]
    [InlineData("-c:v libx264 -crf 8 clip.avi", 64, false)]
    [InlineData("-c:v libwebp_anim -lossless 1 clip.webp", 65, true)]
    [InlineData("-vf split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=none clip.gif", 65, false)]
    public void Every_form_gives_its_frames_from_any_start_and_is_refused_when_cut(string encoding, int width, bool alpha)
    {
        SaveFrames(width, alpha: alpha);
        string path = Make($"{FromFrames} {encoding}");
        var clip = Clip.Open(path, Limits);
        List<Image> frames = Frames(clip);

        Assert.True(Clip.IsClip(path));
        Assert.True(alpha == clip.Layout.HasAlpha || clip.Type == FileType.Gif);
        Assert.Equal(Times(Timeline.Constant(FrameCount, 10)), Times(clip.Timeline));
        Assert.Equal(Enumerable.Range(0, FrameCount), frames.Select(NumberOf));
        Assert.InRange(Difference(Ramps(width, 48, alpha, 5), frames[5]), 0, 3);
        Assert.Equal(frames[7..10].Select(frame => frame.Pixels), Frames(clip, 7, 3).Select(frame => frame.Pixels));
        byte[] content = File.ReadAllBytes(path);
        AssertRefused("truncated", () => Clip.Open(Save(content[..(content.Length * 3 / 4)]), Limits));
    }

    [Fact]
    public void A_rotated_video_arrives_upright()
    {
        SaveFrames();
        Run($"{FromFrames} -vf transpose=clock,setsar=2 -crf 8 sideways.mp4");
        var clip = Clip.Open(Make("ffmpeg -v error -i sideways.mp4 -c copy -metadata:s:v rotate=90 phone.mov"), Limits);

        Assert.Equal(new(1, 2), clip.Layout.PixelShape);
        Assert.InRange(Difference(Ramps(64, 48), Frames(clip, 0, 1)[0]), 0, 2);
    }

    [Fact]
    public void A_video_that_is_read_again_is_decoded_once()
    {
        SaveFrames(alpha: true);
        string path = Make($"{FromFrames} -crf 8 -pix_fmt yuva420p clip.webm");
        var clip = Clip.Open(path, Limits);
        clip.IsReadAgain = true;
        List<Image> start = Frames(clip, 0, 2), whole = Frames(clip);

        File.Delete(path);

        Assert.Equal(Enumerable.Range(0, FrameCount), whole.Select(NumberOf));
        Assert.Equal(start.Select(frame => frame.Pixels), Frames(clip, 0, 2).Select(frame => frame.Pixels));
        Assert.Equal(whole[7..].Select(frame => frame.Pixels), Frames(clip, 7).Select(frame => frame.Pixels));
    }

    [Fact]
    public void Frames_that_an_edit_list_cuts_are_not_counted()
    {
        SaveFrames();
        Run($"{FromFrames} -crf 8 whole.mp4");
        var clip = Clip.Open(Make("ffmpeg -v error -ss 0.3 -i whole.mp4 -c copy trimmed.mp4"), Limits);

        Assert.Equal(Enumerable.Range(3, FrameCount - 3), Frames(clip).Select(NumberOf));
    }

    [Fact]
    public void Hdr_is_tone_mapped()
    {
        SaveFrames();
        string hlg = "zscale=tin=iec61966-2-1:pin=bt709:t=arib-std-b67:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10le";
        var clip = Clip.Open(
            Make($"{FromFrames} -vf {hlg} -crf 8 -color_trc arib-std-b67 -color_primaries bt2020 -colorspace bt2020nc hdr.mp4"), Limits);

        Assert.InRange(Difference(Ramps(64, 48), Frames(clip, 0, 1)[0]), 0, 3);
    }

    [Theory]
    [InlineData("None")]
    [InlineData("Background")]
    [InlineData("Previous")]
    public void Gif_frames_are_composed_as_another_decoder_composes_them(string disposal)
    {
        Run($"convert -delay 0 -dispose None -size 20x20 xc:red -dispose {disposal} -delay 7 -size 6x6 -page +2+2 xc:lime -page +5+5 xc:blue "
            + "-delay 30 -page +9+9 xc:white -loop 3 patches.gif");
        var clip = Clip.Open(PathOf("patches.gif"), Limits);
        byte[] expected = File.ReadAllBytes(Make("convert patches.gif -coalesce -background black -alpha background -depth 8 rgba:raw"));

        Assert.Equal(expected, Frames(clip).SelectMany(frame => frame.Pixels));
        Assert.Equal(expected[^1600..], Frames(clip, 3)[0].Pixels);
        Assert.Equal([0, 0.1, 0.17, 0.24, 0.54], Times(clip.Timeline));
        Assert.Equal(3, clip.Timeline.Plays);
    }

    [Fact]
    public void A_damaged_frame_is_reported_and_not_concealed()
    {
        byte[] content = File.ReadAllBytes(Make("ffmpeg -v error -f lavfi -i testsrc2=s=160x120:d=1 -pix_fmt yuv420p clip.mp4"));
        new Random(1).NextBytes(content.AsSpan(content.Length / 2, content.Length / 4));

        AssertRefused("damaged", () => Frames(Clip.Open(Save(content), Limits)));
    }

    [Fact]
    public void Limits_are_checked_before_decoding()
    {
        string path = Make("ffmpeg -v error -f lavfi -i color=s=640x480:d=30:r=1 clip.mp4");

        AssertRefused("is 640x480, or 0.307 megapixels; the limit is 0.01", () => Clip.Open(path, new() { MaxMegapixels = 0.01 }));
        AssertRefused("lasts 30 seconds; the limit is 5", () => Clip.Open(path, new() { MaxVideoSeconds = 5 }));
    }

    [Fact]
    public void What_does_not_move_is_refused_with_the_cause()
    {
        Assert.False(Clip.IsClip(Save(Ramps())));
        Assert.False(Clip.IsClip(Make("convert clean.png still.gif")));
        AssertRefused("is a still PNG image", () => Clip.Open(PathOf("clean.png"), Limits));
        AssertRefused("is a still GIF image", () => Clip.Open(PathOf("still.gif"), Limits));
        AssertRefused("without a picture track", () => Clip.Open(Make("ffmpeg -v error -f lavfi -i sine=d=0.1 sound.mp4"), Limits));
        AssertRefused("is not a video", () => Clip.Open(Save("ffconcat version 1.0\nfile still.gif\n"u8.ToArray(), "list.mp4"), Limits));
    }

    [Fact]
    public void A_reader_can_be_dropped_or_canceled_midway()
    {
        var clip = Clip.Open(Make("ffmpeg -v error -f lavfi -i color=s=320x240:d=2 clip.mp4"), Limits);
        using var cancellation = new CancellationTokenSource();
        using ClipReader dropped = clip.Read(), canceled = clip.Read(cancellation: cancellation.Token);
        var frame = new Image(320, 240);

        Assert.True(dropped.Read(frame) && canceled.Read(frame));
        cancellation.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => canceled.Read(frame));
    }
}
