using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Files;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Api.Files;

/// <summary>Uploads. Their content is checked by each job that names them, since only a field says what it must be.</summary>
internal sealed class FileLibrary(
    Database database, BlobFolders folders, BlobDeleter deleter, FormStore forms, Quota quota, DecodingBudget budget,
    Limits limits, ApiSettings settings, StorageSettings storage)
{
    /// <summary>The file may be moved away.</summary>
    public async Task<FileRecord> CreateAsync(string owner, FormFile file, CancellationToken cancellation)
    {
        FileFacts facts = await budget.ReadHeadersAsync(owner, () => FactsOf(file), cancellation);
        string id = Ids.New();
        FileRecord? added = null;
        await forms.AddAsync(
            new([], [file]), folders.OfFile(id), isHashed: true,
            stored => database.WriteAsync(owner, async tables =>
            {
                StoredFile blob = stored.Files[0].File with { Facts = facts };
                await quota.TakeAsync(tables, owner, blob.Size, settings.MaxStoredFileBytes);
                tables.Add(added = new FileRecord { Id = id, Owner = owner, File = blob, Size = blob.Size });
                return true;
            }),
            cancellation);
        return added!;
    }

    public async Task<FileRecord?> FindAsync(string owner, string id) => Ids.IsValid(id)
        ? await database.ReadAsync(tables => Live(tables).FirstOrDefaultAsync(file => file.Id == id && file.Owner == owner))
        : null;

    public Task<Page<FileRecord>> ListAsync(string owner, string? cursor, int limit) =>
        database.ReadAsync(tables => Live(tables).PageAsync(owner, cursor, limit));

    public Task DeleteAsync(FileRecord file) => deleter.DeleteAsync(file, file.Deletion());

    public UploadedFile Describe(FileRecord upload, string baseUrl) => new(
        upload.Id, upload.File.Name, upload.File.ContentType, $"{baseUrl}/v1/files/{upload.Id}/content", upload.Size, upload.File.Sha256,
        upload.CreatedAt, upload.CreatedAt + storage.Retention, upload.File.Facts?.Kind, upload.File.Facts?.Width,
        upload.File.Facts?.Height);

    private FileFacts FactsOf(FormFile file)
    {
        try
        {
            FileKind kind = FileContents.KindOf(file.Path);
            Size? size = kind == FileKind.Still ? ImageDecoder.Inspect(file.Path, limits).Size : null;
            return new(kind, size?.Width, size?.Height);
        }
        catch (MediaException)
        {
            // The job that names it will say what is wrong, at its field.
            return new(FileKind.Other);
        }
    }

    private IQueryable<FileRecord> Live(Tables tables)
    {
        DateTime cutoff = Clock.Now - storage.Retention;
        return tables.Files.Where(file => file.CreatedAt >= cutoff);
    }
}
