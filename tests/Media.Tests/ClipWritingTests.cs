using System.Globalization;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class ClipWritingTests : ClipFixtures
{
    private static readonly Timeline Uneven = new(1000, [0, 40, 80, 300, 320, 900, 1600]) { Plays = 2 };

    [Theory]
    [InlineData("mp4", 2)]
    [InlineData("webm", 2)]
    [InlineData("gif", 6)]
    [InlineData("mov", 1)]
    public void Each_frame_keeps_its_own_time(string format, double tolerance)
    {
        Clip clip = Write(format, new(new(64, 48), Uneven), i => Ramps(64, 48, frame: i));

        Assert.Equal(Times(Uneven), Times(clip.Timeline));
        Assert.Equal(format == "gif" ? 2 : 0, clip.Timeline.Plays);
        Assert.All(Frames(clip).Index(), frame => Assert.InRange(Difference(Ramps(64, 48, frame: frame.Index), frame.Item), 0, tolerance));
    }

    [Theory]
    [InlineData("mp4", 66, 50, 255)]
    [InlineData("webm", 65, 49, 0)]
    [InlineData("gif", 65, 49, 0)]
    [InlineData("zip", 65, 49, 0)]
    [InlineData("mov", 65, 49, 0)]
    public void Odd_sizes_and_alpha_are_kept_where_the_format_has_them(string format, int width, int height, int clear)
    {
        Clip clip = Write(format, new(new(65, 49), Timeline.Constant(3, 25)) { HasAlpha = true }, i => Ramps(65, 49, alpha: true, i));

        Assert.Equal(new(width, height), clip.Size);
        Assert.Equal([0, 0.04, 0.08, 0.12], Times(clip.Timeline));
        Assert.All(Frames(clip), frame =>
        {
            Assert.InRange(frame[0, 20, 3], clear - 3, clear + 3);
            Assert.InRange(frame[width - 1, height - 1, 3], 252, 255);
            Assert.InRange(frame[width - 1, height - 1, 0], 200, 230);
        });
    }

    [Theory]
    [InlineData("webm", 15360)]
    [InlineData("webm", 90000)]
    [InlineData("mp4", 90000)]
    [InlineData("mov", 90000)]
    public void A_variable_rate_in_a_fine_time_scale_is_kept(string format, int scale)
    {
        Timeline timeline = new(scale, [.. new[] { 0, 1, 2, 5, 6, 12, 13 }.Select(frame => (long)frame * scale / 30)]);
        Clip clip = Write(format, new(new(64, 48), timeline), i => Ramps(64, 48, frame: i));

        Assert.Equal(Enumerable.Range(0, 6), Frames(clip).Select(NumberOf));
        Assert.All(Enumerable.Range(0, 7), i => Assert.Equal(timeline.StartOf(i), clip.Timeline.StartOf(i), 0.0015));
    }

    [Theory]
    [InlineData("mp4")]
    [InlineData("webm")]
    [InlineData("mov")]
    public void Colours_are_converted_once(string format)
    {
        var red = new Image(64, 48);
        red.Words().Fill(0xFF0000FF);

        AssertColor([255, 0, 0], Frames(Write(format, new(red.Size, Timeline.Constant(2, 25)), _ => red))[0], 2);
    }

    [Theory]
    [InlineData(1920, 1080)]
    [InlineData(3840, 2160)]
    public void A_large_mp4_is_as_faithful_as_a_small_one(int width, int height)
    {
        Image frame = Ramps(width, height);
        Clip clip = Write("mp4", new(frame.Size, Timeline.Constant(3, 25)), _ => frame);

        Assert.InRange(Difference(frame, Frames(clip, 2)[0]), 0, 2);
    }

    [Fact]
    public void A_fast_clip_keeps_its_length_as_a_gif()
    {
        Clip clip = Write("gif", new(new(16, 16), Timeline.Constant(20, 100)), i => Ramps(16, 16, frame: i));
        Assert.Equal((10, 0.2), (clip.FrameCount, clip.Timeline.Seconds));
    }

    [Theory]
    [InlineData("-c:a aac clip.mp4", "mp4", "aac")]
    [InlineData("-c:a pcm_s16le clip.mov", "mp4", "aac")]
    [InlineData("-c:a aac clip.mkv", "webm", "opus")]
    [InlineData("-c:a aac clip.mkv", "mov", "pcm_s24le")]
    [InlineData("-c:v libx264 -c:a aac clip.ts", "mp4", "aac")]
    [InlineData("-c:v libx264 -c:a ac3 clip.mts", "webm", "opus")]
    [InlineData("-c:v libx264 -c:a aac clip.flv", "mp4", "aac")]
    public void Sound_stays_in_step_with_a_picture_that_starts_late(string encoding, string format, string codec)
    {
        // The picture starts at 0.5 s and the tone at 1 s.
        string tone = "aevalsrc=gte(t\\,1)*sin(3000*t):d=2";
        var input = Clip.Open(
            Make($"ffmpeg -v error -itsoffset 0.5 -f lavfi -i color=s=32x32:d=1.5:r=30000/1001 -f lavfi -i {tone} {KeepTimes} {encoding}"),
            Limits);
        Clip output = Write(format, input.Layout, _ => Ramps(32, 32));
        string printed = Run("ffmpeg -v error -copyts -i written -vn -af silencedetect=d=0.1,ametadata=print:file=- -f null -");
        double toneStarts = double.Parse(printed.Split("silence_end=")[1].Split('\n')[0], CultureInfo.InvariantCulture);

        Assert.Equal(codec, output.Layout.Sound?.Tracks.Single().Codec);
        Assert.Equal(Times(input.Timeline), Times(output.Timeline));
        Assert.InRange(toneStarts - output.Facts.Video!.Stamps.FirstSecond, 0.47, 0.53);
    }

    [Theory]
    [InlineData("clip.mp4", "mp4")]
    [InlineData("-c:v libx264 -c:a aac clip.ts", "mov")]
    [InlineData("-c:v libx264 -c:a libopus clip.mkv", "webm")]
    public void Sound_is_cut_with_the_picture(string encoding, string format)
    {
        // The tone lasts from 2 s to 4 s, and the picture for 6 s.
        string tone = "aevalsrc=gte(t\\,2)*sin(3000*t):d=4";
        var input = Clip.Open(Make($"ffmpeg -v error -f lavfi -i color=s=32x32:d=6:r=10 -f lavfi -i {tone} {encoding}"), Limits);
        Clip output = Write(format, input.Layout.Cut(17, 8), _ => Ramps(32, 32));
        Run("ffmpeg -v error -i written -ac 1 -ar 1000 -f u8 sound.raw");
        byte[] sound = File.ReadAllBytes(PathOf("sound.raw"));

        Assert.Equal(Times(Timeline.Constant(8, 10)), Times(output.Timeline));
        Assert.InRange(sound.Length, 780, 840);
        Assert.InRange(Array.FindIndex(sound, level => Math.Abs(level - 128) > 20), 270, 330);
        Assert.Equal(5, Write(format, input.Layout.Cut(50, 5), _ => Ramps(32, 32)).FrameCount);
    }

    [Theory]
    [InlineData("in/shot.0009.exr in/shot.0010.JPG", "shot.0009.png shot.0010.png")]
    [InlineData("shot.1 shot.2", "shot.1.png shot.2.png")]
    [InlineData("a/2.png b/1.png", "a_2.png b_1.png")]
    [InlineData("../../C:1.png ../../火2.png", "C_1.png 火2.png")]
    [InlineData("1.jpg 1.png", "00000.png 00001.png")]
    public void A_zip_keeps_its_frames_names_where_they_stay_plain_apart_and_in_order(string names, string expected)
    {
        ClipLayout layout = new(new(8, 8), Timeline.Constant(2, 25)) { FrameNames = names.Split(' ') };

        Assert.Equal(expected.Split(' '), Write("zip", layout, _ => Ramps(8, 8)).Layout.FrameNames);
        Assert.Equal(expected.Split(' ')[1..], Write("zip", layout.Cut(1, 1), _ => Ramps(8, 8)).Layout.FrameNames);
    }

    [Fact]
    public void A_failing_encoder_stops_the_writer_with_its_complaint()
    {
        using var writer = new ClipWriter(
            PathOf("no such folder/clip"), "mp4", new(new(320, 240), Timeline.Constant(100, 25)), Compute.Default);
        var frame = new Image(320, 240);

        IOException error = Assert.Throws<IOException>(() => Enumerable.Range(0, 100).ToList().ForEach(_ => writer.Write(frame)));
        Assert.Contains("No such file", error.Message);
    }
}
