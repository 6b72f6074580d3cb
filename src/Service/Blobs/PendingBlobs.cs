using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Blobs;

/// <summary>
/// Blobs are stored before a row names them, so a crash can leave some behind. An empty note in the store covers that time, and only
/// what has such a note is ever deleted for lack of a row. In the database, a backup would keep the note after its row had come.
/// </summary>
internal sealed partial class PendingBlobs(
    IBlobStore blobs, BlobFolders folders, BlobUses uses, Database database, Scratch scratch, ILogger<PendingBlobs> logger)
{
    /// <summary>Notes that blobs whose keys begin with <paramref name="prefix"/> are about to be stored.</summary>
    public async Task AnnounceAsync(string prefix, CancellationToken cancellation)
    {
        using TemporaryFolder folder = scratch.NewFolder();
        await File.Create(folder["note"]).DisposeAsync();
        await blobs.PutAsync(NoteOf(prefix), folder["note"], cancellation);
    }

    /// <summary>A row names them now.</summary>
    public Task ConfirmAsync(string prefix) => TryAsync(prefix, () => blobs.DeleteAsync(NoteOf(prefix), CancellationToken.None));

    /// <summary>Deletes them, unless a row names them after all. The note stays, since a write that was cut short may still land.</summary>
    public Task AbandonAsync(string prefix) => TryAsync(prefix, () => DeleteUnnamedAsync(prefix, CancellationToken.None));

    /// <summary>The prefixes that have a note, and when each was announced.</summary>
    public IAsyncEnumerable<(string Prefix, DateTime AnnouncedAt)> ListAsync(CancellationToken cancellation) =>
        blobs.ListAsync(folders.Pending, cancellation)
            .Select(note => (Prefix: folders.Root + note.Key[folders.Pending.Length..].Replace('.', '/'), note.WrittenAt))
            .Where(note => BlobFolders.IsOfRow(note.Prefix));

    /// <summary>Removes the notes whose rows have come, and the blobs that have waited for one since before the cutoff.</summary>
    public async Task SettleAsync(DateTime cutoff, CancellationToken cancellation)
    {
        foreach ((string prefix, DateTime announcedAt) in await ListAsync(cancellation).ToListAsync(cancellation))
        {
            if (announcedAt < cutoff && !await IsLeasedAsync(prefix))
            {
                await DeleteUnnamedAsync(prefix, cancellation);
                await blobs.DeleteAsync(NoteOf(prefix), cancellation);
            }
            else if ((await uses.FindAsync([prefix])).Keys.Any(key => key.StartsWith(prefix, StringComparison.Ordinal)))
            {
                await blobs.DeleteAsync(NoteOf(prefix), cancellation);
            }
        }
    }

    private string NoteOf(string prefix) => folders.Pending + prefix[folders.Root.Length..].Replace('/', '.');

    // A step may go on storing its outputs for as long as it holds its lease.
    private async Task<bool> IsLeasedAsync(string prefix)
    {
        string id = BlobFolders.IdOf(prefix);
        var leased = await database.ReadAsync(tables => tables.Steps.Where(step => step.JobId == id && step.Lease != null)
            .Select(step => new { step.Index, step.Lease }).ToListAsync());
        return leased.Exists(step => folders.OutputPrefix(id, step.Index, step.Lease!) == prefix);
    }

    private async Task DeleteUnnamedAsync(string prefix, CancellationToken cancellation)
    {
        List<string> stored = await blobs.ListAsync(BlobFolders.FolderOf(prefix), cancellation).Select(blob => blob.Key)
            .Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).ToListAsync(cancellation);
        foreach (string key in stored.Except((await uses.FindAsync(stored)).Keys))
        {
            await blobs.DeleteAsync(key, cancellation);
            BlobDeleter.LogDeleted(logger, key, "the request or step that stored it did not finish");
        }
    }

    private async Task TryAsync(string prefix, Func<Task> change)
    {
        try
        {
            await change();
        }
        catch (Exception error)
        {
            LogLeft(prefix, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The blobs at {Prefix} are left to the next clean-up: {Reason}")]
    private partial void LogLeft(string prefix, string reason);
}
