namespace Likewise.Cli.Tests;

public sealed class HelpTests : IDisposable
{
    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("text --preset flame --help --text Hi -o @out.png", "text")]
    [InlineData("text --nonsense --text --help", "text")]
    [InlineData("text --json -h", "text")]
    [InlineData("--help video", "video")]
    [InlineData("--json video --help", "video")]
    [InlineData("help video --target x", "video")]
    [InlineData("ebsynth -style @style.png -help", "ebsynth")]
    [InlineData("keys create --help", "keys")]
    [InlineData("serve --no-worker -h", "serve")]
    public void Help_works_anywhere_and_runs_nothing(string line, string command)
    {
        string[] before = [.. _bench.Files];
        var (code, output, error) = _bench.Run(line);

        Assert.Equal((0, _bench.Run($"{command} --help").Out, ""), (code, output, error));
        Assert.Contains($"likewise {command} ", output, StringComparison.Ordinal);
        Assert.Equal(before, _bench.Files);
    }

    [Fact]
    public void A_value_that_looks_like_help_is_a_value() =>
        _bench.AssertRefused("text --preset -h --text Hi -o @out.png", "preset", "'-h'");

    [Theory]
    [InlineData("text --preset flame --text Hi --font-szie 40 -o @out.png", "fontSzie", "--font-size")]
    [InlineData("text --preset flame --text Hi --fontsize=40 -o @out.png", "fontsize", "--font-size")]
    [InlineData("text --preset flame --text Hi --ouput @out.png", "ouput", "--output")]
    [InlineData("text --preset flame --text Hi --jsno -o @out.png", "jsno", "--json")]
    [InlineData("text -preset flame --text Hi -o @out.png", "-preset", "--preset")]
    [InlineData("guided --styel @style.png --source @source.png --target @target.png -o @out.png", "styel", "--style")]
    [InlineData("ebsynth -style @style.png -patchsise 5", "-patchsise", "-patchsize")]
    [InlineData("suggest-keys --target @style.png --cut 1 -o @keys", "cut", "--cut-threshold")]
    [InlineData("serve --url nowhere", "url", "--urls")]
    [InlineData("vidoe --target x", "command", "video")]
    public void A_misspelt_word_suggests_the_right_one(string line, string field, string meant) =>
        _bench.AssertRefused(line, field, $"did you mean {meant}?");

    [Fact]
    public void A_flag_that_is_spelt_as_its_field_is_not_blamed_for_another_fault() =>
        _bench.AssertRefused("text --preset flame --fontSize 40 -o @out.png", "target", "a file is required");
}
