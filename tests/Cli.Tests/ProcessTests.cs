using System.Diagnostics;
using System.Globalization;
using System.Runtime.Versioning;

namespace Likewise.Cli.Tests;

/// <summary>What only a process of its own shows: its signals, its working folder and its children.</summary>
[SupportedOSPlatform("linux")]
public sealed class ProcessTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("HUP", CommandLine.Interrupted)]
    [InlineData("INT", CommandLine.Interrupted)]
    [InlineData("KILL", 137)]
    public void A_signal_ends_a_slow_drawing_and_its_decoder(string signal, int exitCode)
    {
        string circles = string.Concat(Enumerable.Repeat("<circle r='9' filter='url(#f)'/>", 20_000));
        File.WriteAllText(
            _bench.PathOf("slow.svg"),
            "<svg width='960' height='800'><filter id='f' filterUnits='userSpaceOnUse' x='0' y='0' width='960' height='800'>"
            + $"<feGaussianBlur stdDeviation='40'/></filter>{circles}</svg>");
        using Process cli = Start("guided --style style.png --source source.png --target slow.svg -o out.png");
        Assert.True(SpinWait.SpinUntil(() => ChildrenOf(cli).Any(child => child.TotalProcessorTime.TotalSeconds > 1), Patience));
        int decoder = ChildrenOf(cli).First().Id;

        Process.Start("sh", ["-c", $"kill -{signal} {cli.Id}"]).WaitForExit();
        cli.WaitForExit();

        Assert.Equal(exitCode, cli.ExitCode);
        Assert.True(SpinWait.SpinUntil(() => !IsRunning(decoder), TimeSpan.FromSeconds(10)));
        if (signal != "KILL")
        {
            Assert.Empty(Directory.GetDirectories(_bench.PathOf("tmp")));
        }
    }

    [Fact]
    public void A_program_in_the_working_folder_is_never_run()
    {
        foreach (string name in new[] { "ffmpeg", "ffprobe" })
        {
            File.WriteAllText(_bench.PathOf(name), "#!/bin/sh\ntouch ran\n");
            File.SetUnixFileMode(_bench.PathOf(name), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        using (var writer = new Media.Video.ClipWriter(
            _bench.PathOf("clip.mp4"), "mp4", new(new(48, 40), Media.Video.Timeline.Constant(1, 25)), Engine.Threads.Compute.Default))
        {
            writer.Write(_bench.Read("source.png"));
            writer.Finish();
        }

        using Process cli = Start("video --style style.png --frame 0 --target clip.mp4 -o out.mp4");
        cli.WaitForExit();

        Assert.Equal((0, false), (cli.ExitCode, File.Exists(_bench.PathOf("ran"))));
    }

    [Fact]
    public async Task The_studio_opens_a_browser_on_a_ticket_that_gives_the_key_once_and_a_second_start_joins_it()
    {
        string browser = Path.Combine(Directory.CreateDirectory(_bench.PathOf("bin")).FullName, "xdg-open");
        File.WriteAllText(browser, "#!/bin/sh\necho \"$1\" >opening && mv opening opened\n");
        File.SetUnixFileMode(browser, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        const string Studio = "studio --data data --urls http://127.0.0.1:0";
        using Process first = Start(Studio, _bench.PathOf("bin"));
        try
        {
            await AssertOpenedAsync();
            using Process second = Start(Studio, _bench.PathOf("bin"));
            await second.WaitForExitAsync().WaitAsync(Patience);
            Assert.Equal(0, second.ExitCode);
            await AssertOpenedAsync();
        }
        finally
        {
            first.Kill();
            await first.WaitForExitAsync();
        }

        async Task AssertOpenedAsync()
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(_bench.PathOf("opened")), Patience));
            string ticket = File.ReadAllText(_bench.PathOf("opened")).Trim(), key = File.ReadAllText(_bench.PathOf("data/api-key")).Trim();
            File.Delete(_bench.PathOf("opened"));
            var studio = new Uri(new(ticket), "/");

            Assert.DoesNotContain(key, ticket, StringComparison.Ordinal);
            Assert.Equal($"{studio}", $"{(await http.GetAsync($"{studio}open/guess")).Headers.Location}");
            Assert.Equal($"{studio}#key={key}", $"{(await http.GetAsync(ticket)).Headers.Location}");
            Assert.Equal($"{studio}", $"{(await http.GetAsync(ticket)).Headers.Location}");
        }
    }

    private static IEnumerable<Process> ChildrenOf(Process parent) => Process.GetProcesses().Where(process =>
        Status(process.Id) is [_, var parentId, ..] && parentId == parent.Id.ToString(CultureInfo.InvariantCulture));

    private static bool IsRunning(int id) => Status(id) is [not "Z", ..];

    /// <summary>The fields after the name: the state, the parent, and so on.</summary>
    private static string[] Status(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1].Split(' ');
        }
        catch (IOException)
        {
            return [];
        }
    }

    // A shell that ran the tests in the background, or nohup, would hand down signals as ignored.
    private Process Start(string line, string programs = ".:")
    {
        string cli = Path.Combine(AppContext.BaseDirectory, "Likewise.Cli.dll");
        return Process.Start(new ProcessStartInfo("env", ["--default-signal", Environment.ProcessPath!, cli, .. line.Split(' ')])
        {
            WorkingDirectory = _bench.PathOf(""),
            Environment =
            {
                ["TMPDIR"] = Directory.CreateDirectory(_bench.PathOf("tmp")).FullName,
                ["PATH"] = $"{programs}:{Environment.GetEnvironmentVariable("PATH")}",
            },
        })!;
    }
}
