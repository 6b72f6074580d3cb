namespace Likewise.Methods.Files;

internal static class ResultNames
{
    private const int MostLetters = 100;

    /// <summary>For each path in an upload, a name without an extension that is plain and distinct on any system that unpacks it.</summary>
    public static string[] StemsOf(IReadOnlyList<string> paths)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var copies = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return [.. paths.Select(Distinct)];

        string Distinct(string path)
        {
            string plain = Path.GetFileNameWithoutExtension(Media.Zips.ZipWriting.PngName(Path.GetFileName(path)));
            string stem = string.Concat(plain.EnumerateRunes().Take(MostLetters)), name = stem;
            while (!taken.Add(name))
            {
                copies[stem] = copies.GetValueOrDefault(stem, 1) + 1;
                name = $"{stem}-{copies[stem]}";
            }

            return name;
        }
    }
}
