using Likewise.Contracts;
using Likewise.Media;
using Likewise.Media.Files;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>A file after <c>-o</c>. It is checked before any work, and receives only whole files.</summary>
internal sealed class Destination : IDestination
{
    private readonly string _path;
    private InputFiles _inputs = new([]);

    public Destination(string path)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw Refusal($"{UserText.QuotePath(path)} is a folder; name a file");
        }

        _path = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(_path)))
        {
            throw Refusal($"the folder of {UserText.QuotePath(path)} does not exist");
        }

        if (!Delivery.IsWrittenInPlace(_path))
        {
            RequireRoomBeside(RealPath.Of(_path), Flags.Output, path);
        }
    }

    /// <summary>The extension of a command's one other output, which then has the result's name.</summary>
    public string? OnlyOtherExtension { get; init; }

    private string Extension =>
        Path.GetExtension(_path).TrimStart('.').ToLowerInvariant() switch { "jpg" => "jpeg", "tif" => "tiff", var other => other };

    public static BadInputException Refusal(string cause) => new(Flags.Output, cause);

    /// <summary>Refuses a folder that can be neither written nor made. It does not make it.</summary>
    public static void RequireRoomIn(string field, string folder)
    {
        string nearest = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        if (File.Exists(nearest))
        {
            throw new BadInputException(field, $"{UserText.QuotePath(nearest)} is a file; name a folder");
        }

        RequireRoomBeside(Path.Combine(nearest, "file"), field, folder);
    }

    /// <summary>For the commands whose output is a folder.</summary>
    public static void RequireFolder(string path)
    {
        if (File.Exists(path))
        {
            throw Refusal($"{UserText.QuotePath(path)} is a file; name a folder");
        }
    }

    public static void RequireFree(IEnumerable<string> paths)
    {
        if (paths.FirstOrDefault(path => File.Exists(path) && !Delivery.IsWrittenInPlace(path)) is { } taken)
        {
            throw Refusal($"{UserText.QuotePath(taken)} exists, and may be one of the job's inputs; move it or name another place");
        }
    }

    /// <summary>The files that the form's other outputs may replace: <paramref name="stem"/>.NAME, with any extension.</summary>
    public static IEnumerable<string> OtherOutputs(string stem, Form form)
    {
        foreach (FormValue value in form.Values)
        {
            if (value.Field != CommonOptions.OutputsName || !Directory.Exists(Path.GetDirectoryName(stem)))
            {
                continue;
            }

            string[] names = Array.ConvertAll(value.Text.Split(',', StringSplitOptions.TrimEntries), name => $"{stem}.{name}");
            foreach (string path in Directory.GetFiles(Path.GetDirectoryName(stem)!))
            {
                if (names.Contains(Path.ChangeExtension(path, null), StringComparer.OrdinalIgnoreCase))
                {
                    yield return path;
                }
            }
        }
    }

    /// <summary>Sets the form's format from the extension. Without one, the method's default holds.</summary>
    public Form WithFormat(Method method, Form form)
    {
        string extension = Extension;
        if (extension.Length == 0
            || method.Options.FirstOrDefault(option => option.Name == CommonOptions.FormatName) is not ChoiceOption formats)
        {
            return form;
        }

        if (!formats.Choices.Contains(extension))
        {
            string known = string.Join(", ", formats.Choices.Select(ImageEncoder.ExtensionOf).Distinct());
            throw Refusal($"{method.Name} cannot write {UserText.Quote(Path.GetExtension(_path))}; its formats are {known}");
        }

        if (form.Values.FirstOrDefault(value => value.Field == formats.Name) is not { } given)
        {
            return form with { Values = [.. form.Values, new(formats.Name, extension)] };
        }

        if (ImageEncoder.ExtensionOf((string)formats.Parse(given.Text)) != extension)
        {
            throw Refusal($"its extension says {extension}, but --format says {given.Text}");
        }

        return form;
    }

    public void RefuseToOverwrite(Form form, IReadOnlyList<FormFile> frames)
    {
        _inputs = new([.. form.Files, .. frames]);
        _inputs.RefuseToOverwrite(
            [_path, .. OnlyOtherExtension is null ? OtherOutputs(Path.ChangeExtension(_path, null), form) : [OtherPath("")]]);
    }

    public void RequireFreePlaceFor(string[] outputs)
    {
        if (Extension.Length > 0 && $".{Extension}" != Path.GetExtension(outputs[0]))
        {
            throw Refusal($"its extension says {Extension}, but the job made {outputs[0]}");
        }

        RequireFree([_path, .. outputs.Skip(1).Select(OtherPath)]);
    }

    /// <summary>Moves the result to the path, and the other outputs beside it.</summary>
    public JobReport Receive(JobReport report)
    {
        IReadOnlyList<OutputFile> outputs = report.Outputs;
        string[] paths = [_path, .. outputs.Skip(1).Select(output => OtherPath(output.Name))];
        _inputs.RefuseToOverwrite(paths);
        using var delivery = new Delivery();
        for (int i = 0; i < paths.Length; i++)
        {
            delivery.Move(outputs[i].Path, paths[i]);
        }

        delivery.Commit();
        return report with { Outputs = [.. outputs.Select((output, i) => output with { Path = paths[i] })] };
    }

    private static void RequireRoomBeside(string path, string field, string shown)
    {
        try
        {
            File.Create(Delivery.PartialPath(path), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new BadInputException(field, $"{UserText.QuotePath(shown)} cannot be written");
        }
    }

    private string OtherPath(string name) => Path.ChangeExtension(_path, OnlyOtherExtension ?? name);
}
