using System.IO.Compression;
using Likewise.Engine;
using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Media.Zips;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests.Video;

/// <summary>Makes a test's files in a folder of its own, and runs <c>video</c> on them.</summary>
internal sealed class VideoFiles : IDisposable
{
    public static readonly Size Frame = new(64, 48);

    private readonly string _folder = Directory.CreateTempSubdirectory("likewise-test-").FullName;

    /// <summary>A window on a smooth random picture, moved this far to the right.</summary>
    public static Image Scene(int seed, int shift = 0)
    {
        var coarse = new Image(32, 12);
        new Random(seed).NextBytes(coarse.Pixels);
        Image wide = Resampler.Resize(coarse, new(2 * Frame.Width, Frame.Height), Compute.Default);
        return Draw((x, y) => [.. wide.Pixel(x + shift, y)[..3], 255]);
    }

    public static Image Draw(Func<int, int, byte[]> pixel) =>
        new(Frame.Width, Frame.Height, 4,
            [.. Enumerable.Range(0, (int)Frame.Area).SelectMany(i => pixel(i % Frame.Width, i / Frame.Width))]);

    public static Image[] Pan(int frames) => [.. Enumerable.Range(0, frames).Select(i => Scene(1, i))];

    public static Form FormOf(IEnumerable<FormFile> files, params string[] values) =>
        new([.. values.Select(value => value.Split('=')).Select(pair => new FormValue(pair[0], pair[1]))], [.. files]);

    public static MethodRunner Runner(Form form, int threads = 2) => new(Catalog.Find("video")!, form, new(), new() { Threads = threads });

    public static Image[] Frames(IReadOnlyList<OutputFile> outputs)
    {
        using var zip = new ZipReader(outputs[0].Path, new());
        return [.. zip.Names.Select((_, i) => zip.ReadImage(i))];
    }

    public string NewPath() => Path.Combine(_folder, Path.GetRandomFileName());

    public FormFile Png(string field, string name, Image image)
    {
        var file = new FormFile(field, NewPath(), name);
        ImageEncoder.Write(image, file.Path, "png");
        return file;
    }

    public FormFile Zip(string field, IEnumerable<Image> frames, Func<int, string>? nameOf = null)
    {
        var file = new FormFile(field, NewPath(), "frames.zip");
        using ZipArchive zip = ZipFile.Open(file.Path, ZipArchiveMode.Create);
        foreach (var (i, frame) in frames.Index())
        {
            using Stream entry = zip.CreateEntry(nameOf?.Invoke(i) ?? $"frame{i}.png").Open();
            ImageEncoder.Write(frame, entry, "png");
        }

        return file;
    }

    public Image[] Run(IEnumerable<FormFile> files, params string[] values) => Frames(Runner(FormOf(files, values)).RunAll(NewPath()));

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
