using Likewise.Contracts;
using Likewise.Service.Data;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Blobs;

/// <summary>Hosts that share a database must share their blobs too. The first marks its store, and the others look for that.</summary>
internal sealed class SharedStoreCheck(Database database, IBlobStore blobs, BlobFolders folders, Scratch scratch, StorageSettings settings)
{
    private string MarkFolder => $"{folders.Root}mark/";

    private string Mark => $"{MarkFolder}shared";

    private string Place =>
        blobs is S3BlobStore s3 ? $"the bucket {s3.Bucket}" : $"{settings.PathOf("blobs")} on {Environment.MachineName}";

    /// <exception cref="BadInputException">This host's store is not the one that holds the service's blobs.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        // Read first: it is written after the mark, so the mark is there by now.
        string? recorded = await database.ReadAsync(tables => tables.Installations.Select(row => row.BlobPlace).SingleAsync());
        if (recorded is null || !await HasAnyAsync(MarkFolder, cancellation))
        {
            await database.WriteAsync(nameof(SharedStoreCheck), tables => ClaimAsync(tables, cancellation));
        }
    }

    private async Task<string> ClaimAsync(Tables tables, CancellationToken cancellation)
    {
        Installation installation = await tables.Installations.SingleAsync(cancellation);
        if (!await HasAnyAsync(MarkFolder, cancellation))
        {
            if (installation.BlobPlace is { } place)
            {
                throw NotShared($"are in {place}");
            }

            // Release 0.1 left no mark.
            if (await NamesBlobsAsync(tables, cancellation) && !await HasAnyAsync(folders.Root, cancellation))
            {
                throw NotShared("are elsewhere");
            }
        }

        using TemporaryFolder folder = scratch.NewFolder();
        await File.Create(folder["mark"]).DisposeAsync();
        await blobs.PutAsync(Mark, folder["mark"], cancellation);
        return installation.BlobPlace ??= Place;
    }

    private static async Task<bool> NamesBlobsAsync(Tables tables, CancellationToken cancellation) =>
        await tables.Styles.AnyAsync(cancellation) || await tables.Files.AnyAsync(cancellation)
        || await tables.Jobs.AnyAsync(job => job.StoredBytes > 0, cancellation);

    private ValueTask<bool> HasAnyAsync(string folder, CancellationToken cancellation) =>
        blobs.ListAsync(folder, cancellation).AnyAsync(cancellation);

    private BadInputException NotShared(string where) => new(
        blobs is S3BlobStore ? "S3__Bucket" : "Storage__Data",
        $"{Place} does not hold this database's files, which {where}. Give every host the same S3__Bucket, or one shared folder. "
        + $"If the files are lost for good, create the empty file {Mark} there");
}
