using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Tests.Inputs;

/// <summary>Each method's bundled sample, shrunk to odd sizes and a few frames, so that it can be run many times.</summary>
public abstract class SmallSamples : Workshop
{
    protected const int FrameCount = 4;

    private static readonly ConcurrentDictionary<string, Lazy<Sample>> Samples = [];

    public static TheoryData<string> Methods => [.. Catalog.Methods.Select(method => method.Name)];

    protected static Form With(Form form, int index, string path) =>
        form with { Files = [.. form.Files.Select((file, i) => i == index ? file with { Path = path } : file)] };

    protected static Form With(Form form, string field, string text) =>
        form with { Values = [.. form.Values.Where(value => value.Field != field), new(field, text)] };

    /// <summary>Stills as PNG, and clips as zips.</summary>
    protected Form Clean(string method)
    {
        Sample sample = Samples.GetOrAdd(method, _ => new(() => Shrink(method))).Value;
        return new(sample.Values, [.. sample.Files.Select(file =>
            new FormFile(file.Field, file.Frames is [var still] ? Save(still) : SaveZip(file.Frames), ""))]);
    }

    /// <summary>Where a method's sample lies, at its full size.</summary>
    public static string FolderOf(string method)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Service.sln")))
        {
            root = root.Parent!;
        }

        return Path.Combine(root.FullName, "samples", method);
    }

    private static Sample Shrink(string method)
    {
        string folder = FolderOf(method);
        var fields = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Path.Combine(folder, "sample.json")));
        IEnumerable<string[]> Pairs(string name) => fields.GetProperty(name).Deserialize<string[][]>()!;

        // Landmarks and the like describe the full-size pictures, and are left out.
        Method entry = Catalog.Find(method)!;
        var files = Pairs("files").Where(pair =>
            (entry.Inputs.Single(input => input.Name == pair[0]).Kinds & (FileKinds.Image | FileKinds.Video)) != 0)
            .Select(pair => (Field: pair[0], Path: Path.Combine(folder, pair[1])))
            .Select(file =>
                (file.Field, Frames: Clip.IsClip(file.Path) ? Frames(file.Path, FrameCount) : [ImageDecoder.Read(file.Path, Limits)]))
            .ToList();

        // Faces and scenes need more pixels to be recognised.
        double scale = Math.Min(
            1, (method is "portrait" or "appearance" ? 192.0 : 72.0) / files.Min(file => file.Frames[0].Size.ShortSide));
        Image Small(Image image) =>
            Resampler.Resize(image, new((int)(image.Width * scale) | 1, (int)(image.Height * scale) | 1), Compute.Default);
        IEnumerable<FormValue> values =
        [
            .. Pairs("values").Where(pair => pair[0] is not ("frame" or "quality" or "format")).Select(pair =>
                new FormValue(pair[0], pair[1])),
            .. entry.Options.Any(option => option.Name == "frame")
                ? files.Where(file => file.Field == "style").Select((_, i) =>
                    new FormValue("frame", i.ToString(CultureInfo.InvariantCulture)))
                : [],
            .. entry.Options.Where(option => option.Name == "quality").Select(option => new FormValue(option.Name, "draft")),
        ];
        return new([.. files.Select(file => (file.Field, file.Frames.ConvertAll(Small)))], [.. values]);
    }

    private sealed record Sample(List<(string Field, List<Image> Frames)> Files, List<FormValue> Values);
}
