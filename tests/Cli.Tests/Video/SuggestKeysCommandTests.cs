using System.IO.Compression;
using System.Text.Json.Nodes;
using Likewise.Engine;

namespace Likewise.Cli.Tests.Video;

public sealed class SuggestKeysCommandTests : IDisposable
{
    private readonly Workbench _bench = new();

    /// <summary>Makes a clip of two still shots, three frames each.</summary>
    public SuggestKeysCommandTests()
    {
        using ZipArchive clip = ZipFile.Open(_bench.PathOf("clip.zip"), ZipArchiveMode.Create);
        for (int frame = 0; frame < 6; frame++)
        {
            ulong shot = (ulong)frame / 3;
            _bench.Draw($"shot{shot}.png", 64, 48, (x, y) => 0xFF000000 | (uint)PositionHash.Of(shot, x / 3, y / 3));
            clip.CreateEntryFromFile(_bench.PathOf($"shot{shot}.png"), $"{frame}.png");
        }
    }

    [Fact]
    public void The_middle_of_each_shot_is_exported_and_its_path_printed()
    {
        var (code, output, _) = _bench.Run("suggest-keys --target @clip.zip -o @keys");

        Assert.Equal(0, code);
        Assert.Equal([_bench.PathOf("keys/key00001.png"), _bench.PathOf("keys/key00004.png")], output.TrimEnd().Split('\n'));
        Assert.Equal(_bench.Read("shot1.png").Pixels, _bench.Read("keys/key00004.png").Pixels);
    }

    [Theory]
    [InlineData("--count 5", 5)]
    [InlineData("--cut-threshold 1", 1)]
    public void Flags_change_how_many_frames_are_picked(string flag, int count)
    {
        JsonArray keys = JsonNode.Parse(_bench.Run($"suggest-keys --target @clip.zip {flag} --json -o @keys").Out)!["keys"]!.AsArray();

        Assert.Equal(count, keys.Count);
        Assert.All(keys, key => Assert.Equal(_bench.PathOf($"keys/key0000{key!["frame"]}.png"), (string?)key["path"]));
    }

    [Fact]
    public void A_key_that_may_have_been_painted_is_never_overwritten()
    {
        File.WriteAllText(_bench.PathOf("key00004.png"), "a day's work");

        _bench.AssertRefused("suggest-keys --target @clip.zip -o @.", "output", "exists and may be painted");

        Assert.Equal("a day's work", File.ReadAllText(_bench.PathOf("key00004.png")));
    }

    [Theory]
    [InlineData("--target @clip.zip --count 7 -o @keys", "count", "more than the clip's 6 frames")]
    [InlineData("--target @shot0.png -o @keys", "target", "must move")]
    [InlineData("--target @clip.zip -o @shot0.png", "output", "is a file")]
    [InlineData("--target @clip.zip --seed 1 -o @keys", "seed", "not a flag")]
    public void Bad_arguments_are_refused(string arguments, string field, string cause) =>
        _bench.AssertRefused($"suggest-keys {arguments}", field, cause);

    public void Dispose() => _bench.Dispose();
}
