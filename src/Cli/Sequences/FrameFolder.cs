using System.IO.Compression;
using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Files;
using Likewise.Media.Zips;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Cli.Sequences;

/// <summary>A folder after <c>-o</c>, which receives the files of a result in the format <c>zip</c>.</summary>
internal sealed class FrameFolder : IDestination
{
    private const string Zip = "zip";

    private readonly string _given;
    private readonly string _path;
    private readonly bool _makesClips;
    private InputFiles _inputs = new([]);

    private FrameFolder(Method method, string path)
    {
        _makesClips = method.Inputs.Any(input => input.Required && input.Kinds.HasFlag(FileKinds.Video));
        (_given, _path) = (path, Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        Destination.RequireRoomIn(Flags.Output, path);
    }

    /// <summary>The other outputs go beside the folder, so that it can be read as a clip, unless it is the current one.</summary>
    private string Stem => _path == Environment.CurrentDirectory ? Path.Combine(_path, RunContext.Result) : _path;

    /// <summary>Null unless the path is a folder or ends in a slash, and the method can give many pictures.</summary>
    public static FrameFolder? For(Method method, string path) =>
        CanServe(method) && (Directory.Exists(path) || Path.EndsInDirectorySeparator(path)) ? new(method, path) : null;

    public static bool CanServe(Method method) =>
        method.Options.Any(option => option is ChoiceOption { Name: CommonOptions.FormatName } formats && formats.Choices.Contains(Zip));

    public Form WithFormat(Method method, Form form)
    {
        if (form.Values.FirstOrDefault(value => value.Field == CommonOptions.FormatName) is { } given
            && given.Text.Trim().ToLowerInvariant() is not (Zip or ""))
        {
            throw Destination.Refusal(
                $"a folder receives PNG frames, or photos in their own formats, but --format says {UserText.Printable(given.Text)}");
        }

        return form with
        {
            Values = [.. form.Values.Where(value => value.Field != CommonOptions.FormatName), new(CommonOptions.FormatName, Zip)],
        };
    }

    /// <summary>For a method's refusal of the format, which the user did not choose.</summary>
    public BadInputException NeedsFile(BadInputException refusal) =>
        new(Flags.Output, $"{UserText.QuotePath(_given)} is a folder, but the result is one picture; name a file", refusal);

    public void RefuseToOverwrite(Form form, IReadOnlyList<FormFile> frames)
    {
        _inputs = new([.. form.Files, .. frames]);
        _inputs.RefuseToOverwrite(Destination.OtherOutputs(Stem, form));
        if (FileIdentity.Of(_path) is not { } own)
        {
            return;
        }

        foreach (IGrouping<string?, FormFile> folder in frames.GroupBy(frame => Path.GetDirectoryName(frame.Path)))
        {
            if (FileIdentity.Of(folder.Key!) == own)
            {
                throw Destination.Refusal($"{UserText.QuotePath(_given)} holds the {folder.First().Field} files; name another folder");
            }
        }

        string[] inputsInside = Array.FindAll(Directory.GetFiles(_path), path => _inputs.At(path) is not null);
        if (inputsInside.Length > 0)
        {
            string[] names = [.. form.Files.SelectMany(NamesOut)];
            _inputs.RefuseToOverwrite(inputsInside.Where(path => MayBeFrame(Path.GetFileName(path), names)));
        }
    }

    public void RequireFreePlaceFor(string[] outputs)
    {
        if (Path.GetExtension(outputs[0]) != $".{Zip}")
        {
            throw Destination.Refusal($"{UserText.QuotePath(_given)} is a folder, but the job made {outputs[0]}; name a file");
        }

        string[] inside = Directory.Exists(_path) ? Directory.GetFiles(_path) : [];
        Destination.RequireFree(
            [.. inside.Where(path => ZipReader.IsContent(Path.GetFileName(path))), .. outputs.Skip(1).Select(name => $"{Stem}.{name}")]);
    }

    public JobReport Receive(JobReport report)
    {
        IReadOnlyList<OutputFile> outputs = report.Outputs;
        using ZipArchive zip = ZipFile.OpenRead(outputs[0].Path);
        string[] names = [.. zip.Entries.Select(entry => entry.Name)];
        OutputFile[] others = [.. outputs.Skip(1).Select(output => output with { Path = $"{Stem}.{output.Name}" })];
        _inputs.RefuseToOverwrite([.. names.Select(name => Path.Combine(_path, name)), .. others.Select(other => other.Path)]);
        Directory.CreateDirectory(_path);
        using var delivery = new Delivery();
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            using Stream content = entry.Open();
            delivery.Write(Path.Combine(_path, entry.Name), content);
        }

        for (int i = 0; i < others.Length; i++)
        {
            delivery.Move(outputs[i + 1].Path, others[i].Path);
        }

        if (IsWholeClip(report.Options) && StaleFrames.Find(_path, names) is [_, ..] stale)
        {
            report = report with { Warnings = [.. report.Warnings, StaleFrames.SetAside(stale, Stem)] };
        }

        delivery.Commit();
        return report with { Outputs = [outputs[0] with { Path = _path }, .. others] };
    }

    // Glyphs and a batch's photos are no sequence, and a stretch is meant to go among the frames of an earlier run.
    private bool IsWholeClip(IReadOnlyDictionary<string, object?> options) => _makesClips && options.GetValueOrDefault("batch") is not true
        && options.GetValueOrDefault("start") is null && options.GetValueOrDefault("end") is null;

    // Frames out are numbered, or end in the names of frames in.
    private static bool MayBeFrame(string name, string[] namesOut) =>
        (name.EndsWith(".png", StringComparison.OrdinalIgnoreCase) && name[..^4] is { Length: >= 5 } stem && stem.All(char.IsAsciiDigit))
        || Array.Exists(namesOut, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<string> NamesOut(FormFile file)
    {
        try
        {
            using var zip = new ZipReader(file.Path, EnvironmentLimits.Read());
            return zip.Names.Select(name => ZipWriting.PngName(Path.GetFileName(name)));
        }
        catch (MediaException)
        {
            // It is no zip, or the method will refuse it.
            return [];
        }
    }
}
