namespace Likewise.Media;

/// <summary>A private temporary folder, deleted on disposal.</summary>
internal sealed class ScratchFolder : IDisposable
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

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
