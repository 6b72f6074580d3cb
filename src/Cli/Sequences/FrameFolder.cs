using System.IO.Compression;
using Likewise.Contracts;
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
    private FormFile[] _inputsInside = [];

    private FrameFolder(string path)
    {
        (_given, _path) = (path, Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        Destination.RequireRoomIn(Flags.Output, path);
    }

    /// <summary>Null unless the path is a folder or ends in a slash, and the method can give many pictures.</summary>
    public static FrameFolder? For(Method method, string path) =>
        CanServe(method) && (Directory.Exists(path) || Path.EndsInDirectorySeparator(path)) ? new(path) : null;

    public static bool CanServe(Method method) =>
        method.Options.Any(option => option is ChoiceOption { Name: CommonOptions.FormatName } formats && formats.Choices.Contains(Zip));

    public Form WithFormat(Method method, Form form) =>
        form.Values.FirstOrDefault(value => value.Field == CommonOptions.FormatName) is { } given
        && given.Text.Trim().ToLowerInvariant() is not (Zip or "png" or "")
            ? throw Destination.Refusal($"a folder receives PNG frames, but --format says {UserText.Printable(given.Text)}")
            : form with
            {
                Values = [.. form.Values.Where(value => value.Field != CommonOptions.FormatName), new(CommonOptions.FormatName, Zip)],
            };

    /// <summary>For a method's refusal of the format, which the user did not choose.</summary>
    public BadInputException NeedsFile(BadInputException refusal) =>
        new(Flags.Output, $"{UserText.QuotePath(_given)} is a folder, but the result is one picture; name a file", refusal);

    // Frames out have the names of frames in.
    public void RefuseToOverwrite(IReadOnlyList<FormFile> files, IReadOnlyList<FormFile> frames)
    {
        string real = WithoutLinks(_path);
        if (frames.DistinctBy(file => Path.GetDirectoryName(file.Path)).FirstOrDefault(IsInside) is { } frame)
        {
            throw Destination.Refusal($"{UserText.QuotePath(_given)} holds the {frame.Field} files; name another folder");
        }

        _inputsInside = [.. files.Where(IsInside)];

        bool IsInside(FormFile file) => WithoutLinks(Path.GetDirectoryName(file.Path)!) == real;
    }

    /// <summary>The other outputs go beside the folder, so that it can be read as a clip, unless it is the current one.</summary>
    public IReadOnlyList<OutputFile> Receive(IReadOnlyList<OutputFile> outputs)
    {
        using (ZipArchive zip = ZipFile.OpenRead(outputs[0].Path))
        {
            if (Array.Find(_inputsInside, input => zip.GetEntry(Path.GetFileName(input.Path)) is not null) is { } clash)
            {
                throw Destination.Refusal($"would overwrite the {clash.Field} file {UserText.Quote(clash.FileName)}");
            }

            Directory.CreateDirectory(_path);
            foreach (ZipArchiveEntry entry in zip.Entries)
            {
                Destination.WriteWhole(Path.Combine(_path, entry.Name), partial =>
                {
                    using Stream content = entry.Open(), file = File.Create(partial);
                    content.CopyTo(file);
                });
            }
        }

        string start = _path == Environment.CurrentDirectory ? Path.Combine(_path, RunContext.Result) : _path;
        return [outputs[0] with { Path = _path }, .. outputs.Skip(1).Select(output => Destination.Move(output, $"{start}.{output.Name}"))];
    }

    private static string WithoutLinks(string folder) => Path.GetDirectoryName(folder) is not { } parent ? folder
        : new DirectoryInfo(Path.Combine(WithoutLinks(parent), Path.GetFileName(folder))) is var own
            && own is { Exists: true, LinkTarget: not null }
            ? WithoutLinks(Path.TrimEndingDirectorySeparator(own.ResolveLinkTarget(returnFinalTarget: true)!.FullName))
            : own.FullName;
}
