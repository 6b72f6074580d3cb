using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Worker.Upkeep;

/// <summary>Deletes jobs and uploads past their retention, and the files that a killed process left behind.</summary>
internal sealed class CleanUp(
    Database database, JobStore jobs, IBlobStore blobs, BlobFolders folders, Scratch scratch, StorageSettings storage,
    WorkerSettings settings, ILogger<CleanUp> logger)
    : Chore(logger)
{
    private const int Batch = 500;

    protected override Task RestAsync(CancellationToken cancellation) =>
        Task.Delay(TimeSpan.FromSeconds(settings.CleanUpSeconds), cancellation);

    protected override async Task RoundAsync(CancellationToken cancellation)
    {
        scratch.RemoveAbandoned();
        await ExpireAsync(cancellation);
        await DeleteOrphansAsync(folders.Jobs, JobsNeedAsync, cancellation);
        await DeleteOrphansAsync(folders.Styles, ids => RowsNeedAsync(tables => tables.Styles, ids), cancellation);
        await DeleteOrphansAsync(folders.Files, ids => RowsNeedAsync(tables => tables.Files, ids), cancellation);
        await DeleteOrphansAsync(folders.Probes, _ => Task.FromResult<Func<string, string, bool>>((_, _) => false), cancellation);
    }

    private async Task ExpireAsync(CancellationToken cancellation)
    {
        DateTime cutoff = Clock.Now - storage.Retention;
        List<string> expired;
        do
        {
            expired = await database.ReadAsync(tables => tables.Jobs.Where(job => job.FinishedAt < cutoff)
                .OrderBy(job => job.FinishedAt).Select(job => job.Id).Take(Batch).ToListAsync());
            foreach (string id in expired)
            {
                cancellation.ThrowIfCancellationRequested();
                await jobs.DeleteAsync(id);
            }
        }
        while (expired.Count == Batch);

        // Their blobs are then orphans.
        await database.WriteAsync(tables => tables.Files.Where(file => file.CreatedAt < cutoff).ExecuteDeleteAsync());

        // Webhooks that were still due when their jobs were deleted.
        await database.WriteAsync(tables =>
            tables.Webhooks.Where(webhook =>
                webhook.DueAt == null && !tables.Jobs.Any(job => job.Id == webhook.JobId)).ExecuteDeleteAsync());
    }

    /// <param name="folder">Holds one folder for each row.</param>
    /// <param name="need">Looks up rows by id, and returns whether a row's id and a blob's key are still needed.</param>
    /// <param name="cancellation">Stops the round.</param>
    private async Task DeleteOrphansAsync(
        string folder, Func<string[], Task<Func<string, string, bool>>> need, CancellationToken cancellation)
    {
        // Files are stored before their row is, so a young one may still get it.
        DateTime cutoff = Clock.Now.AddSeconds(-settings.OrphanSeconds);
        await foreach (BlobEntry[] old in blobs.ListAsync(folder, cancellation).Where(blob => blob.WrittenAt < cutoff).Chunk(Batch))
        {
            cancellation.ThrowIfCancellationRequested();
            Func<string, string, bool> isNeeded = await need([.. old.Select(IdOf).Distinct()]);
            foreach (BlobEntry orphan in old.Where(blob => !isNeeded(IdOf(blob), blob.Key)))
            {
                await blobs.DeleteAsync(orphan.Key, cancellation);
            }
        }

        string IdOf(BlobEntry blob) => blob.Key[folder.Length..].Split('/')[0];
    }

    private async Task<Func<string, string, bool>> JobsNeedAsync(string[] ids)
    {
        var found = await database.ReadAsync(tables => tables.Jobs.Where(job => ids.Contains(job.Id)).ToDictionaryAsync(job => job.Id));
        return (id, key) => found.TryGetValue(id, out JobRecord? job) && (!job.HasEnded || job.Outputs.Any(output => output.Key == key));
    }

    private async Task<Func<string, string, bool>> RowsNeedAsync<T>(Func<Tables, IQueryable<T>> rows, string[] ids)
        where T : class, IOwned
    {
        var found = await database.ReadAsync(tables => rows(tables).Select(row => row.Id).Where(id => ids.Contains(id)).ToHashSetAsync());
        return (id, _) => found.Contains(id);
    }
}
