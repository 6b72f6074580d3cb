using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Likewise.Engine;

namespace Likewise.Cli.Tests.Remote;

[Collection(nameof(TestService))]
public sealed class SameAsLocalTests(TestService service) : IDisposable
{
    private const string Guided = "guided --style @style.png --source @source.png --quality draft";
    private const string Video = "video --style @key0.png --quality draft";

    private readonly Workbench _here = NewBench(), _there = NewBench();

    private string OnService => $"--server {service.Url}";

    public void Dispose()
    {
        _here.Dispose();
        _there.Dispose();
    }

    [Theory]
    [InlineData(0, $"{Guided} --target @target.png --outputs thumbnail --seed 3 --weight 2.5 -o @out.jpg --json")]
    [InlineData(0, "guided --style @näh\"e;.svg --source @source.png --target @target.png --quality draft -o @out.png --json")]
    [InlineData(0, "ebsynth -style @style.png -guide @source.png @target.png -output @out.png")]
    [InlineData(0, "text --preset ice --text Grüße --quality draft -o @out.png")]
    [InlineData(0, "artistic --style @style.png --target @frames --batch --quality draft -o @painted/ --json")]
    [InlineData(0, $"{Video} --target @frames/%03d.png --outputs confidence -o @painted/ --json")]
    [InlineData(0, $"{Video} --target @frames/*.png --start 0 --end 2 -o @painted/")]
    [InlineData(0, $"{Video} --target @frames -o @out.gif")]
    [InlineData(0, "suggest-keys --target @frames --count 2 -o @keys --json")]
    [InlineData(2, $"{Guided} --target @target.png -o @target.png")]
    [InlineData(2, $"{Guided} --target @broken.png -o @out.png")]
    [InlineData(2, $"{Guided} --target @target.png --patch-sise 3 -o @out.png")]
    [InlineData(2, $"{Guided} --target @target.png --webhook-url x -o @out.png")]
    [InlineData(2, $"{Video} --target @mixed/ -o @out.gif")]
    [InlineData(2, "artistic --style @style.png --target @frames --batch --format png -o @painted/")]
    [InlineData(2, "artistic --style @style.png --target @target.png -o @painted/")]
    public void A_run_on_a_service_gives_the_files_the_words_and_the_exit_code_of_a_local_one(int exitCode, string line)
    {
        var local = Outcome(_here, line);
        var remote = Outcome(_there, $"{line} {OnService}");

        Assert.Equal((exitCode, local.Error), (local.Code, remote.Error));
        Assert.Equal(local.Out, remote.Out);
        Assert.Equal(exitCode, remote.Code);
        Assert.Equal(Hashes(_here), Hashes(_there));
    }

    [Fact]
    public void A_stored_style_is_the_services()
    {
        string id = _there.Run($"styles create --method guided --style @style.png --source @source.png --seed 4 {OnService}").Out.Trim();
        Assert.Equal(
            _here.Pixels($"{Guided} --target @target.png --seed 4 -o @out.png"),
            _there.Pixels($"guided --style-id {id} --target @target.png --quality draft -o @out.png {OnService}"));

        Assert.Equal(0, _there.Run($"styles rename {id} --name Ink&Öl {OnService}").Code);
        Assert.Equal("Ink&Öl", (string?)JsonNode.Parse(_there.Run($"styles list {OnService}").Out)![0]!["name"]);
        Assert.Equal(0, _there.Run($"styles get {id} -o @copy {OnService}").Code);
        Assert.Equal(File.ReadAllBytes(_there.PathOf("style.png")), File.ReadAllBytes(_there.PathOf("copy/0-style.png")));
        Assert.Equal(0, _there.Run($"styles delete {id} {OnService}").Code);
        _there.AssertRefused($"guided --style-id {id} --target @target.png -o @out.png {OnService}", "styleId", "there is no style");
    }

    [Fact]
    public void A_cache_folder_has_the_service_reuse_its_spans()
    {
        string line =
            $"{Video} --style @key2.png --style @key4.png --target @frames --outputs spans --cache @spans -o @out.zip {OnService}";
        bool[] Reused()
        {
            Assert.Equal(0, _there.Run(line).Code);
            JsonNode spans = JsonNode.Parse(File.ReadAllText(_there.PathOf("out.spans.json")))!["spans"]!;
            return [.. spans.AsArray().Select(span => (bool)span!["reused"]!).Distinct()];
        }

        Assert.Equal([false], Reused());
        Assert.Equal([true], Reused());
    }

    [Theory]
    [InlineData("--threads 2", "threads")]
    [InlineData("--style-id 1 --data @data", "data")]
    [InlineData("--style-id 1 --key-id first", "keyId")]
    public void A_flag_for_this_machine_is_refused(string flags, string field) =>
        _there.AssertRefused($"{Guided} --target @target.png -o @out.png {flags} {OnService}", field, "cannot go with --server");

    private static Workbench NewBench()
    {
        var bench = new Workbench();
        Array.ForEach(["frames", "painted", "mixed"], folder => Directory.CreateDirectory(bench.PathOf(folder)));
        for (int frame = 0; frame < 6; frame++)
        {
            bench.Draw($"frames/{frame:000}.png", 64, 48, (x, y) => 0xFF000000 | (uint)PositionHash.Of(2, (x + frame) / 6, y / 6));
            bench.Draw($"key{frame}.png", 64, 48, (x, y) => 0xFF400000 | (uint)PositionHash.Of(2, (x + frame) / 6, y / 6));
        }

        File.Copy(bench.PathOf("key0.png"), bench.PathOf("painted/009.png"));
        File.Copy(bench.PathOf("key0.png"), bench.PathOf("mixed/0.png"));
        File.Copy(bench.PathOf("target.png"), bench.PathOf("mixed/1.png"));
        File.WriteAllBytes(bench.PathOf("broken.png"), File.ReadAllBytes(bench.PathOf("style.png"))[..200]);
        File.WriteAllText(
            bench.PathOf("näh\"e;.svg"), "<svg width='48' height='40'><rect width='30' height='40'/><image href='style.png'/></svg>");
        return bench;
    }

    private static (int Code, string Out, string Error) Outcome(Workbench bench, string line)
    {
        var (code, output, error) = bench.Run(line);
        if (output.StartsWith('{'))
        {
            JsonObject report = JsonNode.Parse(output)!.AsObject();
            report.Remove("timings");
            output = report.ToJsonString();
        }

        return (code, output.Replace(bench.PathOf(""), ""), error.Replace(bench.PathOf(""), ""));
    }

    private static string[] Hashes(Workbench bench) =>
    [
        .. Directory.GetFiles(bench.PathOf(""), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(path =>
            $"{Path.GetRelativePath(bench.PathOf(""), path)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"),
    ];
}
