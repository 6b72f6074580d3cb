using Likewise.Contracts;
using Likewise.Methods.Running;

namespace Likewise.Cli.Video;

/// <summary>The folder after <c>--cache</c>, which is to a command what an earlier job is to the service.</summary>
internal sealed class CacheFolder : IEarlierWork
{
    public const string Flag = "cache";

    private const string JobFile = "earlier-job";

    private readonly string _path;

    public CacheFolder(string path)
    {
        if (path.Length == 0)
        {
            throw new BadInputException(Flag, "needs a folder");
        }

        _path = Path.GetFullPath(path);
        Destination.RequireRoomIn(Flag, path);
        Field = Directory.Exists(_path) && Directory.EnumerateFiles(_path, "span*").Any() ? Flag : null;
    }

    public static (string Term, string Meaning) Help { get; } = (
        $"--{Flag} FOLDER",
        "Keeps painted spans there, and takes from it those whose keys and options are unchanged. It is made if need be.");

    public string? Field { get; }

    /// <summary>A service keeps the spans itself, so after a run there the folder holds only the id of that job.</summary>
    public string? EarlierJob => File.Exists(Path.Combine(_path, JobFile)) ? File.ReadAllText(Path.Combine(_path, JobFile)) : null;

    public void NoteJob(string id) => File.WriteAllText(Path.Combine(Directory.CreateDirectory(_path).FullName, JobFile), id);

    public bool TryCopy(string name, string path)
    {
        try
        {
            File.Copy(Path.Combine(_path, name), path, overwrite: true);
            return true;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    public void Offer(OutputFile file)
    {
        using var delivery = new Delivery();
        using FileStream content = File.OpenRead(file.Path);
        delivery.Write(Path.Combine(Directory.CreateDirectory(_path).FullName, file.Name), content);
        delivery.Commit();
    }
}
