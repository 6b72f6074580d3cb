using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods.Requests;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Files;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Api.Files;

/// <summary>Uploads. Their content is checked by each job that names them, since only a field says what it must be.</summary>
internal sealed class FileLibrary(Database database, BlobFolders folders, FormStore forms, ApiSettings settings, StorageSettings storage)
{
    /// <summary>The file may be moved away.</summary>
    public async Task<FileRecord> CreateAsync(string owner, FormFile file, CancellationToken cancellation)
    {
        string id = Ids.New();
        FileRecord? added = null;
        await forms.AddAsync(
            new([], [file]), folders.OfFile(id), isServed: true,
            stored => database.WriteAsync(owner, async tables =>
            {
                StoredFile blob = stored.Files[0].File;
                long used = await Live(tables).Where(row => row.Owner == owner).SumAsync(row => row.Size);
                added = used + blob.Size > settings.MaxStoredFileBytes
                    ? null
                    : tables.Add(new FileRecord { Id = id, Owner = owner, File = blob, Size = blob.Size }).Entity;
                return added is not null;
            }),
            async () => await FindAsync(owner, id) is not null, cancellation);
        return added ?? throw new ProblemException(
            413, "files_full", $"A key's uploads may take {settings.MaxStoredFileBytes} bytes together. Delete some first.");
    }

    public async Task<FileRecord?> FindAsync(string owner, string id) => Ids.IsValid(id)
        ? await database.ReadAsync(tables => Live(tables).FirstOrDefaultAsync(file => file.Id == id && file.Owner == owner))
        : null;

    public Task<Page<FileRecord>> ListAsync(string owner, string? cursor, int limit) =>
        database.ReadAsync(tables => Live(tables).PageAsync(owner, cursor, limit));

    public async Task DeleteAsync(FileRecord file)
    {
        await database.WriteAsync(tables => tables.Files.Where(row => row.Id == file.Id).ExecuteDeleteAsync());
        await folders.TryEmptyAsync(folders.OfFile(file.Id));
    }

    public UploadedFile Describe(FileRecord upload, string baseUrl) => new(
        upload.Id, upload.File.Name, upload.File.ContentType, $"{baseUrl}/v1/files/{upload.Id}/content", upload.Size, upload.File.Sha256,
        upload.CreatedAt, upload.CreatedAt + storage.Retention);

    private IQueryable<FileRecord> Live(Tables tables)
    {
        DateTime cutoff = Clock.Now - storage.Retention;
        return tables.Files.Where(file => file.CreatedAt >= cutoff);
    }
}
