namespace Likewise.Media.Files;

public static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The full path with every link followed, in its folders too. The file need not exist.</summary>
    /// <exception cref="IOException">The links go round in a circle.</exception>
    public static string Of(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        // A link's ".." leads up from where the link really is, so the folder comes first.
        string Follow(string full)
        {
            full = Path.TrimEndingDirectorySeparator(full);
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            string folder = Follow(parent), own = Path.GetFullPath(Path.Combine(folder, Path.GetFileName(full)));
            if (new FileInfo(own).LinkTarget is not { } target)
            {
                return own;
            }

            if (++links > MostLinks)
            {
                throw new IOException($"{path} is a link to itself.");
            }

            return Follow(Path.Combine(folder, target));
        }
    }
}
