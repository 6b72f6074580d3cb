using System.IO.Compression;
using System.Text.Json.Nodes;
using Likewise.Cli.Sequences;

namespace Likewise.Cli.Tests.Video;

public sealed class SequenceTests : IDisposable
{
    private static readonly string[] Names = ["f0998.png", "f0999.png", "f1000.png", "f1001.png"];

    private readonly Workbench _bench = new();

    public SequenceTests()
    {
        Directory.CreateDirectory(_bench.PathOf("in[1]/older"));
        Directory.CreateDirectory(_bench.PathOf("keys"));
        foreach (var (i, name) in Names.Index())
        {
            _bench.Draw($"in[1]/{name}", 32, 24, (x, y) => 0xFF000000 | (uint)(((x + i) * 7) + (y << 11)));
            _bench.Draw($"keys/{name}", 32, 24, (_, _) => 0xFF000000 | (uint)(60 * i));
        }

        File.Delete(_bench.PathOf($"keys/{Names[0]}"));
        File.Delete(_bench.PathOf($"keys/{Names[2]}"));
        ZipFile.CreateFromDirectory(_bench.PathOf("in[1]"), _bench.PathOf("in.zip"));
        File.WriteAllText(_bench.PathOf("in[1]/.DS_Store"), "?");
        File.WriteAllText(_bench.PathOf("in[1]/older/notes.txt"), "?");
    }

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("--style @keys --target @in[1]")]
    [InlineData("--style @keys/*.png --target @in[1]/f*.png")]
    [InlineData("--style @k*/f%04d.png --target @in[1]/f%04d.png")]
    [InlineData("--target @in[1]/f1000.png @in[1]/f1001.png @in[1]/f0998.png @in[1]/f0999.png --style @keys/f1001.png @keys/f0999.png")]
    public void Folders_patterns_and_lists_give_the_frames_of_a_zip_under_their_own_names(string inputs)
    {
        Assert.Equal((0, "", ""), _bench.Run("video --style @keys/f0999.png --style @keys/f1001.png --target @in.zip -o @out.zip"));
        Assert.Equal((0, "", ""), _bench.Run($"video {inputs} --outputs confidence -o @new/painted/"));

        ZipFile.ExtractToDirectory(_bench.PathOf("out.zip"), _bench.PathOf("unzipped"));
        Assert.Equal(Names, Directory.GetFileSystemEntries(_bench.PathOf("new/painted")).Select(Path.GetFileName).Order());
        Assert.All(Names, name => Assert.Equal(_bench.Read($"unzipped/{name}").Pixels, _bench.Read($"new/painted/{name}").Pixels));
        Assert.Equal(_bench.Read("keys/f1001.png").Pixels, _bench.Read("new/painted/f1001.png").Pixels);
        Assert.True(File.Exists(_bench.PathOf("new/painted.confidence.json")));
    }

    [Theory]
    [InlineData("f%04d.png", "f0007.png f12345.png")]
    [InlineData("f[####].png", "f0007.png f12345.png")]
    [InlineData("f%d.png", "f12345.png f7.png")]
    [InlineData("f?.*", "f7.png fx.png")]
    [InlineData("f[!0-9].png", "fx.png")]
    [InlineData("f[z-a7].png", "f7.png")]
    [InlineData("*(*", "f(1).png")]
    [InlineData("*7.png", "f0007.png f00007.png f7.png")]
    public void A_pattern_matches_as_in_a_shell_or_in_ffmpeg(string pattern, string expected)
    {
        Array.ForEach(
            ["f0007.png", "f00007.png", "f12345.png", "f7.png", ".f7.png", "fx.png", "f(1).png"],
            name => File.WriteAllText(_bench.PathOf(name), ""));

        Assert.Equal(expected.Split(' ').Order(), FilePattern.Matches(_bench.PathOf(pattern)).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("video --style @keys --target @in[1] -o @in[1]/", "output", "holds the target files")]
    [InlineData("video --style @keys --target @in[1] -o @link", "output", "holds the target files")]
    [InlineData("video --style @keys/f0999.png --target @in.zip -o @keys", "output", "would overwrite the style file")]
    [InlineData("video --style @keys --target @in[1] --format mp4 -o @out/", "output", "receives PNG frames")]
    [InlineData("video --style @keys --target @in[1] -o @in.zip/", "output", "is a file")]
    [InlineData("video --style @keys --target @in[1] --cache @in.zip -o @out/", "cache", "is a file")]
    [InlineData("video --style @keys --target @in[1]/*.jpg -o @out/", "target", "matches no file")]
    [InlineData("video --style @keys --target @in[1]/older -o @out/", "target", "'notes.txt'")]
    [InlineData("video --style @keys --target @in[1] --target @in[1] -o @out/", "target", "2")]
    [InlineData("text --preset flame --target @target.png -o @out/", "output", "the result is one picture")]
    [InlineData("guided --style @style.png --source @source.png --target @target.png -o @out/", "output", "name a file")]
    public void A_sequence_or_folder_that_cannot_serve_is_refused(string line, string field, string cause)
    {
        Directory.CreateSymbolicLink(_bench.PathOf("link"), "in[1]");
        _bench.AssertRefused(line, field, cause);
    }

    [Fact]
    public void A_cache_spares_the_spans_whose_keys_are_unchanged()
    {
        const string Line = "video --style @keys --target @in[1] --outputs spans --cache @cache -o @painted/";
        Assert.Equal((0, "", ""), _bench.Run(Line));
        _bench.Draw("keys/f1001.png", 32, 24, (_, _) => 0xFF00FF00);

        Assert.Equal((0, "", ""), _bench.Run(Line));

        JsonArray spans = JsonNode.Parse(File.ReadAllText(_bench.PathOf("painted.spans.json")))!["spans"]!.AsArray();
        Assert.Equal([true, false, false], spans.Select(span => (bool)span!["reused"]!));
        Assert.Equal(_bench.Read("keys/f1001.png").Pixels, _bench.Read("painted/f1001.png").Pixels);
        Assert.Contains("cache: Every span was painted anew", _bench.Run($"{Line} --seed 3").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("zip", "*.zip")]
    [InlineData("zip", "*.notes")]
    [InlineData("mp4", "*.mp4")]
    public void A_damaged_cache_is_painted_again(string format, string files)
    {
        const string Line = "video --style @keys --target @in[1] --cache @cache -o";
        _bench.Run($"{Line} @first.{format}");
        foreach (string path in Directory.GetFiles(_bench.PathOf("cache"), files))
        {
            byte[] content = File.ReadAllBytes(path);
            content[content.Length / 2] ^= 0x7F;
            File.WriteAllBytes(path, content);
        }

        Assert.Contains("painted anew", _bench.Run($"{Line} @second.{format}").Error, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(_bench.PathOf($"first.{format}")), File.ReadAllBytes(_bench.PathOf($"second.{format}")));
    }

    [Fact]
    public void Keys_are_suggested_from_a_folder_by_its_own_numbers()
    {
        Assert.Equal(0, _bench.Run("suggest-keys --target @in[1] --count 4 -o @picked").Code);
        Assert.Equal(_bench.Read("in[1]/f1000.png").Pixels, _bench.Read("picked/key01000.png").Pixels);
    }
}
