using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Likewise.Service.Data;

namespace Likewise.Service.Blobs;

/// <summary>The layout of keys: <c>v1/INSTALLATION/{jobs,styles,files}/ID/…</c>. No user's text is in one.</summary>
internal sealed partial class BlobFolders(Database database)
{
    public string Root => $"v1/{database.Installation.Id}/";

    public string Jobs => $"{Root}jobs/";

    public string Styles => $"{Root}styles/";

    public string Files => $"{Root}files/";

    /// <summary>Where readiness checks write.</summary>
    public string Probes => $"{Root}probes/";

    /// <summary>The notes of <see cref="PendingBlobs"/>.</summary>
    public string Pending => $"{Root}pending/";

    public static async Task<string> HashAsync(string path, CancellationToken cancellation)
    {
        await using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.SequentialScan);
        return Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellation));
    }

    /// <summary>Whether the service wrote it for a job, a style or an upload, and not, say, a file manager.</summary>
    public static bool IsOfRow(string key) => RowKey().IsMatch(key);

    public static string FolderOf(string key) => key[..(key.LastIndexOf('/') + 1)];

    /// <summary>The id of the job, style or upload that a folder or a key belongs to.</summary>
    public static string IdOf(string key) => key.Split('/')[3];

    /// <summary>What the keys of a form's files begin with.</summary>
    public static string InputPrefix(string folder) => $"{folder}input";

    public string OfJob(string id) => $"{Jobs}{id}/";

    public string OfStyle(string id) => $"{Styles}{id}/";

    public string OfFile(string id) => $"{Files}{id}/";

    /// <summary>The lease keeps a worker that was given up for dead from writing over its successor's files.</summary>
    public string OutputPrefix(string jobId, int step, string lease) => $"{OfJob(jobId)}step{step}-{lease}";

    [GeneratedRegex("^v1/[^/]+/(jobs|styles|files)/[0-9a-f]{32}/[^./][^/]*$")]
    private static partial Regex RowKey();
}
