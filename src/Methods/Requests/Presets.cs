using Likewise.Contracts;

namespace Likewise.Methods.Requests;

/// <summary>The styles that ship with the product: <c>Presets/METHOD/NAME/</c> holds one file for each field, named after it.</summary>
public static class Presets
{
    public const string Field = "preset";

    public static IReadOnlyList<string> Names(string method) => Directory.Exists(Folder(method))
        ? Array.ConvertAll(Sorted(Directory.GetDirectories(Folder(method))), path => Path.GetFileName(path))
        : [];

    public static IReadOnlyList<FormFile> Files(string method, string name) => Array.ConvertAll(
        Sorted(Directory.GetFiles(Path.Combine(Folder(method), name))),
        path => new FormFile(Path.GetFileNameWithoutExtension(path), path, Path.GetFileName(path)));

    /// <summary>What shows a preset's look: its <c>style</c>, or where that is a montage, <c>NAME.jpg</c> beside its folder.</summary>
    public static string Cover(string method, string name)
    {
        string cover = Path.Combine(Folder(method), $"{name}.jpg");
        return File.Exists(cover) ? cover : Files(method, name).Single(file => file.Field == "style").Path;
    }

    /// <summary>Adds a preset's files to a form that has no example of its own.</summary>
    internal static Form Apply(Method method, string name, Form form)
    {
        if (form.Files.FirstOrDefault(file => method.Inputs.Any(input => input.PartOfStyle && input.Name == file.Field)) is { } own)
        {
            throw new BadInputException(Field, $"supplies the whole example, so leave out either it or {own.Field}");
        }

        return form with { Files = [.. Files(method.Name, name), .. form.Files] };
    }

    private static string[] Sorted(string[] paths)
    {
        Array.Sort(paths, StringComparer.Ordinal);
        return paths;
    }

    private static string Folder(string method) => Path.Combine(AppContext.BaseDirectory, "Presets", method);
}
