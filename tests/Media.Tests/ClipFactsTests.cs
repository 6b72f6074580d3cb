using System.Text.Json;
using Likewise.Media.Video;

namespace Likewise.Media.Tests;

public sealed class ClipFactsTests : ClipFixtures
{
    [Theory]
    [InlineData("-f lavfi -i sine=d=1 -g 4 -pix_fmt yuv420p -vf setsar=2 clip.mp4")]
    [InlineData("-pix_fmt yuva420p clip.webm")]
    [InlineData("-c:v libx264 -flags +ildct -top 1 clip.ts")]
    [InlineData("-loop 2 clip.gif")]
    [InlineData(null)]
    public void Stored_facts_give_the_same_clip_without_a_look_at_the_file(string? encoding)
    {
        SaveFrames(alpha: true);
        string path = encoding is null ? Zip() : Make($"{FromFrames} {encoding}");
        var clip = Clip.Open(path, Limits);
        string json = JsonSerializer.Serialize(clip.Facts, JsonSerializerOptions.Web);
        var reopened = Clip.Reopen(PathOf("moved"), JsonSerializer.Deserialize<ClipFacts>(json, JsonSerializerOptions.Web)!, Limits);
        List<Engine.Pixels.Image> frames = Frames(clip, 5, 4);
        File.Move(path, PathOf("moved"));

        Assert.Equal(json, JsonSerializer.Serialize(reopened.Facts, JsonSerializerOptions.Web));
        Assert.Equal(Describe(clip), Describe(reopened));
        Assert.Equal(Times(clip.Timeline), Times(reopened.Timeline));
        Assert.Equal(clip.Layout.FrameNames, reopened.Layout.FrameNames);
        Assert.Equal(frames.Select(frame => frame.Pixels), Frames(reopened, 5, 4).Select(frame => frame.Pixels));

        static object Describe(Clip clip) => (clip.Type, clip.Size, clip.StoredSize, clip.Layout.HasAlpha, clip.Layout.PixelShape,
            clip.Timeline.Plays, clip.Layout.Sound?.Delay, clip.DecodingBytes, Codes(clip));

        string Zip()
        {
            Write("zip", new(new(64, 48), Timeline.Constant(FrameCount, 10)), i => Ramps(64, 48, frame: i));
            return PathOf("written");
        }
    }

    [Fact]
    public void The_facts_of_ten_minutes_at_a_constant_rate_are_small()
    {
        var clip = Clip.Open(Make("ffmpeg -v error -f lavfi -i color=s=16x16:d=600:r=30 -preset ultrafast clip.mkv"), Limits);

        Assert.Equal(18_000, clip.FrameCount);
        Assert.InRange(JsonSerializer.Serialize(clip.Facts).Length, 0, 1500);
    }
}
