using Likewise.Methods;
using Likewise.Methods.Video;
using Likewise.Service.Blobs;
using Likewise.Service.Files;

namespace Likewise.Api.Clips;

/// <summary>Keeps the uploads that were browsed last, so that each is fetched and probed once and not for every frame.</summary>
internal sealed class OpenClips : IDisposable
{
    private const int MostIdle = 32;

    private static readonly TimeSpan Keep = TimeSpan.FromMinutes(5);

    private readonly IBlobStore _blobs;
    private readonly Scratch _scratch;
    private readonly Limits _limits;
    private readonly Timer _sweeper;

    // The one that was used last comes last.
    private readonly List<Entry> _entries = [];

    public OpenClips(IBlobStore blobs, Scratch scratch, Limits limits)
    {
        (_blobs, _scratch, _limits) = (blobs, scratch, limits);
        _sweeper = new(_ => DropIdle(), null, Keep / 5, Keep / 5);
    }

    /// <summary>Lends an upload as a clip.</summary>
    /// <param name="upload">The file.</param>
    /// <param name="open">Probes its local path, unless that has been done.</param>
    /// <param name="use">Must be done with the clip when it ends.</param>
    /// <param name="cancellation">Stops the fetching and waiting.</param>
    public async Task<T> UseAsync<T>(
        FileRecord upload, Func<string, Task<ClipBrowser>> open, Func<ClipBrowser, Task<T>> use, CancellationToken cancellation)
    {
        Entry entry = Take(upload.Id);
        try
        {
            await entry.Opening.WaitAsync(cancellation);
            try
            {
                entry.Path ??= _blobs.LocalPath(upload.File.Key) ?? await CopyAsync(upload, entry, cancellation);
                entry.Clip ??= await open(entry.Path);
            }
            finally
            {
                entry.Opening.Release();
            }

            return await use(entry.Clip);
        }
        finally
        {
            lock (_entries)
            {
                (entry.Users, entry.Until) = (entry.Users - 1, Environment.TickCount64 + (long)Keep.TotalMilliseconds);
            }

            DropIdle();
        }
    }

    /// <summary>Drops a deleted upload's copy. One that is in use, or in another process, goes when it has lain idle.</summary>
    public void Forget(string id)
    {
        lock (_entries)
        {
            _entries.Find(entry => entry.Id == id)?.Until = 0;
        }

        DropIdle();
    }

    // The copies go with the rest of the process's scratch files.
    public void Dispose() => _sweeper.Dispose();

    private Entry Take(string id)
    {
        lock (_entries)
        {
            Entry entry = _entries.Find(entry => entry.Id == id) ?? new(id);
            _entries.Remove(entry);
            _entries.Add(entry);
            entry.Users++;
            return entry;
        }
    }

    private async Task<string> CopyAsync(FileRecord upload, Entry entry, CancellationToken cancellation)
    {
        entry.Copy?.Dispose();
        (entry.Copy, entry.CopiedBytes) = (_scratch.NewFolder(), upload.Size);
        await _blobs.CopyToAsync(upload.File.Key, entry.Copy["clip"], cancellation);
        return entry.Copy["clip"];
    }

    private void DropIdle()
    {
        List<Entry> dropped = [];
        lock (_entries)
        {
            (int kept, long copied) = (0, 0);
            foreach (Entry entry in _entries.FindAll(entry => entry.Users == 0).AsEnumerable().Reverse())
            {
                copied += entry.CopiedBytes;
                if (entry.Clip is null || entry.Until < Environment.TickCount64 || ++kept > MostIdle || copied / 2 > _limits.MaxUploadBytes)
                {
                    dropped.Add(entry);
                    _entries.Remove(entry);
                }
            }
        }

        dropped.ForEach(entry => entry.Dispose());
    }

    private sealed class Entry(string id) : IDisposable
    {
        public string Id => id;

        public SemaphoreSlim Opening { get; } = new(1);

        public int Users { get; set; }

        public long Until { get; set; }

        public TemporaryFolder? Copy { get; set; }

        public long CopiedBytes { get; set; }

        public string? Path { get; set; }

        public ClipBrowser? Clip { get; set; }

        public void Dispose()
        {
            Opening.Dispose();
            Copy?.Dispose();
        }
    }
}
