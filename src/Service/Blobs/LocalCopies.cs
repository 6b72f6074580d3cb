using Likewise.Service.Data;

namespace Likewise.Service.Blobs;

/// <summary>
/// Lends blobs as files on this machine. One that has to be downloaded is shared by all who use it, and may be kept for a while after,
/// since the next part of a job or the next frame of a clip needs the same file.
/// </summary>
internal sealed class LocalCopies : IDisposable
{
    private const long MostIdleBytes = 4L << 30;

    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(5);

    private readonly IBlobStore _blobs;
    private readonly Scratch _scratch;
    private readonly Timer _sweeper;

    // The one that was borrowed last comes last.
    private readonly OrderedDictionary<string, Copy> _copies = [];

    public LocalCopies(IBlobStore blobs, Scratch scratch)
    {
        (_blobs, _scratch) = (blobs, scratch);
        _sweeper = new(_ => DropIdle(), null, SweepInterval, SweepInterval);
    }

    /// <param name="file">The blob.</param>
    /// <param name="keep">How long a copy stays after the loan has ended.</param>
    /// <param name="cancellation">Stops the download.</param>
    /// <exception cref="FileNotFoundException">There is no such blob.</exception>
    public async Task<LocalFile> BorrowAsync(StoredFile file, TimeSpan keep, CancellationToken cancellation)
    {
        if (_blobs.LocalPath(file.Key) is { } path)
        {
            return new(path, giveBack: null);
        }

        Copy copy = Take(file);
        try
        {
            await DownloadAsync(file, copy, cancellation);
            return new(copy.Path, () => GiveBack(copy, keep));
        }
        catch
        {
            GiveBack(copy, TimeSpan.Zero);
            throw;
        }
    }

    /// <summary>Drops a blob's copy as soon as nobody uses it. One in another process goes when it has lain idle.</summary>
    public void Forget(StoredFile file)
    {
        lock (_copies)
        {
            _copies.GetValueOrDefault(file.Key)?.IsForgotten = true;
        }

        DropIdle();
    }

    // The copies go with the rest of the process's scratch files.
    public void Dispose() => _sweeper.Dispose();

    private Copy Take(StoredFile file)
    {
        lock (_copies)
        {
            Copy copy = _copies.Remove(file.Key, out Copy? known) ? known : new(file, _scratch.NewFolder());
            _copies.Add(file.Key, copy);
            copy.Users++;
            return copy;
        }
    }

    private async Task DownloadAsync(StoredFile file, Copy copy, CancellationToken cancellation)
    {
        await copy.Downloading.WaitAsync(cancellation);
        try
        {
            if (!copy.IsWhole)
            {
                File.Delete(copy.Path);
                await _blobs.CopyToAsync(file.Key, copy.Path, cancellation);
                copy.IsWhole = true;
            }
        }
        finally
        {
            copy.Downloading.Release();
        }
    }

    private void GiveBack(Copy copy, TimeSpan keep)
    {
        lock (_copies)
        {
            copy.Users--;
            copy.KeptUntil = Environment.TickCount64 + (long)keep.TotalMilliseconds;
        }

        DropIdle();
    }

    private void DropIdle()
    {
        List<Copy> dropped = [];
        lock (_copies)
        {
            long keptBytes = 0;
            foreach (Copy copy in _copies.Values.Where(copy => copy.Users == 0).Reverse())
            {
                if (!copy.IsForgotten && copy.KeptUntil > Environment.TickCount64 && keptBytes + copy.Blob.Size <= MostIdleBytes)
                {
                    keptBytes += copy.Blob.Size;
                }
                else
                {
                    dropped.Add(copy);
                    _copies.Remove(copy.Blob.Key);
                }
            }
        }

        dropped.ForEach(copy => copy.Dispose());
    }

    private sealed class Copy(StoredFile blob, TemporaryFolder folder) : IDisposable
    {
        public StoredFile Blob => blob;

        public string Path => folder["blob"];

        public SemaphoreSlim Downloading { get; } = new(1);

        public bool IsWhole { get; set; }

        public bool IsForgotten { get; set; }

        public int Users { get; set; }

        public long KeptUntil { get; set; }

        public void Dispose()
        {
            Downloading.Dispose();
            folder.Dispose();
        }
    }
}

/// <summary>A blob's file, which may be read, and never changed, until this is disposed.</summary>
internal sealed class LocalFile(string path, Action? giveBack) : IDisposable
{
    private Action? _giveBack = giveBack;

    public string Path => path;

    public void Dispose() => Interlocked.Exchange(ref _giveBack, null)?.Invoke();
}
