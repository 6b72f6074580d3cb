using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class ClipSegmentTests : ClipFixtures
{
    private const int First = 100;

    private static readonly Size Frame = new(65, 49);
    private static readonly int[] Cuts = [0, 1, 5, 7, FrameCount];

    public static TheoryData<string, bool> Kinds => new()
    {
        { "mp4", true }, { "mp4", false }, { "webm", true }, { "webm", false }, { "mov", true }, { "mov", false },
        { "gif", false }, { "zip", true },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Joined_segments_have_the_frames_times_alpha_and_timecode_of_one_encoding(string format, bool isConstant)
    {
        // The uneven clip's second segment is even in itself.
        Timeline timeline = isConstant
            ? Timeline.Constant(FrameCount, 30_000, 1001)
            : new(90_000, [0, 3011, 6014, 9017, 12_020, 15_023, 30_000, 33_333, 40_001, 43_000, 60_000, 63_010, 90_000]);
        ClipLayout layout = new(Frame, timeline) { HasAlpha = true, Timecode = Timecode.Parse("01:02:03;29", 30 / 1.001) };

        Clip whole = Write(format, layout, Picture), joined = Join(format, layout, Cuts);

        Assert.Equal(Times(whole.Timeline), Times(joined.Timeline));
        Assert.Equal(whole.Facts.Video?.Stamps.Frames, joined.Facts.Video?.Stamps.Frames);
        Assert.Equal(Traits(whole), Traits(joined));
        Assert.All(Frames(whole).Zip(Frames(joined)), pair =>
            Assert.InRange(Difference(pair.First, pair.Second), 0, format is "mp4" or "webm" ? 2 : 0));
        Assert.Equal(Frames(joined)[6..].Select(frame => frame.Pixels), Frames(joined, 6).Select(frame => frame.Pixels));

        static object Traits(Clip clip) => (
            clip.Size, clip.Layout.HasAlpha, clip.Timeline.IsConstant, clip.Layout.Timecode?.ToString(), clip.Facts.Video?.PixelFormat,
            clip.Facts.Video?.ColorSpace, clip.Facts.Video?.ColorRange, clip.Layout.FrameNames?[^1]);
    }

    [Theory]
    [InlineData("mp4", 0, FrameCount)]
    [InlineData("mp4", 0, 5, FrameCount)]
    [InlineData("webm", 0, 5, FrameCount)]
    [InlineData("mov", 0, 5, FrameCount)]
    public void The_join_adds_the_sound_in_step(string format, params int[] cuts)
    {
        string tone = "aevalsrc=gte(t\\,1)*sin(3000*t):d=1.7";
        var input = Clip.Open(
            Make($"ffmpeg -v error -itsoffset 0.5 -f lavfi -i color=s=66x50:d=1.2:r=10 -f lavfi -i {tone} {KeepTimes} -c:a aac clip.mkv"),
            Limits);
        ClipLayout layout = input.Layout with { Size = Frame };

        Clip whole = Write(format, layout, Picture), joined = Join(format, layout, cuts);

        Assert.Equal(whole.Facts.Video!.Stamps.Frames, joined.Facts.Video!.Stamps.Frames);
        Assert.Equal(SoundOf("written"), SoundOf("joined"));

        string SoundOf(string file) => Run($"ffmpeg -v error -copyts -i {file} -vn -c copy -f framecrc -");
    }

    [Fact]
    public void Segments_that_leave_frames_out_are_not_joined()
    {
        ClipLayout layout = new(Frame, Timeline.Constant(FrameCount, 25));

        Assert.Throws<InvalidOperationException>(() => Join("zip", layout, [1, FrameCount]));
        Assert.Throws<InvalidOperationException>(() => Join("zip", layout, [0, 5]));
    }

    private static Image Picture(int frame) => Ramps(Frame.Width, Frame.Height, alpha: true, frame);

    private Clip Join(string format, ClipLayout layout, int[] cuts)
    {
        var clip = new SegmentedClip(format, layout, First);
        Segment[] segments = [.. cuts.Zip(cuts[1..], (from, to) => new Segment(PathOf($"it's \"{from}\" #é\\"), First + from, to - from))];
        foreach (var (path, first, count) in segments)
        {
            using ClipWriter writer = clip.Start(path, first, count, Compute.Default);
            Enumerable.Range(first - First, count).ToList().ForEach(frame => writer.Write(Picture(frame)));
            writer.Finish();
        }

        clip.Join(segments, PathOf("joined"), Compute.Default);
        return Clip.Open(PathOf("joined"), Limits);
    }
}
