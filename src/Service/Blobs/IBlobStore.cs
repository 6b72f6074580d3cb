namespace Likewise.Service.Blobs;

/// <summary>Files by key. A key is written once, and a row names it only after that, so no reader sees half a file.</summary>
internal interface IBlobStore
{
    /// <summary>Stores a local file durably. The file may be gone afterwards.</summary>
    Task PutAsync(string key, string path, CancellationToken cancellation);

    /// <summary>Makes a local copy.</summary>
    /// <exception cref="FileNotFoundException">There is no such blob.</exception>
    Task CopyToAsync(string key, string path, CancellationToken cancellation);

    /// <summary>The blob's own path, where it is a file on this machine.</summary>
    string? LocalPath(string key);

    /// <summary>A stream that can seek.</summary>
    Stream OpenRead(string key, long size);

    /// <summary>The blobs under a folder, whose name ends in a slash.</summary>
    IAsyncEnumerable<BlobEntry> ListAsync(string folder, CancellationToken cancellation);

    Task DeleteAsync(string key, CancellationToken cancellation);
}

internal sealed record BlobEntry(string Key, DateTime WrittenAt);
