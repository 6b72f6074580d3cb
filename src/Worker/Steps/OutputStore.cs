using Likewise.Methods.Running;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Steps;

/// <summary>Stores a step's files. It waits for a store that is away, since painting them again would cost more.</summary>
internal sealed partial class OutputStore(IBlobStore blobs, BlobFolders folders, PendingBlobs pending, ILogger<OutputStore> logger)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5), LongestPause = TimeSpan.FromSeconds(15);

    public async Task<IReadOnlyList<StoredFile>> StoreAsync(
        string jobId, int index, string lease, IReadOnlyList<OutputFile> files, CancellationToken cancellation)
    {
        string prefix = folders.OutputPrefix(jobId, index, lease);
        await PersistAsync(jobId, () => pending.AnnounceAsync(prefix, cancellation), cancellation);
        var stored = new List<StoredFile>();
        foreach (OutputFile file in files)
        {
            string key = $"{prefix}-{stored.Count}", hash = await BlobFolders.HashAsync(file.Path, cancellation);
            stored.Add(new(file.Name, file.ContentType, key, new FileInfo(file.Path).Length, hash) { IsKept = file.IsKept });
            await PersistAsync(jobId, () => blobs.PutAsync(key, file.Path, cancellation), cancellation);
        }

        return stored;
    }

    /// <summary>Once an attempt is over, keeps its files if the job has recorded them, and otherwise deletes them.</summary>
    /// <param name="jobId">Its job.</param>
    /// <param name="index">Its step.</param>
    /// <param name="lease">Its lease.</param>
    /// <param name="recorded">The job as the attempt left it, or null if it had lost its lease.</param>
    public Task SettleAsync(string jobId, int index, string lease, JobRecord? recorded)
    {
        string prefix = folders.OutputPrefix(jobId, index, lease);
        return recorded?.Step(index).State == StepState.Done ? pending.ConfirmAsync(prefix) : pending.AbandonAsync(prefix);
    }

    private async Task PersistAsync(string jobId, Func<Task> put, CancellationToken cancellation)
    {
        TimeSpan pause = FirstPause;
        while (true)
        {
            try
            {
                await put();
                return;
            }
            catch (OutageException outage) when (!Faults.IsDiskFull(outage))
            {
                LogWaiting(jobId, outage.Message);
            }

            await Task.Delay(pause, cancellation);
            pause = pause * 2 < LongestPause ? pause * 2 : LongestPause;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Job {JobId} waits to store its files: {Reason}")]
    private partial void LogWaiting(string jobId, string reason);
}
