using System.Security.Cryptography;
using Likewise.Service.Data;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Blobs;

/// <summary>The layout of keys: <c>v1/INSTALLATION/{jobs,styles,files}/ID/…</c>. No user's text is in one.</summary>
internal sealed partial class BlobFolders(IBlobStore blobs, Database database, ILogger<BlobFolders> logger)
{
    public string Jobs => $"{Root}jobs/";

    public string Styles => $"{Root}styles/";

    public string Files => $"{Root}files/";

    /// <summary>Where readiness checks write.</summary>
    public string Probes => $"{Root}probes/";

    private string Root => $"v1/{database.Installation.Id}/";

    public static async Task<string> HashAsync(string path, CancellationToken cancellation)
    {
        await using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.SequentialScan);
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation));
    }

    public string OfJob(string id) => $"{Jobs}{id}/";

    public string OfStyle(string id) => $"{Styles}{id}/";

    public string OfFile(string id) => $"{Files}{id}/";

    /// <summary>Deletes a folder's blobs. What it cannot delete is left to the clean-up of orphans.</summary>
    public async Task TryEmptyAsync(string folder, IReadOnlyList<StoredFile>? except = null)
    {
        try
        {
            HashSet<string> kept = [.. (except ?? []).Select(file => file.Key)];
            await Parallel.ForEachAsync(
                await blobs.ListAsync(folder, CancellationToken.None).Where(blob => !kept.Contains(blob.Key)).ToListAsync(),
                async (blob, cancellation) => await blobs.DeleteAsync(blob.Key, cancellation));
        }
        catch (Exception error)
        {
            LogLeft(folder, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Blobs in {Folder} are left to the next clean-up: {Reason}")]
    private partial void LogLeft(string folder, string reason);
}
