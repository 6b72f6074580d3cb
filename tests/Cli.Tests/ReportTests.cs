using System.Text.Json;
using Likewise.Media;

namespace Likewise.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Guided = "guided --style @style.png --source @source.png --target @target.png --quality draft";

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("guided --style @linked.svg --source @source.png --target @target.png -o @out.png --json")]
    [InlineData("ebsynth -style @linked.svg -guide @source.png @target.png -output @out.png --json")]
    public void A_guess_is_one_line_on_standard_error_and_an_entry_in_the_json(string line)
    {
        File.WriteAllText(
            _bench.PathOf("linked.svg"), "<svg width='48' height='40'><rect width='30' height='40'/><image href='style.png'/></svg>");
        var (code, output, error) = _bench.Run(line);
        JsonElement warning = JsonElement.Parse(output).GetProperty("warnings").EnumerateArray().Single();

        Assert.Equal(
            (0, "link_ignored", "style"), (code, warning.GetProperty("code").GetString(), warning.GetProperty("field").GetString()));
        Assert.Equal($"likewise: warning: style: {warning.GetProperty("message").GetString()} [link_ignored]", error.TrimEnd());
        Assert.Contains("(file 'linked.svg')", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out.tif", "", FileType.Tiff)]
    [InlineData("out.BMP", "", FileType.Bmp)]
    [InlineData("out.tga", "", FileType.Tga)]
    [InlineData("out.webp", "--format webp-lossless", FileType.WebP)]
    public void The_extension_picks_a_lossless_format(string name, string flags, FileType type)
    {
        var (code, output, error) = _bench.Run($"{Guided} {flags} --json -o @{name}");

        Assert.Equal((0, 0, ""), (code, JsonElement.Parse(output).GetProperty("warnings").GetArrayLength(), error));
        Assert.Equal(type, FileTypes.Of(_bench.PathOf(name)));
        Assert.Equal(_bench.Pixels($"{Guided} -o @out.png"), _bench.Read(name).Pixels);
    }
}
