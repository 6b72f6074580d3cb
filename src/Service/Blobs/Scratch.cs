namespace Likewise.Service.Blobs;

/// <summary>
/// This process's temporary files, beside the blobs so that storing one is a rename.
/// The process holds a lock file, which tells others when its folder has been abandoned.
/// </summary>
internal sealed class Scratch : IDisposable
{
    private const string LockExtension = ".lock";

    private readonly string _root;
    private readonly string _own;
    private readonly FileStream _lock;

    public Scratch(StorageSettings settings)
    {
        _root = Directory.CreateDirectory(settings.PathOf("scratch")).FullName;
        RemoveAbandoned();
        _own = Path.Combine(_root, Ids.New());
        _lock = new(_own + LockExtension, FileMode.CreateNew, FileAccess.Write, FileShare.None);
    }

    public TemporaryFolder NewFolder() => new(Directory.CreateDirectory(Path.Combine(_own, Ids.New())).FullName);

    public void RemoveAbandoned()
    {
        // A lock file this new may not have been locked yet.
        DateTime settled = DateTime.UtcNow.AddSeconds(-2);
        foreach (string path in Directory.GetFiles(_root, "*" + LockExtension).Where(path => File.GetLastWriteTimeUtc(path) < settled))
        {
            try
            {
                if (path != _own + LockExtension)
                {
                    Remove(new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Its process is alive.
            }
        }
    }

    public void Dispose() => Remove(_lock);

    private static void Remove(FileStream held)
    {
        using (held)
        {
            new TemporaryFolder(held.Name[..^LockExtension.Length]).Dispose();
        }

        File.Delete(held.Name);
    }
}

internal sealed class TemporaryFolder(string path) : IDisposable
{
    public string Path => path;

    public string this[string name] => System.IO.Path.Combine(path, name);

    public void Dispose()
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or goes with the rest of the process's scratch files.
        }
    }
}
