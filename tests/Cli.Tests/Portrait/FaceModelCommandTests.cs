using Likewise.StyleBlit;

namespace Likewise.Cli.Tests.Portrait;

public sealed class FaceModelCommandTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("likewise-face-model-");

    private string Output => Path.Combine(_folder.FullName, "faces.lwfaces");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void The_installed_models_become_one_compact_file()
    {
        Assert.Equal((0, ""), Run());

        using FileStream file = File.OpenRead(Output);
        Assert.NotNull(FaceModel.Load(file));
        Assert.InRange(file.Length, 1 << 20, 20 << 20);
    }

    [Theory]
    [InlineData("cascade", true, "OpenCV cascade cannot be used")]
    [InlineData("predictor", true, "dlib model cannot be used")]
    [InlineData("predictor", false, "install libdlib-data")]
    public void A_wrong_or_missing_file_is_refused_by_name_and_nothing_is_written(string field, bool exists, string cause)
    {
        string path = Path.Combine(_folder.FullName, "input");
        if (exists)
        {
            File.WriteAllText(path, "not a model");
        }

        var (code, error) = Run($"--{field}", path);

        Assert.Equal(2, code);
        Assert.Matches($"{field}: .*{cause}", error);
        Assert.False(File.Exists(Output));
    }

    private (int Code, string Error) Run(params string[] flags)
    {
        using var error = new StringWriter();
        var terminal = new Terminal(() => TextWriter.Null, () => error, isInteractive: false);
        return (CommandLine.Run(["face-model", .. flags, "-o", Output], terminal, CancellationToken.None), error.ToString());
    }
}
