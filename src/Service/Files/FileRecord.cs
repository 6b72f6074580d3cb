using Likewise.Service.Blobs;
using Likewise.Service.Data;

namespace Likewise.Service.Files;

/// <summary>An upload that any number of jobs may name. It is kept as long as a job is.</summary>
internal sealed class FileRecord : IOwned
{
    public required string Id { get; init; }

    public required string Owner { get; init; }

    public required StoredFile File { get; init; }

    /// <summary>The file's size again, where the database can add it up.</summary>
    public required long Size { get; init; }

    public DateTime CreatedAt { get; init; } = Clock.Now;

    public DeletionRecord Deletion() => new(BlobFolders.FolderOf(File.Key), [File.Key], CreatedAt);
}
