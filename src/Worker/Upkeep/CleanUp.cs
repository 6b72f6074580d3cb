using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Files;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Deletes jobs and uploads past their retention, and the files that a killed process left behind.</summary>
internal sealed partial class CleanUp(
    Database database, JobStore jobs, IBlobStore blobs, BlobFolders folders, PendingBlobs pending, BlobSurvey survey, BlobDeleter deleter,
    Scratch scratch, StorageSettings storage, WorkerSettings settings, ILogger<CleanUp> logger)
    : Chore(logger)
{
    private const int Batch = 500;

    private readonly ILogger _logger = logger;
    private int _unknownBlobs;

    protected override Task RestAsync(CancellationToken cancellation) =>
        Task.Delay(TimeSpan.FromSeconds(settings.CleanUpSeconds), cancellation);

    protected override async Task RoundAsync(CancellationToken cancellation)
    {
        scratch.RemoveAbandoned();
        DateTime abandoned = Clock.Now.AddSeconds(-settings.OrphanSeconds);
        await pending.SettleAsync(abandoned, cancellation);
        await deleter.RemoveAsync(
            await blobs.ListAsync(folders.Probes, cancellation).Where(blob => blob.WrittenAt < abandoned).Select(blob => blob.Key)
                .ToListAsync(cancellation),
            "a readiness check left it");

        Findings findings = await survey.TakeAsync(cancellation);
        if (findings.Unknown.Count > _unknownBlobs)
        {
            LogAhead(_logger, findings.Unknown.Count, findings.Unknown.Max(blob => blob.WrittenAt));
        }

        _unknownBlobs = findings.Unknown.Count;
        await FinishDeletionsAsync(findings, cancellation);
        await ExpireAsync(cancellation);
    }

    private async Task FinishDeletionsAsync(Findings findings, CancellationToken cancellation)
    {
        List<DeletionRecord> deletions = await database.ReadAsync(tables => tables.Deletions.ToListAsync(cancellation));
        foreach (DeletionRecord deletion in deletions)
        {
            cancellation.ThrowIfCancellationRequested();
            await deleter.FinishAsync(deletion);
        }

        foreach (string folder in findings.Untidy.Except(deletions.Select(deletion => deletion.Folder)))
        {
            cancellation.ThrowIfCancellationRequested();
            await deleter.TidyAsync(folder, []);
        }
    }

    private async Task ExpireAsync(CancellationToken cancellation)
    {
        DateTime cutoff = Clock.Now - storage.Retention;
        await DeleteAllAsync(
            tables => JobStore.Expired(tables, cutoff).OrderBy(job => job.FinishedAt), job => jobs.ExpireAsync(job, cutoff), cancellation);
        await DeleteAllAsync(
            tables => tables.Files.Where(file => file.CreatedAt < cutoff).OrderBy(file => file.CreatedAt),
            (FileRecord file) => deleter.DeleteAsync(file, file.Deletion()), cancellation);

        // Webhooks that were still due when their jobs were deleted.
        await database.WriteAsync(tables => tables.Webhooks
            .Where(webhook => webhook.DueAt == null && !tables.Jobs.Any(job => job.Id == webhook.JobId)).ExecuteDeleteAsync());
    }

    private async Task DeleteAllAsync<T>(Func<Tables, IQueryable<T>> rows, Func<T, Task> delete, CancellationToken cancellation)
    {
        List<T> batch;
        do
        {
            batch = await database.ReadAsync(tables => rows(tables).Take(Batch).ToListAsync(cancellation));
            foreach (T row in batch)
            {
                cancellation.ThrowIfCancellationRequested();
                await delete(row);
            }
        }
        while (batch.Count == Batch);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The store is ahead of the database, which may be a copy or a backup: {Count} blobs are unknown to it, the last from "
        + "{LastWrite:u}. They are kept, and so are the files of all that was made before then. If no other database needs them, run: "
        + "likewise blobs delete-unknown")]
    private static partial void LogAhead(ILogger logger, int count, DateTime lastWrite);
}
