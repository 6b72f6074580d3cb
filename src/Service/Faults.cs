using Amazon.Runtime;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Likewise.Service;

/// <summary>Tells the faults of the surroundings from bugs.</summary>
internal static class Faults
{
    private const int SqliteBusy = 5;
    private const int SqliteIOError = 10;
    private const int SqliteFull = 13;

    public static bool IsDiskFull(Exception error) => Causes(error).Any(cause => cause switch
    {
        SqliteException sqlite => sqlite.SqliteErrorCode == SqliteFull,
        PostgresException postgres => postgres.SqlState == PostgresErrorCodes.DiskFull,
        AmazonServiceException s3 => s3.StatusCode == System.Net.HttpStatusCode.InsufficientStorage,

        // ENOSPC, EDQUOT and Windows' ERROR_DISK_FULL. A tool such as ffmpeg leaves only its words.
        IOException { HResult: 28 or 122 or unchecked((int)0x80070070) } => true,
        IOException => cause.Message.Contains("No space left on device", StringComparison.Ordinal),
        _ => false,
    });

    /// <summary>Whether the database or the blob store is away, so that the same call may work later.</summary>
    public static bool IsOutage(Exception error) => Causes(error).Any(cause => cause switch
    {
        SqliteException sqlite => sqlite.SqliteErrorCode is SqliteBusy or SqliteIOError,
        PostgresException postgres => postgres.IsTransient,
        NpgsqlException or OutageException => true,
        _ => false,
    });

    private static IEnumerable<Exception> Causes(Exception error)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            yield return cause;
        }
    }
}

internal sealed class OutageException(string message, Exception? inner = null) : IOException(message, inner);
