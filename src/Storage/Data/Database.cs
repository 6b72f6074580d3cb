using System.Collections.Concurrent;
using Hangfire.PostgreSql;
using Likewise.Contracts;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Likewise.Storage.Data;

/// <summary>SQLite or PostgreSQL, behind one way to read and one way to write.</summary>
internal sealed class Database : IDisposable
{
    private const long SchemaLock = 0x4C696B65_77697365;

    private readonly StorageSettings _settings;
    private readonly string _connection;
    private readonly Func<Tables> _open;

    // SQLite has one writer, and its driver sleeps for 150 ms whenever it meets another.
    private readonly SemaphoreSlim? _writer;

    // Opening a SQLite connection registers all of EF Core's functions again, which costs more than a query, so readers stay open.
    private readonly ConcurrentStack<Tables> _readers = new();
    private Installation? _installation;

    public Database(StorageSettings settings)
    {
        _settings = settings;
        if (settings.IsEmbedded)
        {
            _connection = new SqliteConnectionStringBuilder { DataSource = settings.PathOf(SqliteFile) }.ToString();
            _open = new PooledDbContextFactory<SqliteTables>(SqliteTables.Options(_connection)).CreateDbContext;
            _writer = new(1);
        }
        else
        {
            _connection = PostgresConnection(settings, "likewise", "No Reset On Close=true;Max Auto Prepare=32;");
            _open = new PooledDbContextFactory<PostgresTables>(PostgresTables.Options(_connection)).CreateDbContext;
        }
    }

    public static string SqliteFile => "likewise.db";

    public Installation Installation => _installation ?? throw new InvalidOperationException("The database has not been prepared.");

    /// <summary>The configured connection string with our defaults. Each <paramref name="application"/> has its own pool.</summary>
    public static string PostgresConnection(StorageSettings settings, string application, string moreDefaults = "")
    {
        try
        {
            // Npgsql's own pool of 100 would let one process take all of a default server's connections.
            string defaults = $"Application Name={application};Maximum Pool Size=16;Timeout=5;GSS Encryption Mode=Disable;";
            return new NpgsqlConnectionStringBuilder(defaults + moreDefaults + settings.Postgres) is { Host.Length: > 0 } parsed
                ? parsed.ToString()
                : throw new FormatException("It has no host.");
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new BadInputException("Storage__Postgres", "is not of the form Host=…;Database=…;Username=…;Password=…", error);
        }
    }

    public async Task<T> ReadAsync<T>(Func<Tables, Task<T>> read)
    {
        Tables tables = _readers.TryPop(out Tables? idle) ? idle : _open();
        bool keeps = false;
        try
        {
            if (idle is null)
            {
                tables.ChangeTracker.QueryTrackingBehavior = QueryTrackingBehavior.NoTracking;
                await tables.Database.OpenConnectionAsync();
            }

            T result = await read(tables);
            keeps = _settings.IsEmbedded;
            return result;
        }
        finally
        {
            if (keeps)
            {
                _readers.Push(tables);
            }
            else
            {
                await tables.DisposeAsync();
            }
        }
    }

    /// <summary>Runs a change in one transaction, and saves what it did to tracked rows. It cannot be canceled halfway.</summary>
    public async Task<T> WriteAsync<T>(Func<Tables, Task<T>> change)
    {
        await (_writer?.WaitAsync() ?? Task.CompletedTask);
        try
        {
            await using Tables tables = _open();
            await using var transaction = await tables.Database.BeginTransactionAsync();
            T result = await change(tables);
            await tables.SaveChangesAsync();
            await transaction.CommitAsync();
            return result;
        }
        finally
        {
            _writer?.Release();
        }
    }

    /// <summary>Creates or upgrades the schema. Any number of hosts may do so at once.</summary>
    public async Task PrepareAsync()
    {
        Directory.CreateDirectory(_settings.Data);
        await using NpgsqlConnection? guard = _settings.IsEmbedded ? null : new($"{_connection};Pooling=false;Command Timeout=0");
        await using FileStream? sqliteGuard = _settings.IsEmbedded ? await LockSqliteAsync() : null;
        await using Tables tables = _open();
        if (guard is not null)
        {
            await guard.OpenAsync();
            await using var locking = new NpgsqlCommand($"SELECT pg_advisory_lock({SchemaLock})", guard);
            await locking.ExecuteNonQueryAsync();
            PostgreSqlObjectsInstaller.Install(guard);
        }

        if ((await tables.Database.GetPendingMigrationsAsync()).Any())
        {
            if (_settings.IsEmbedded)
            {
                // EF Core's own lock is a row, which a killed process would leave there for ever.
                await tables.Database.ExecuteSqlRawAsync("PRAGMA journal_mode=WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
            }

            await tables.Database.MigrateAsync();
        }

        _installation =
            await WriteAsync(async rows => await rows.Installations.SingleOrDefaultAsync() ?? rows.Add(new Installation()).Entity);
    }

    public void Dispose()
    {
        while (_readers.TryPop(out Tables? reader))
        {
            reader.Dispose();
        }

        if (_settings.IsEmbedded)
        {
            using var connection = new SqliteConnection(_connection);
            SqliteConnection.ClearPool(connection);
        }
    }

    private async Task<FileStream> LockSqliteAsync()
    {
        // The database holds signing secrets. SQLite gives its other files the same mode.
        var ownerOnly = new FileStreamOptions { Mode = FileMode.OpenOrCreate, Access = FileAccess.Write, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
        {
            ownerOnly.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        for (int tries = 0; ; tries++)
        {
            try
            {
                var held = new FileStream(_settings.PathOf("schema.lock"), ownerOnly);
                if (!File.Exists(_settings.PathOf(SqliteFile)))
                {
                    await new FileStream(_settings.PathOf(SqliteFile), ownerOnly).DisposeAsync();
                }

                return held;
            }
            catch (IOException error) when (tries < 600 && !Faults.IsDiskFull(error) && File.Exists(_settings.PathOf("schema.lock")))
            {
                await Task.Delay(100);
            }
        }
    }
}
