using System.Text.Json;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Media.Video;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Tests.References;

/// <summary>
/// Holds every sample, preset and mode, at its real size, to its picture. <c>scripts/renew-references.sh</c> renews them.
/// </summary>
public sealed class ReferencePictureTests : Workshop
{
    // Results repeat exactly, so this only leaves room for another rounding in a last step.
    private const int SlightDifference = 3;
    private const double MostChangedShare = 0.001;

    private const string Sample = "sample";

    private static readonly string Root = FindRoot(new(AppContext.BaseDirectory));
    private static readonly string Pinned = Path.Combine(Root, "tests", "Methods.Tests", "References", "Pictures");
    private static readonly string Changed = Path.Combine(Root, "artifacts", "references", "new");

    /// <summary>A method's sample with some fields replaced. <c>@</c> names a file under the checkout.</summary>
    private static readonly Dictionary<string, string[]> Variations = new()
    {
        ["appearance.draft"] = ["quality=draft"],
        ["artistic.clip"] = ["target=@samples/video/balloon.mp4"],
        ["artistic.patch"] = ["variant=patch"],
        ["guided.best"] = ["quality=best"],
        ["guided.draft"] = ["quality=draft"],
        ["portrait.best"] = ["mode=face", "quality=best"],
        ["portrait.draft"] = ["mode=face", "quality=draft"],
        ["portrait.face"] = ["mode=face"],
        ["portrait.full"] = ["mode=full"],
        ["portrait.live"] = ["threshold=50"],
        ["portrait.scene"] = ["background=scene", "colors=style"],
        ["text.best"] = ["quality=best"],
        ["text.draft"] = ["quality=draft"],
        ["video.free-painting"] = ["style=@tests/Methods.Tests/References/free-painting.jpg", "frame=0"],
    };

    public static TheoryData<string> Cases => [.. Names];

    private static IEnumerable<string> Names =>
        Catalog.Methods.SelectMany(method => Presets.Names(method.Name).Prepend(Sample).Select(example => $"{method.Name}.{example}"))
            .Concat(Variations.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_result_is_its_reference_picture(string name)
    {
        Method method = Catalog.Find(name.Split('.')[0])!;
        string result = Run(method.Name, FormFor(method, name.Split('.')[1]))[0].Path, reference = Path.Combine(Pinned, $"{name}.png");
        Image picture = Clip.IsClip(result) ? TwoFrames(result) : ImageDecoder.Read(result, Limits);
        double changed = File.Exists(reference) ? ChangedShare(ImageDecoder.Read(reference, Limits), picture) : 1;
        if (changed > MostChangedShare)
        {
            Directory.CreateDirectory(Changed);
            ImageEncoder.Write(picture, Path.Combine(Changed, $"{name}.png"), "png");
            Assert.Fail($"{changed:P1} of the pixels changed. To see them, run: scripts/renew-references.sh {name}");
        }
    }

    [Fact]
    public void Every_reference_picture_has_a_case() =>
        Assert.Empty(Directory.GetFiles(Pinned).Select(Path.GetFileNameWithoutExtension).Except(Names));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Service.sln")) ? folder.FullName : FindRoot(folder.Parent!);

    /// <summary>A preset gets a typed word if its method takes one, and else the sample's target. Clips are asked for lossless.</summary>
    private static Form FormFor(Method method, string example)
    {
        string folder = Path.Combine(Root, "samples", method.Name);
        var sample = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "sample.json")));
        List<FormFile> files = [.. Pairs("files").Select(pair => new FormFile(pair[0], Path.Combine(folder, pair[1]), pair[1]))];
        List<string> values = [.. Pairs("values").Where(pair => pair[0] != "format").Select(pair => $"{pair[0]}={pair[1]}")];
        string[]? changes = Variations.GetValueOrDefault($"{method.Name}.{example}");
        foreach (string change in changes ?? [])
        {
            string[] pair = change.Split('=');
            files.RemoveAll(file => file.Field == pair[0]);
            values.RemoveAll(value => value.Split('=')[0] == pair[0]);
            if (pair[1] is ['@', .. var path])
            {
                files.Add(new(pair[0], Path.Combine(Root, path), Path.GetFileName(path)));
            }
            else
            {
                values.Add(change);
            }
        }

        values.Add(files.Exists(file => Path.GetExtension(file.Path) == ".mp4") ? "format=zip" : "format=png");
        if (example != Sample && changes is null)
        {
            bool isTyped = method.Options.Any(option => option.Name == "text");
            files.RemoveAll(file => isTyped || method.Inputs.Single(input => input.Name == file.Field).PartOfStyle);
            values.AddRange(isTyped ? [$"preset={example}", "text=Wet"] : [$"preset={example}"]);
        }

        return FormOf(files, values);

        string[][] Pairs(string name) => sample.GetProperty(name).Deserialize<string[][]>()!;
    }

    /// <summary>The frames a quarter and half of the way through a clip, one above the other.</summary>
    private static Image TwoFrames(string clip)
    {
        List<Image> frames = Frames(clip);
        return new(
            frames[0].Width, 2 * frames[0].Height, Image.Rgba, [.. frames[frames.Count / 4].Pixels, .. frames[frames.Count / 2].Pixels]);
    }

    private static double ChangedShare(Image reference, Image picture)
    {
        if (reference.Size != picture.Size)
        {
            return 1;
        }

        byte[] expected = reference.Premultiplied().Pixels, actual = picture.Premultiplied().Pixels;
        int pixels = Enumerable.Range(0, actual.Length).Where(i => Math.Abs(expected[i] - actual[i]) > SlightDifference)
            .DistinctBy(i => i / Image.Rgba).Count();
        return (double)pixels / picture.Size.Area;
    }
}
