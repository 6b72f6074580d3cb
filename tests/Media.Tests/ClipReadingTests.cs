using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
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
    [InlineData("-c:v libx264 -crf 8 -pix_fmt yuv420p -g 4 clip.ts", 64, false)]
    [InlineData("-c:v libx264 -crf 8 -pix_fmt yuv420p -mpegts_m2ts_mode 1 clip.mts", 64, false)]
    [InlineData("-c:v mpeg2video -q 1 -bf 2 clip.mpg", 64, false)]
    [InlineData("-q 1 clip.wmv", 64, false)]
    [InlineData("-q 1 clip.flv", 64, false)]
    [InlineData("-c:v libx264 -crf 8 -pix_fmt yuv420p avc.flv", 64, false)]
    [InlineData("-c:v libtheora -q 10 -pix_fmt yuv420p clip.ogv", 64, false)]
    [InlineData("clip.apng", 65, true)]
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
        Assert.Equal([2, 6, 10], clip.Sample(2, 3, 4, new(21, 16), Compute.Default).Select(NumberOf));
        byte[] content = File.ReadAllBytes(path);
        AssertRefused("truncated", () => Clip.Open(Save(content[..((content.Length * 3 / 4) | 1)]), Limits));
        AssertRefused("megapixels; the limit is 0.001", () => Clip.Open(path, new() { MaxMegapixels = 0.001 }));
        AssertRefused("seconds; the limit is 0.5", () => Clip.Open(path, new() { MaxVideoSeconds = 0.5 }));
    }

    [Fact]
    public void Frames_far_apart_are_reached_by_seeking_over_what_lies_between()
    {
        SaveFrames();
        string path = Make($"{FromFrames} -vf scale=1920:1440,fps=80 -c:v mjpeg -pix_fmt yuvj420p -q 8 clip.mov");
        byte[] content = File.ReadAllBytes(path);
        Array.Clear(content, content.Length / 5, content.Length / 10);
        var clip = Clip.Open(Save(content), Limits);

        Assert.Equal((false, true), (clip.IsSoonerBySeeking(4, 6), clip.IsSoonerBySeeking(4, 44)));
        AssertRefused("damaged", () => Frames(clip, 4, 40));
        Assert.Equal([0, 5, 10], clip.Sample(4, 3, 40, new(32, 24), Compute.Default).Select(NumberOf));
    }

    [Theory]
    [InlineData("ffmpeg -v error -i f%d.png -q 1 clip.mxf", false)]
    [InlineData("ffmpeg -v error -i f%d.png -c:v mpeg1video -q 1 old.mpg", false)]
    [InlineData("ffmpeg -v error -i f%d.png -q 1 bare.m2v", false)]
    [InlineData("avifenc -s 10 --min 0 --max 4 --fps 25 f0.png f1.png f2.png f3.png clip.avif", true)]
    [InlineData("avifenc -s 10 --min 0 --max 4 --fps 25 -y 420 f0.png f1.png f2.png f3.png clear.avif", true)]
    public void Forms_of_fixed_rates_give_their_frames(string command, bool alpha)
    {
        SaveFrames(alpha: alpha);
        string path = Make(command);
        var clip = Clip.Open(path, Limits);
        int count = clip.Type == FileType.Avif ? 4 : FrameCount;

        Assert.True(Clip.IsClip(path));
        Assert.Equal(alpha, clip.Layout.HasAlpha);
        Assert.Equal(Times(Timeline.Constant(count, 25)), Times(clip.Timeline));
        Assert.Equal(Enumerable.Range(0, count), Frames(clip).Select(NumberOf));
        Assert.InRange(Difference(Ramps(64, 48, alpha, 2), Frames(clip, 2, 1)[0]), 0, 3);
        byte[] content = File.ReadAllBytes(path);
        AssertRefused("truncated", () => Clip.Open(Save(content[..^21]), Limits));
    }

    [Theory]
    [InlineData("-c:v libx264 -crf 1 -g 1 clip.ts", 188)]
    [InlineData("-q 1 -g 1 clip.mpg", 2048)]
    public void A_stream_that_is_cut_between_packets_is_refused(string encoding, int packet)
    {
        byte[] content = File.ReadAllBytes(Make($"ffmpeg -v error -f lavfi -i testsrc2=s=320x240:d=0.2 {encoding}"));
        AssertRefused("truncated", () => Clip.Open(Save(content[..(content.Length / 2 / packet * packet)]), Limits));
    }

    [Fact]
    public void A_recording_of_a_running_stream_starts_at_its_first_whole_frame()
    {
        SaveFrames();
        Run($"{FromFrames} -c:v libx264 -crf 8 -pix_fmt yuv420p -g 4 -bf 0 -sc_threshold 0 whole.ts");
        int second = int.Parse(Run("ffprobe -v error -show_entries packet=pos -of default=nw=1:nk=1 whole.ts").Split('\n')[1], null);
        var clip = Clip.Open(Save(File.ReadAllBytes(PathOf("whole.ts"))[second..]), Limits);

        Assert.Equal(Enumerable.Range(4, FrameCount - 4), Frames(clip).Select(NumberOf));
    }

    [Fact]
    public void An_animated_png_keeps_its_loop_count_and_is_its_first_frame_where_a_still_is_wanted()
    {
        SaveFrames();
        string path = Make($"{FromFrames} -plays 3 clip.apng");
        var (still, warnings) = ReadWithWarnings(path);

        Assert.Equal(3, Clip.Open(path, Limits).Timeline.Plays);
        Assert.Equal((0, "first_frame_only"), (NumberOf(still), warnings));
    }

    [Theory]
    [InlineData("N*30")]
    [InlineData("N*N*4+N")]
    public void No_frame_is_repeated_however_long_it_shows(string times)
    {
        SaveFrames();
        var clip = Clip.Open(Make($"{FromFrames} -vf setpts={times} {KeepTimes} -bf 0 -crf 8 slow.mkv"), Limits);

        Assert.Equal(Enumerable.Range(0, FrameCount), Frames(clip).Select(NumberOf));
    }

    [Theory]
    [InlineData("4/3", 192, 108)]
    [InlineData("9/10", 144, 120)]
    [InlineData("1001/1000", 144, 108)]
    public void Pixels_that_are_not_square_arrive_in_the_displayed_shape(string pixelShape, int width, int height)
    {
        SaveFrames(144, 108);
        var clip = Clip.Open(Make($"{FromFrames} -vf setsar={pixelShape}:max=2000 -pix_fmt yuv420p -crf 8 clip.mp4"), Limits);

        Assert.Equal(new(144, 108), clip.StoredSize);
        Assert.InRange(Difference(Ramps(width, height), Frames(clip, 0, 1)[0]), 0, 2);
        Assert.Equal(new(width, height), Write("gif", clip.Layout, _ => Ramps(width, height)).Size);
    }

    [Theory]
    [InlineData("-flags +ilme+ildct -crf 8 -g 2 clip.mp4")]
    [InlineData("-flags +ilme+ildct -c:v mpeg2video -q 1 clip.ts")]
    public void Interlaced_video_is_not_combed(string encoding)
    {
        // An upright edge that moves by eight pixels from field to field.
        string moving =
            "color=s=128x64:r=50:d=0.24,format=yuv420p,geq=16+200*lt(X\\,16+8*N):128:128,tinterlace=interleave_top,setfield=tff";
        var clip = Clip.Open(Make($"ffmpeg -v error -f lavfi -i {moving} {encoding}"), Limits);
        List<Image> frames = Frames(clip);

        Assert.Equal((6, "deinterlaced"), (frames.Count, Codes(clip)));
        Assert.All(frames[1..^1], frame => Assert.All(Enumerable.Range(0, 128), x => Assert.InRange(frame[x, 30] - frame[x, 31], -20, 20)));
        Assert.Equal(frames[4].Pixels, Frames(clip, 4, 1)[0].Pixels);
    }

    [Fact]
    public void A_rotated_video_arrives_upright()
    {
        SaveFrames();
        Run($"{FromFrames} -vf transpose=clock,setsar=2 -crf 8 sideways.mp4");

        // The track's matrix, which every version of ffmpeg writes with a flag of its own.
        byte[] content = File.ReadAllBytes(PathOf("sideways.mp4"));
        byte[] turn = [0, 0, 0, 0, 255, 255, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0];
        turn.CopyTo(content, content.AsSpan().LastIndexOf("tkhd"u8) + 44);
        var clip = Clip.Open(Save(content), Limits);

        Assert.Equal((new(64, 48), new(1, 1)), (clip.StoredSize, clip.Layout.PixelShape));
        Assert.InRange(Difference(Ramps(64, 96), Frames(clip, 0, 1)[0]), 0, 2);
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
