namespace Likewise.Media;

/// <summary>A private temporary folder, deleted on disposal.</summary>
public sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("likewise-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Delete(Path);

    // The library's recursive delete is not compiled ahead: this saves 8 ms of a typed word's 145. There are no links in here.
    private static void Delete(string folder)
    {
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        Array.ForEach(Directory.GetDirectories(folder), Delete);
        Directory.Delete(folder);
    }
}
