using Likewise.Engine;
using Likewise.Engine.Pixels;
using Likewise.Media;

namespace Likewise.Cli.Tests;

/// <summary>A folder with a small guided problem in it, and the command line to run there.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("likewise-cli-");

    public Workbench()
    {
        Draw("style.png", 48, 40, (x, y) => (x < 24 ? 0xFF0000C0 : 0xFFC00000) | ((uint)PositionHash.Of(1, x, y) & 0x3F3F3F));
        Draw("source.png", 48, 40, (x, _) => x < 24 ? 0xFF000000 : 0xFFFFFFFF);
        Draw("target.png", 45, 51, (_, y) => y < 25 ? 0xFF000000 : 0xFFFFFFFF);
    }

    public IEnumerable<string> Files => _folder.GetFileSystemInfos().Select(file => file.Name).Order(StringComparer.Ordinal);

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Draw(string name, int width, int height, Func<int, int, uint> pixel) => ImageEncoder.Write(
        new(width, height, Image.Rgba,
            [.. Enumerable.Range(0, width * height).SelectMany(i => BitConverter.GetBytes(pixel(i % width, i / width)))]),
        PathOf(name),
        "png");

    public Image Read(string name) => ImageDecoder.Read(PathOf(name), new());

    /// <summary>Splits a line at spaces. A word that starts with @ names a file in the folder.</summary>
    public string[] Words(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word[0] == '@' ? PathOf(word[1..]) : word)];

    public (int Code, string Out, string Error) Run(string line, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLine.Run(Words(line), new(() => output, () => error, isInteractive: false), cancellation);
        return (code, output.ToString(), error.ToString());
    }

    /// <summary>Runs a line that must succeed, and returns the pixels of out.png.</summary>
    public byte[] Pixels(string line)
    {
        var (code, _, error) = Run(line);
        Assert.Equal((0, ""), (code, error));
        return Read("out.png").Pixels;
    }

    /// <summary>Runs a line that must be refused in one line holding these words, with the folder left as it was.</summary>
    public void AssertRefused(string line, string field, string cause)
    {
        string[] before = [.. Files];
        var (code, output, error) = Run(line);
        Assert.Equal((CommandLine.BadInput, ""), (code, output));
        Assert.StartsWith($"likewise: {field}: ", error, StringComparison.Ordinal);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Single(error.TrimEnd().Split('\n'));
        Assert.Equal(before, Files);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
