using System.IO.Compression;
using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Text;

namespace Likewise.Methods.Tests.Text;

/// <summary>Runs the text method on a small example: red ink with a white border, on blue.</summary>
public abstract class TextJobs : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("likewise-text-");

    protected Limits Limits { get; set; } = new();

    /// <summary>The options of the last job, as it settled them.</summary>
    protected IReadOnlyDictionary<string, object?> Options { get; private set; } = new Dictionary<string, object?>();

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>A plus sign with strokes an eighth as wide as the picture, grown by a border.</summary>
    protected static bool InPlus(int x, int y, int side, int border = 0)
    {
        double across = Math.Abs(x + 0.5 - (side / 2.0)) - border, down = Math.Abs(y + 0.5 - (side / 2.0)) - border;
        return Math.Min(across, down) < side / 16.0 && Math.Max(across, down) < side / 4.0;
    }

    protected static Image Plus(int side, uint ink = 0xFFFFFFFF, uint paper = 0x000000FF) =>
        Picture(side, (x, y) => InPlus(x, y, side) ? ink : paper);

    protected static Image Decode(OutputFile output) => ImageDecoder.Read(output.Path, new MediaLimits());

    protected static bool IsInk(Image image, int x, int y) => image[x, y] > 150 && image[x, y, 1] < 100;

    protected FormFile Upload(string field, Image image, string format = "png") =>
        Upload(field, stream => ImageEncoder.Write(image, stream, format));

    protected FormFile Upload(string field, Action<Stream> write)
    {
        string path = Path.Combine(_folder.FullName, Path.GetRandomFileName());
        using FileStream file = File.Create(path);
        write(file);
        return new(field, path, "upload");
    }

    protected FormFile ZippedTargets(params (string Name, Image Glyph)[] entries) => Upload("target", stream =>
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, glyph) in entries)
        {
            using Stream entry = zip.CreateEntry(name).Open();
            ImageEncoder.Write(glyph, entry, "png");
        }
    });

    /// <summary>Takes files, and values as "name=value". The example's files are added unless they or a preset are given.</summary>
    protected MethodRunner Submit(params object[] fields)
    {
        FormValue[] values =
            [.. fields.OfType<string>().Select(field => field.Split('=', 2)).Select(pair => new FormValue(pair[0], pair[1]))];
        FormFile[] files = [.. fields.OfType<FormFile>()];
        if (!values.Any(value => value.Field == "preset"))
        {
            Image style = Picture(64, (x, y) =>
                InPlus(x, y, 64) ? 0xE02000FF + ((uint)(x * y % 31) << 8) : InPlus(x, y, 64, 3) ? 0xFFFFFFFF : 0x102060FF);
            files = [.. files.UnionBy([Upload("source", Plus(64)), Upload("style", style)], file => file.Field)];
        }

        var runner = new MethodRunner(new TextMethod(), new(values, files), Limits, Compute.Default);
        Options = runner.Request.Options;
        return runner;
    }

    protected IReadOnlyList<OutputFile> Run(params object[] fields) =>
        Submit(fields).RunAll(Path.Combine(_folder.FullName, Path.GetRandomFileName()));

    protected Image Result(params object[] fields) => Decode(Run(fields)[0]);

    private static Image Picture(int side, Func<int, int, uint> rgba) =>
        new(side, side, Image.Rgba,
            [.. Enumerable.Range(0, side * side).SelectMany(i => BitConverter.GetBytes(rgba(i % side, i / side)).Reverse())]);
}
