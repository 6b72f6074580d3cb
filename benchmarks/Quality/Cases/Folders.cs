using System.Text.RegularExpressions;

namespace Likewise.Quality.Cases;

/// <summary>Lists folders in natural order, in which 2 comes before 10. A folder that does not exist is empty.</summary>
internal static partial class Folders
{
    private static readonly string[] PictureExtensions = [".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".heic", ".avif"];

    public static string[] Subfolders(string folder) => [.. Entries(folder).Where(Directory.Exists)];

    public static string[] Pictures(string folder) =>
        [.. Entries(folder).Where(path => PictureExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))];

    public static void PassOver(string path, string reason) => Console.Error.WriteLine($"passed over {path}: {reason}");

    private static IEnumerable<string> Entries(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        return Directory.GetFileSystemEntries(folder)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .OrderBy(path => Number().Replace(path, number => number.Value.PadLeft(20, '0')), StringComparer.Ordinal);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
