using System.Globalization;
using Hangfire.PostgreSql;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Likewise.Service.Data;

/// <summary>Creates and upgrades the schema. Any number of hosts may do so at once, and none takes a lock when it is up to date.</summary>
internal static class Schema
{
    public const long PostgresLock = 0x4C696B65_77697365;

    public const string SqliteLock = "schema.lock";

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    public static async Task<Installation> PrepareAsync(Tables tables, StorageSettings settings, CancellationToken cancellation)
    {
        while (true)
        {
            if (await FindCurrentAsync(tables, settings) is { } current)
            {
                return current;
            }

            await using IAsyncDisposable? held = settings.IsEmbedded ? TryLockSqlite(settings) : await TryLockPostgresAsync(settings);
            if (held is not null)
            {
                return await UpgradeAsync(tables, settings);
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    private static async Task<Installation?> FindCurrentAsync(Tables tables, StorageSettings settings)
    {
        bool exists = settings.IsEmbedded ? File.Exists(settings.PathOf(Database.SqliteFile)) : await IsQueueCurrentAsync(tables);
        if (!exists || (await tables.Database.GetPendingMigrationsAsync()).Any())
        {
            return null;
        }

        return await tables.Installations.SingleOrDefaultAsync();
    }

    // Hangfire keeps one script for each version of its schema, and tells the newest in no other way.
    private static async Task<bool> IsQueueCurrentAsync(Tables tables)
    {
        const string Script = "Hangfire.PostgreSql.Scripts.Install.v";
        int newest = typeof(PostgreSqlObjectsInstaller).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Script, StringComparison.Ordinal))
            .Max(name => int.Parse(Path.GetFileNameWithoutExtension(name)[Script.Length..], CultureInfo.InvariantCulture));
        return await tables.Database.SqlQuery<bool>($"""SELECT to_regclass('hangfire.schema') IS NOT NULL AS "Value" """).SingleAsync()
            && await tables.Database.SqlQuery<int>($"""SELECT version AS "Value" FROM hangfire.schema""").AnyAsync(had => had >= newest);
    }

    private static async Task<Installation> UpgradeAsync(Tables tables, StorageSettings settings)
    {
        if (settings.IsEmbedded)
        {
            // EF Core's own lock is a row, which a killed process would leave there for ever.
            await tables.Database.ExecuteSqlRawAsync("PRAGMA journal_mode=WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        }
        else
        {
            await using NpgsqlConnection connection = await OpenAloneAsync(settings);
            PostgreSqlObjectsInstaller.Install(connection);
        }

        await tables.Database.MigrateAsync();
        Installation installation = await tables.Installations.SingleOrDefaultAsync() ?? tables.Add(new Installation()).Entity;
        await tables.SaveChangesAsync();
        return installation;
    }

    // The lock belongs to a transaction, since a pooler would hand a session's lock on to other clients.
    private static async Task<NpgsqlConnection?> TryLockPostgresAsync(StorageSettings settings)
    {
        NpgsqlConnection connection = await OpenAloneAsync(settings);
        bool isHeld = false;
        try
        {
            await connection.BeginTransactionAsync();
            await using var locking = new NpgsqlCommand($"SELECT pg_try_advisory_xact_lock({PostgresLock})", connection);
            isHeld = await locking.ExecuteScalarAsync() is true;
            return isHeld ? connection : null;
        }
        finally
        {
            if (!isHeld)
            {
                await connection.DisposeAsync();
            }
        }
    }

    private static async Task<NpgsqlConnection> OpenAloneAsync(StorageSettings settings)
    {
        var connection = new NpgsqlConnection($"{PostgresConnections.For(settings, "likewise-schema")};Pooling=false;Max Auto Prepare=0");
        await connection.OpenAsync();
        return connection;
    }

    private static FileStream? TryLockSqlite(StorageSettings settings)
    {
        FileStream held;
        try
        {
            held = PrivateFile.Open(settings.PathOf(SqliteLock), FileMode.OpenOrCreate);
        }
        catch (IOException error) when (IsSharingViolation(error))
        {
            return null;
        }

        if (!File.Exists(settings.PathOf(Database.SqliteFile)))
        {
            // The database holds signing secrets. SQLite gives its other files the same mode.
            PrivateFile.Open(settings.PathOf(Database.SqliteFile), FileMode.OpenOrCreate).Dispose();
        }

        return held;
    }

    // EWOULDBLOCK on Linux and on macOS, and Windows' own code.
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
