using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Blobs;

/// <summary>Deletes the blobs that the database records as no longer needed. A missing row is no such record.</summary>
internal sealed partial class BlobDeleter(
    IBlobStore blobs, BlobUses uses, BlobSurvey survey, Database database, ILogger<BlobDeleter> logger)
{
    /// <summary>Deletes a row, records its blobs in the same transaction, and then deletes those.</summary>
    /// <param name="deleteRow">Returns null if the row was not there.</param>
    public async Task DeleteAsync(Func<Tables, Task<DeletionRecord?>> deleteRow)
    {
        DeletionRecord? deletion =
            await database.WriteAsync(async tables => await deleteRow(tables) is { } record ? tables.Add(record).Entity : null);
        if (deletion is not null)
        {
            await FinishAsync(deletion);
        }
    }

    /// <summary>Deletes a row that names all of its blobs itself, as a style and an upload do.</summary>
    public Task DeleteAsync<T>(T row, DeletionRecord deletion)
        where T : class, IOwned =>
        DeleteAsync(async tables => await tables.Set<T>().Where(other => other.Id == row.Id).ExecuteDeleteAsync() > 0 ? deletion : null);

    /// <summary>Carries out a recorded deletion. If it cannot yet, the record stays for the clean-up.</summary>
    public Task FinishAsync(DeletionRecord deletion) => TryAsync(deletion.Folder, async () =>
    {
        if (!await survey.MayBeSharedAsync(deletion.RowCreatedAt))
        {
            await RemoveAsync((await ListAsync(deletion.Folder)).Intersect(deletion.Keys), "its row was deleted or has expired");
            await database.WriteAsync(tables => tables.Deletions.Where(row => row.Folder == deletion.Folder).ExecuteDeleteAsync());
        }
    });

    /// <summary>Deletes what an ended job no longer needs.</summary>
    /// <param name="folder">The job's.</param>
    /// <param name="outputs">Blobs that are known to stay. Where there are no others, the database is not asked.</param>
    public Task TidyAsync(string folder, IEnumerable<StoredFile> outputs) => TryAsync(folder, async () =>
    {
        string[] others = [.. (await ListAsync(folder)).Except(outputs.Select(file => file.Key))];
        if (others.Length == 0)
        {
            return;
        }

        Dictionary<string, BlobUse> known = await uses.FindAsync(others);
        string[] spent = [.. others.Where(key => known.GetValueOrDefault(key) is { IsNeeded: false })];
        if (spent.Length > 0 && !await survey.MayBeSharedAsync(known[spent[0]].RowCreatedAt))
        {
            await RemoveAsync(spent, "its job has ended");
        }
    });

    /// <summary>Deletes blobs whatever the database says, and logs each.</summary>
    public Task RemoveAsync(IEnumerable<string> keys, string reason) => Parallel.ForEachAsync(keys, async (key, cancellation) =>
    {
        await blobs.DeleteAsync(key, cancellation);
        LogDeleted(logger, key, reason);
    });

    [LoggerMessage(LogLevel.Information, "Deleted the blob {Key}, because {Reason}")]
    internal static partial void LogDeleted(ILogger logger, string key, string reason);

    private ValueTask<List<string>> ListAsync(string folder) =>
        blobs.ListAsync(folder, CancellationToken.None).Select(blob => blob.Key).ToListAsync();

    private async Task TryAsync(string folder, Func<Task> delete)
    {
        try
        {
            await delete();
        }
        catch (Exception error)
        {
            LogLeft(folder, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The blobs in {Folder} are left to the next clean-up: {Reason}")]
    private partial void LogLeft(string folder, string reason);
}
