namespace Likewise.Cli.Tests;

public class ProgressBarTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_a_terminal_gets_a_bar_and_it_is_erased_without_escape_codes(bool isInteractive)
    {
        using var error = new StringWriter();
        using (var bar = new ProgressBar(new(() => TextWriter.Null, () => error, isInteractive)) { Frames = 10 })
        {
            Thread.Sleep(100);
            bar.Report(0.5, secondsLeft: 12);
            Thread.Sleep(100);
            bar.ReportStage("fetching", 1);
        }

        string[] lines =
        [
            "",
            "[###############...............]  50 %  5/10 frames  12 s left",
            "[##############################] 100 %  fetching              ",
            "                                                              ",
            "",
        ];
        Assert.Equal(isInteractive ? string.Join('\r', lines) : "", error.ToString());
    }
}
