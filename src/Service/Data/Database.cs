using System.Collections.Concurrent;
using System.Threading.RateLimiting;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Likewise.Service.Data;

/// <summary>SQLite or PostgreSQL, behind one way to read and one way to write.</summary>
internal sealed class Database : IDisposable
{
    // Each holds a page cache of its own, so those that one burst opened must not all stay.
    private const int MostIdleReaders = 8;

    private readonly StorageSettings _settings;
    private readonly string _connection;

    // SQLite has one writer, and its driver sleeps for 150 ms whenever it meets another.
    private readonly SemaphoreSlim? _writer;

    // Opening a SQLite connection registers all of EF Core's functions again, which costs more than a query, so readers stay open.
    private readonly ConcurrentStack<Tables> _readers = new();

    private readonly PartitionedRateLimiter<string> _owners = PartitionedRateLimiter.Create((string owner) =>
        RateLimitPartition.GetConcurrencyLimiter(owner, _ => new() { PermitLimit = 1, QueueLimit = int.MaxValue }));

    private Func<Tables> _open;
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
            _connection = PostgresConnections.For(settings, "likewise", "Max Auto Prepare=32;").ToString();
            _open = PostgresOpener(_connection);
        }
    }

    public static string SqliteFile => "likewise.db";

    public Installation Installation => _installation ?? throw new InvalidOperationException("The database has not been prepared.");

    /// <summary>Whether PostgreSQL is behind a pooler such as PgBouncer, so that nothing may outlast a transaction.</summary>
    public bool IsPooled { get; private set; }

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
            keeps = _settings.IsEmbedded && _readers.Count < MostIdleReaders;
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
        if (_writer is not null)
        {
            await _writer.WaitAsync();
        }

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

    /// <summary>Runs one owner's changes one at a time, so that a check of their quota holds across hosts.</summary>
    public async Task<T> WriteAsync<T>(string owner, Func<Tables, Task<T>> change)
    {
        // They wait here first, or one key's burst would fill the pool with connections that wait for the lock.
        using RateLimitLease turn = await _owners.AcquireAsync(owner);
        return await WriteAsync(async tables =>
        {
            if (!_settings.IsEmbedded)
            {
                await tables.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock(hashtext({owner}))");
            }

            return await change(tables);
        });
    }

    public async Task PrepareAsync(CancellationToken cancellation)
    {
        Directory.CreateDirectory(_settings.Data);
        if (!_settings.IsEmbedded && await IsBehindPoolerAsync())
        {
            (IsPooled, _open) = (true, PostgresOpener($"{_connection};Max Auto Prepare=0"));
        }

        await using Tables tables = _open();
        _installation = await Schema.PrepareAsync(tables, _settings, cancellation);
    }

    public void Dispose()
    {
        _owners.Dispose();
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

    private static Func<Tables> PostgresOpener(string connection) =>
        new PooledDbContextFactory<PostgresTables>(PostgresTables.Options(connection)).CreateDbContext;

    // A pooler greets each client with a process id of its own making.
    private async Task<bool> IsBehindPoolerAsync()
    {
        await using var connection = new NpgsqlConnection($"{_connection};Pooling=false");
        await connection.OpenAsync();
        await using var asking = new NpgsqlCommand("SELECT pg_backend_pid()", connection);
        return !connection.ProcessID.Equals(await asking.ExecuteScalarAsync());
    }
}
