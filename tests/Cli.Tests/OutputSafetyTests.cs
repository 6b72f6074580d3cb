using System.Diagnostics;
using System.Runtime.Versioning;

namespace Likewise.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class OutputSafetyTests : IDisposable
{
    private const string Guided = "guided --style @style.png --source @source.png";
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Workbench _bench = new();

    public void Dispose() => _bench.Dispose();

    // Every job here would fail at its work, so these refusals come before it.
    [Theory]
    [InlineData($"{Guided} --target @link.png -o @real.png")]
    [InlineData($"{Guided} --target @real.png -o @link.png")]
    [InlineData($"{Guided} --target @real.png -o @here/real.png")]
    [InlineData($"{Guided} --target @real.png -o @hard.png")]
    [InlineData($"{Guided} --target @me.error.png --outputs matches,error -o @me.png")]
    [InlineData($"{Guided} --target @real.png --outputs error -o @here/me.png")]
    [InlineData("portrait --preset oil --target @target.png --target-segments @me.segments.png --outputs segments -o @me.png")]
    [InlineData("portrait --preset oil --target @target.png --target-landmarks @me.landmarks.txt --outputs landmarks -o @me.png")]
    [InlineData("portrait --preset oil --target @target.png --target-landmarks @me.landmarks.txt --outputs landmarks -o @me/")]
    [InlineData("video --style @style.png --target @real.png -o @frames/")]
    [InlineData("ebsynth -style @style.png -guide @source.png @link.png -output @hard.png")]
    [InlineData("ebsynth -style @style.png -guide @source.png @me.bin -output @me.png -errorbin")]
    public void No_output_replaces_an_input_under_any_name(string line)
    {
        File.WriteAllText(_bench.PathOf("real.png"), "the only copy");
        File.CreateSymbolicLink(_bench.PathOf("link.png"), "real.png");
        Directory.CreateSymbolicLink(_bench.PathOf("here"), ".");
        Directory.CreateDirectory(_bench.PathOf("frames"));
        foreach (string name in new[] { "hard.png", "me.error.png", "me.segments.png", "me.landmarks.txt", "me.bin", "frames/00001.png" })
        {
            RunProgram("ln", _bench.PathOf("real.png"), _bench.PathOf(name));
        }

        _bench.AssertRefused(line, line.StartsWith("ebsynth", StringComparison.Ordinal) ? "-output" : "output", "would overwrite the");
        Assert.Equal("the only copy", File.ReadAllText(_bench.PathOf("real.png")));
    }

    [Theory]
    [InlineData("kept/out.png")]
    [InlineData("link.png")]
    public void A_replaced_file_keeps_its_mode_and_is_never_written_into(string output)
    {
        string real = Path.Combine(Directory.CreateDirectory(_bench.PathOf("kept")).FullName, "out.png");
        File.WriteAllText(real, "earlier");
        File.SetUnixFileMode(real, Private);
        File.CreateSymbolicLink(_bench.PathOf("link.png"), "kept/out.png");
        RunProgram("ln", real, _bench.PathOf("old"));

        Assert.Equal((0, "", ""), _bench.Run($"{Guided} --target @target.png -o @{output}"));

        Assert.Equal(new(45, 51), _bench.Read("kept/out.png").Size);
        Assert.Equal((Private, "earlier"), (File.GetUnixFileMode(real), File.ReadAllText(_bench.PathOf("old"))));
        Assert.Equal("kept/out.png", new FileInfo(_bench.PathOf("link.png")).LinkTarget);
    }

    [Fact]
    public void Outputs_arrive_together_or_not_at_all()
    {
        File.WriteAllText(_bench.PathOf("out.png"), "earlier");
        File.CreateSymbolicLink(_bench.PathOf("out.error.png"), "/dev/full");
        string[] before = [.. _bench.Files];

        Assert.Equal(CommandLine.Failed, _bench.Run($"{Guided} --target @target.png --outputs error -o @out.png").Code);
        Assert.Equal("earlier", File.ReadAllText(_bench.PathOf("out.png")));
        Assert.Equal(before, _bench.Files);
    }

    [Fact]
    public async Task A_named_pipe_is_written_into()
    {
        RunProgram("mkfifo", _bench.PathOf("pipe"));
        Task reading = Task.Run(() => RunProgram("cp", _bench.PathOf("pipe"), _bench.PathOf("out.png")));

        Assert.Equal((0, "", ""), _bench.Run($"{Guided} --target @target.png -o @pipe"));
        await reading;
        Assert.Equal(new(45, 51), _bench.Read("out.png").Size);
    }

    [Fact]
    public void A_batch_leaves_an_earlier_batchs_results_in_the_folder()
    {
        Directory.CreateDirectory(_bench.PathOf("photos"));
        Directory.CreateDirectory(_bench.PathOf("painted"));
        File.Copy(_bench.PathOf("target.png"), _bench.PathOf("photos/IMG_1.png"));
        File.WriteAllText(_bench.PathOf("painted/IMG_9.png"), "earlier");

        Assert.Equal((0, "", ""), _bench.Run("artistic --style @style.png --target @photos --batch -o @painted"));

        Assert.Equal(["IMG_1.png", "IMG_9.png"], Directory.GetFiles(_bench.PathOf("painted")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_whole_run_sets_a_longer_runs_frames_aside_and_a_stretch_does_not()
    {
        Directory.CreateDirectory(_bench.PathOf("in"));
        for (int i = 0; i < 4; i++)
        {
            File.Copy(_bench.PathOf("source.png"), _bench.PathOf($"in/f{i}.png"));
        }

        const string Line = "video --style @style.png --frame 0 --target @in -o @painted/";
        Assert.Equal(0, _bench.Run(Line).Code);
        File.Copy(_bench.PathOf("style.png"), _bench.PathOf("painted/poster.png"));
        Assert.Equal(0, _bench.Run($"{Line} --end 1").Code);
        Assert.Equal("f0.png f1.png f2.png f3.png poster.png", FilesIn("painted"));
        File.Delete(_bench.PathOf("in/f2.png"));
        File.Delete(_bench.PathOf("in/f3.png"));

        Assert.Contains("[frames_set_aside]", _bench.Run(Line).Error, StringComparison.Ordinal);
        Assert.Equal(("f0.png f1.png poster.png", "f2.png f3.png"), (FilesIn("painted"), FilesIn("painted.earlier")));

        string FilesIn(string folder) => string.Join(' ', Directory.GetFiles(_bench.PathOf(folder)).Select(Path.GetFileName).Order());
    }

    private static void RunProgram(string name, params string[] arguments)
    {
        using var process = Process.Start(name, arguments);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
    }
}
