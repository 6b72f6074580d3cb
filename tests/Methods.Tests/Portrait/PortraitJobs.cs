using System.IO.Compression;
using System.Numerics;
using Likewise.Engine;
using Likewise.Engine.Imaging;
using Likewise.Media;
using Likewise.Methods.Portrait;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.StyleBlit;

namespace Likewise.Methods.Tests.Portrait;

/// <summary>Runs the portrait method with small copies of its presets: the chalk drawing as the style, and the oil as the photo.</summary>
public abstract class PortraitJobs : IDisposable
{
    private const int Shrink = 4;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("likewise-portrait-");

    protected static Image Photo { get; } = Small("oil");

    protected static Image Drawing { get; } = Small("chalk");

    protected static FaceLandmarks PhotoFace { get; } = SmallFace("oil");

    protected static FaceLandmarks DrawingFace { get; } = SmallFace("chalk");

    protected string Folder => _folder.FullName;

    /// <summary>The installed models, without a cache on disk.</summary>
    protected FaceModelSource Models { get; set; } = new() { CacheFolder = null };

    protected Compute Compute { get; set; } = Compute.Default;

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Image Decode(OutputFile output) => ImageDecoder.Read(output.Path, new MediaLimits());

    protected static Image[] Frames(OutputFile zip)
    {
        ZipFile.ExtractToDirectory(zip.Path, $"{zip.Path}.frames");
        return [.. Directory.GetFiles($"{zip.Path}.frames").Order(StringComparer.Ordinal).Select(path => Decode(new("frame.png", path)))];
    }

    protected static double Difference(Image first, Image second) => first.Pixels.Zip(second.Pixels, (a, b) => Math.Abs(a - b)).Average();

    protected static void AssertNear(FaceLandmarks expected, FaceLandmarks found) =>
        Assert.InRange(expected.Points.ToArray().Zip(found.Points.ToArray(), Vector2.Distance).Average() / expected.EyeDistance, 0, 0.08);

    protected FaceModelSource Missing() => new() { Compact = null, Cascade = Path.Combine(Folder, "none.xml"), CacheFolder = null };

    protected FormFile Upload(string field, Image image) => Upload(field, stream => ImageEncoder.Write(image, stream, "png"));

    protected FormFile Upload(string field, string text) => Upload(field, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    protected FormFile Upload(string field, Action<Stream> write)
    {
        string path = Path.Combine(Folder, Path.GetRandomFileName());
        using FileStream file = File.Create(path);
        write(file);
        return new(field, path, "upload");
    }

    protected FormFile Clip(params Image[] frames) => Upload("target", stream =>
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        for (int i = 0; i < frames.Length; i++)
        {
            using Stream entry = zip.CreateEntry($"{i}.png").Open();
            ImageEncoder.Write(frames[i], entry, "png");
        }
    });

    /// <summary>Takes files, and values as "name=value". Without a style or a target, the usual one is added with its landmarks.</summary>
    protected MethodRunner Submit(params object[] fields)
    {
        FormValue[] values =
            [.. fields.OfType<string>().Select(field => field.Split('=', 2)).Select(pair => new FormValue(pair[0], pair[1]))];
        FormFile[] files = [.. fields.OfType<FormFile>()];
        foreach (var (field, picture, face) in new[] { ("style", Drawing, DrawingFace), ("target", Photo, PhotoFace) })
        {
            if (!files.Any(file => file.Field == field) && !(field == "style" && values.Any(value => value.Field == "preset")))
            {
                files = [.. files.UnionBy([Upload(field, picture), Upload($"{field}Landmarks", face.ToString())], file => file.Field)];
            }
        }

        return new(new PortraitMethod { Models = Models }, new(values, files), new(), Compute);
    }

    protected IReadOnlyList<OutputFile> Run(params object[] fields) =>
        Submit(fields).RunAll(Path.Combine(Folder, Path.GetRandomFileName()));

    protected Image Result(params object[] fields) => Decode(Run(fields)[0]);

    protected string Refusal(params object[] fields) => Assert.Throws<Contracts.BadInputException>(() => Submit(fields)).Message;

    private static string PresetFile(string preset, string field) =>
        Presets.Files("portrait", preset).Single(file => file.Field == field).Path;

    private static Image Small(string preset)
    {
        Image full =
            ImageDecoder.Read(PresetFile(preset, "style"), new MediaLimits()), small = new(full.Width / Shrink, full.Height / Shrink);
        for (int i = 0; i < small.Pixels.Length; i++)
        {
            int x = i / 4 % small.Width * Shrink, y = i / 4 / small.Width * Shrink;
            small.Pixels[i] =
                (byte)((full[x + 1, y + 1, i % 4] + full[x + 2, y + 1, i % 4] + full[x + 1, y + 2, i % 4] + full[x + 2, y + 2, i % 4]) / 4);
        }

        return small;
    }

    private static FaceLandmarks SmallFace(string preset) =>
        new([.. FaceLandmarks.Parse(
            File.ReadAllText(PresetFile(preset, "styleLandmarks")))[0].Points.ToArray().Select(point => point / Shrink)]);
}
