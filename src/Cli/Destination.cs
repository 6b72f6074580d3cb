using Likewise.Contracts;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>A file after <c>-o</c>. It is checked before any work, and receives only whole files.</summary>
internal sealed class Destination : IDestination
{
    private readonly string _path;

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

        // Links such as /dev/stdout are written through; everything else needs room for a new file beside it.
        if (!IsWrittenInPlace(_path))
        {
            RequireRoomBeside(_path, Flags.Output, path);
        }
    }

    /// <summary>What takes the place of the result's extension in the name of another output.</summary>
    public Func<OutputFile, string> EndingOf { get; init; } = output => output.Name;

    public static BadInputException Refusal(string cause) => new(Flags.Output, cause);

    /// <summary>Refuses a folder that can be neither written nor made. It does not make it.</summary>
    public static void RequireRoomIn(string field, string folder)
    {
        string nearest = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        RequireRoomBeside(
            File.Exists(nearest)
                ? throw new BadInputException(field, $"{UserText.QuotePath(nearest)} is a file; name a folder")
                : Path.Combine(nearest, "file"),
            field, folder);
    }

    /// <summary>For the commands whose output is a folder.</summary>
    public static void RequireFolder(string path)
    {
        if (File.Exists(path))
        {
            throw Refusal($"{UserText.QuotePath(path)} is a file; name a folder");
        }
    }

    /// <summary>Has a file written under a hidden name and then renames it, so that an interruption leaves no half of one.</summary>
    public static void WriteWhole(string path, Action<string> write)
    {
        string partial = PartialPath(path);
        try
        {
            write(partial);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public static OutputFile Move(OutputFile output, string path)
    {
        if (IsWrittenInPlace(path))
        {
            using FileStream from = File.OpenRead(output.Path), to = new(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            from.CopyTo(to);
        }
        else
        {
            // A move between file systems is a copy.
            WriteWhole(path, partial => File.Move(output.Path, partial));
        }

        return output with { Path = path };
    }

    /// <summary>Sets the form's format from the extension. Without one, the method's default holds.</summary>
    public Form WithFormat(Method method, Form form)
    {
        string extension = Path.GetExtension(_path).TrimStart('.').ToLowerInvariant();
        extension = extension switch { "jpg" => "jpeg", "tif" => "tiff", _ => extension };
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

        return ImageEncoder.ExtensionOf((string)formats.Parse(given.Text)) == extension
            ? form
            : throw Refusal($"its extension says {extension}, but --format says {given.Text}");
    }

    public void RefuseToOverwrite(IReadOnlyList<FormFile> files, IReadOnlyList<FormFile> frames)
    {
        if (files.Concat(frames).FirstOrDefault(file => file.Path == _path) is { } input)
        {
            throw Refusal($"would overwrite the {input.Field} file");
        }
    }

    /// <summary>Moves the result to the path, and the other outputs beside it.</summary>
    public IReadOnlyList<OutputFile> Receive(IReadOnlyList<OutputFile> outputs) =>
        [.. outputs.Select((output, i) => Move(output, i == 0 ? _path : Path.ChangeExtension(_path, EndingOf(output))))];

    private static void RequireRoomBeside(string path, string field, string shown)
    {
        try
        {
            File.Create(PartialPath(path), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new BadInputException(field, $"{UserText.QuotePath(shown)} cannot be written");
        }
    }

    // Renaming over a link or a device would replace it.
    private static bool IsWrittenInPlace(string path) =>
        new FileInfo(path).LinkTarget is not null || (Path.GetDirectoryName(path) == "/dev" && File.Exists(path));

    private static string PartialPath(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".likewise-{Path.GetRandomFileName()}");
}
