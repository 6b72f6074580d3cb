using Likewise.Service.Blobs;

namespace Likewise.Worker.Steps;

/// <summary>Keeps a job's downloaded inputs for a moment after one of its parts, since the next part needs the same video.</summary>
internal sealed class InputCache(Scratch scratch)
{
    private static readonly TimeSpan Keep = TimeSpan.FromSeconds(30);

    private readonly List<(string JobId, TemporaryFolder Folder, long Until)> _idle = [];

    /// <summary>A folder for the caller alone, which may hold the job's inputs already.</summary>
    public TemporaryFolder Take(string jobId) => Remove(entry => entry.JobId == jobId) ?? scratch.NewFolder();

    public void Return(string jobId, TemporaryFolder folder, bool keep)
    {
        if (!keep)
        {
            folder.Dispose();
            return;
        }

        lock (_idle)
        {
            _idle.Add((jobId, folder, Environment.TickCount64 + (long)Keep.TotalMilliseconds));
        }
    }

    public void DropStale()
    {
        while (Remove(entry => entry.Until < Environment.TickCount64) is { } stale)
        {
            stale.Dispose();
        }
    }

    private TemporaryFolder? Remove(Predicate<(string JobId, TemporaryFolder Folder, long Until)> match)
    {
        lock (_idle)
        {
            int index = _idle.FindIndex(match);
            if (index < 0)
            {
                return null;
            }

            TemporaryFolder folder = _idle[index].Folder;
            _idle.RemoveAt(index);
            return folder;
        }
    }
}
