namespace Likewise.Cli.Tests;

public class ProgressBarTests
{
    [Theory]
    [InlineData(true, "\r\e[K[###############...............]  50 %  5/10 frames\r\e[K")]
    [InlineData(false, "")]
    public void Only_a_terminal_gets_a_bar_and_it_is_erased(bool isInteractive, string expected)
    {
        using var error = new StringWriter();
        using (var bar = new ProgressBar(new(() => TextWriter.Null, () => error, isInteractive)) { Frames = 10 })
        {
            Thread.Sleep(100);
            bar.Report(0.5);
        }

        Assert.Equal(expected, System.Text.RegularExpressions.Regex.Replace(error.ToString(), @"  \d+ s left", ""));
    }
}
