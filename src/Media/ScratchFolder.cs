namespace Likewise.Media;

/// <summary>A private temporary folder, deleted on disposal.</summary>
public sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("likewise-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>A full path to the content, which is copied here unless it is a file already.</summary>
    public string PathOf(Stream content)
    {
        if (content is FileStream file)
        {
            return file.Name;
        }

        using FileStream copy = File.Create(this["input"]);
        content.Position = 0;
        content.CopyTo(copy);
        return copy.Name;
    }

    public void Dispose() => Delete(Path);

    // The library's recursive delete is not compiled ahead, and costs a short job 8 ms. There are no links in here.
    private static void Delete(string folder)
    {
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        Array.ForEach(Directory.GetDirectories(folder), Delete);
        Directory.Delete(folder);
    }
}
