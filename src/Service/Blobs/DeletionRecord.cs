namespace Likewise.Service.Blobs;

/// <summary>The blobs of a deleted job, style or upload. It takes the row's place until they are gone.</summary>
internal sealed record DeletionRecord(string Folder, IReadOnlyList<string> Keys, DateTime RowCreatedAt);
