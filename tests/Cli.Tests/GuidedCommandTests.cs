using System.Diagnostics;
using System.Text.Json;
using Likewise.Engine.Pixels;
using Likewise.Methods;

namespace Likewise.Cli.Tests;

public sealed class GuidedCommandTests : IDisposable
{
    internal const string Inputs = "guided --source @source.png --style @style.png --target @target.png";
    internal const string Guided = Inputs + " -o @out.png";

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_result_follows_the_target_and_nothing_is_printed()
    {
        Assert.Equal((0, "", ""), _bench.Run(Guided));
        Image result = _bench.Read("out.png");
        Assert.Equal(new(45, 51), result.Size);
        Assert.True(result[20, 5, 0] >= 0xC0 && result[20, 45, 2] >= 0xC0);
    }

    [Fact]
    public void Json_gives_the_resolved_options_and_the_timings()
    {
        JsonElement report = JsonElement.Parse(_bench.Run(Guided + " --source @source.png --target @target.png --seed=7 --json").Out);
        JsonElement options = report.GetProperty("options");
        Assert.Equal((7, 5), (options.GetProperty("seed").GetInt32(), options.GetProperty("patchSize").GetInt32()));
        Assert.Equal([0.5, 0.5], options.GetProperty("weight").EnumerateArray().Select(weight => weight.GetDouble()));
        Assert.Equal(["decode", "synthesis", "encode"], report.GetProperty("timings").EnumerateObject().Select(stage => stage.Name));
        Assert.True(report.GetProperty("timings").GetProperty("synthesis").GetDouble() > 0);
    }

    [Theory]
    [InlineData("--seed 1")]
    [InlineData("--weight 0.01")]
    [InlineData("--style-weight 9")]
    [InlineData("--uniformity 0")]
    [InlineData("--patch-size 7")]
    [InlineData("--quality draft")]
    [InlineData("--quality best")]
    [InlineData("--pyramid-levels 1")]
    [InlineData("--votes 1")]
    [InlineData("--passes 5")]
    [InlineData("--stop-threshold 200")]
    [InlineData("--extra-pass")]
    public void Every_option_changes_the_picture(string flags) =>
        Assert.NotEqual(_bench.Pixels(Guided), _bench.Pixels($"{Guided} {flags}"));

    [Theory]
    [InlineData("DOTNET_EnableAVX2")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public void A_processor_without_an_instruction_set_gives_the_same_pixels(string instructionSet)
    {
        _bench.Draw("shade.png", 48, 40, (x, y) => 0xFF000000 | (uint)((x * 5) + (y * 0x600)));
        string line = Guided + " --source @shade.png --target @target.png --source @style.png --target @target.png";
        byte[] expected = _bench.Pixels(line);
        File.Delete(_bench.PathOf("out.png"));
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. _bench.Words(line + " --threads 3")]);
        start.Environment[instructionSet] = "0";
        using Process process = Process.Start(start)!;
        process.WaitForExit();
        Assert.Equal(expected, _bench.Read("out.png").Pixels);
    }

    [Fact]
    public void The_coordinates_output_says_where_each_pixel_came_from()
    {
        _bench.Pixels(Guided + " --outputs matches,coordinates");
        Image exact = _bench.Read("out.coordinates.png"), preview = _bench.Read("out.matches.png");
        int SourceX(int x, int y) => (256 * exact[x, y, 0]) + exact[x, y, 1];
        Assert.InRange(SourceX(20, 5), 0, 23);
        Assert.InRange(SourceX(20, 45), 24, 47);
        Assert.Equal(SourceX(20, 45) * 255 / 47, preview[20, 45, 0]);
    }

    [Fact]
    public void A_guide_of_the_same_shape_is_rescaled()
    {
        _bench.Draw("source.png", 96, 80, (x, _) => x < 48 ? 0xFF000000 : 0xFFFFFFFF);
        _bench.Pixels(Guided);
        Assert.True(_bench.Read("out.png")[20, 45, 2] >= 0xC0);
    }

    [Fact]
    public void The_extension_picks_the_format()
    {
        _bench.Run(Inputs + " -o @out.JPG");
        Assert.Equal([0xFF, 0xD8], File.ReadAllBytes(_bench.PathOf("out.JPG"))[..2]);
    }

    [Theory]
    [InlineData("--weight 0,5", "weight", "with a point")]
    [InlineData("--weight NaN", "weight", "not a number")]
    [InlineData("--weight -1", "weight", "between 0 and")]
    [InlineData("--weight 1 --weight 2", "weight", "one for each guide pair")]
    [InlineData("--weight 0 --style-weight 0", "weight", "nothing is left")]
    [InlineData("--patch-size 4", "patchSize", "not odd")]
    [InlineData("--patch-size 41", "style", "48x40, smaller than one 41x41 patch")]
    [InlineData("--quality 1", "quality", "draft, normal, best")]
    [InlineData("--seed 1 --seed 2", "seed", "2 times")]
    [InlineData("--seed", "seed", "needs a value")]
    [InlineData("--threads 0", "threads", "between 1 and")]
    [InlineData("--colour red", "colour", "not a field of guided")]
    [InlineData("--outputs everything", "outputs", "matches")]
    [InlineData("stray", "arguments", "follows no flag")]
    [InlineData("--format webp", "output", "--format says webp")]
    [InlineData("--source @source.png", "target", "each source needs one target")]
    [InlineData("--source @target.png --target @target.png", "source", "is 45x51, but must have the shape of the style, which is 48x40")]
    [InlineData("--source @source.png --target @source.png", "target", "45x51")]
    [InlineData("--source @missing.png --target @target.png", "source", "does not exist")]
    [InlineData("--source @ --target @target.png", "source", "is a folder")]
    public void A_bad_flag_is_refused_in_one_line(string flags, string field, string cause) =>
        _bench.AssertRefused($"{Guided} {flags}", field, cause);

    [Theory]
    [InlineData(Inputs, "output", "is required")]
    [InlineData(Inputs + " -o @out.txt", "output", "png, jpeg, webp")]
    [InlineData(Inputs + " -o @nowhere/out.png", "output", "does not exist")]
    [InlineData(Inputs + " -o @style.png", "output", "would overwrite the style")]
    [InlineData("guided --style @style.png -o @out.png", "source", "required")]
    [InlineData("gided", "command", "guided")]
    public void A_bad_command_is_refused_in_one_line(string line, string field, string cause) => _bench.AssertRefused(line, field, cause);

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(900)]
    public void A_cut_file_is_refused_and_the_earlier_result_stays(int length)
    {
        byte[] earlier = _bench.Pixels(Guided);
        File.WriteAllBytes(_bench.PathOf("style.png"), File.ReadAllBytes(_bench.PathOf("style.png"))[..length]);
        _bench.AssertRefused(Guided, "style", "style.png");
        Assert.Equal(earlier, _bench.Read("out.png").Pixels);
    }

    [Fact]
    public void An_interrupted_job_leaves_nothing_behind()
    {
        Assert.Equal(CommandLine.Interrupted, _bench.Run(Guided, new CancellationToken(canceled: true)).Code);
        Assert.Equal(["source.png", "style.png", "target.png"], _bench.Files);
    }

    [Fact]
    public void Help_lists_every_field_of_every_method() => Assert.All(Catalog.Methods, method =>
    {
        string help = _bench.Run($"{method.Name} --help").Out;
        Assert.All(
            method.Inputs.Select(input => input.Name).Concat(method.Options.Select(option => option.Name)),
            field => Assert.Contains(Flags.FlagFor(field) + " ", help, StringComparison.Ordinal));
    });
}
