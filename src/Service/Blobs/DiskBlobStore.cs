namespace Likewise.Service.Blobs;

/// <summary>Blobs as files under one folder, which several hosts may share.</summary>
internal sealed class DiskBlobStore(string root) : IBlobStore
{
    private const long MostQuickBytes = 1 << 20;

    public async Task PutAsync(string key, string path, CancellationToken cancellation)
    {
        string target = PathOf(key);
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
        for (int tries = 0; ; tries++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.Move(path, target, overwrite: true);
                break;
            }
            catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException && tries < 3)
            {
                // A deletion removed the folder while it was empty.
            }
        }

        using var file = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        if (file.Length > MostQuickBytes)
        {
            await OwnThread.RunAsync(() => file.Flush(flushToDisk: true));
        }
        else if (file.Length > 0)
        {
            file.Flush(flushToDisk: true);
        }
    }

    public async Task CopyToAsync(string key, string path, CancellationToken cancellation)
    {
        await using Stream blob = OpenRead(key, 0);
        await using FileStream copy = File.Create(path);
        await blob.CopyToAsync(copy, cancellation);
    }

    public string LocalPath(string key)
    {
        if (!File.Exists(PathOf(key)))
        {
            throw new FileNotFoundException($"The blob {key} is missing.");
        }

        return PathOf(key);
    }

    public Stream OpenRead(string key, long size) =>
        new FileStream(LocalPath(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);

    public IAsyncEnumerable<BlobEntry> ListAsync(string folder, CancellationToken cancellation) =>
        List(new DirectoryInfo(PathOf(folder))).ToAsyncEnumerable();

    public Task DeleteAsync(string key, CancellationToken cancellation)
    {
        if (File.Exists(PathOf(key)))
        {
            File.Delete(PathOf(key));
        }

        try
        {
            for (string? folder = Path.GetDirectoryName(key); !string.IsNullOrEmpty(folder); folder = Path.GetDirectoryName(folder))
            {
                if (Directory.EnumerateFileSystemEntries(PathOf(folder)).Any())
                {
                    break;
                }

                Directory.Delete(PathOf(folder));
            }
        }
        catch (IOException)
        {
            // Another host has just filled or removed the folder.
        }

        return Task.CompletedTask;
    }

    private static FileSystemInfo[] Entries(DirectoryInfo folder)
    {
        try
        {
            return folder.GetFileSystemInfos();
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    private IEnumerable<BlobEntry> List(DirectoryInfo folder) => Entries(folder).SelectMany(entry => entry is DirectoryInfo inner
        ? List(inner)
        : [new(Path.GetRelativePath(root, entry.FullName).Replace('\\', '/'), entry.LastWriteTimeUtc)]);

    private string PathOf(string key) => Path.Combine(root, key);
}
