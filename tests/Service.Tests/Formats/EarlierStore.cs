using System.Text.Json;
using Likewise.Service.Data;
using Likewise.Service.Tests.Harness;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Tests.Formats;

/// <summary>Makes a database as an earlier release left it.</summary>
internal static class EarlierStore
{
    public static string Fixture(string name) => Path.Combine(Child.Repository, "tests/Service.Tests/Formats", name);

    /// <param name="data">The service's folder.</param>
    /// <param name="postgres">Takes the rows too, if given.</param>
    /// <param name="migration">That release's last.</param>
    /// <param name="scripts">Fixtures in SQLite's dialect.</param>
    public static async Task RestoreAsync(string data, PostgresServer? postgres, string migration, params string[] scripts)
    {
        await using var tables =
            new SqliteTables(SqliteTables.Options($"Data Source={Path.Combine(data, Database.SqliteFile)};Pooling=false"));
        await tables.Database.MigrateAsync(migration);
        await tables.Database.OpenConnectionAsync();
        var sqlite = (SqliteConnection)tables.Database.GetDbConnection();
        foreach (string name in scripts)
        {
            await using var insert = new SqliteCommand(await File.ReadAllTextAsync(Fixture(name)), sqlite);
            await insert.ExecuteNonQueryAsync();
        }

        if (postgres is not null)
        {
            await CopyAsync(sqlite, postgres, migration);
        }
    }

    // The rows are the same in both databases, and PostgreSQL reads each value from its text.
    private static async Task CopyAsync(SqliteConnection sqlite, PostgresServer postgres, string migration)
    {
        await using var tables = new PostgresTables(PostgresTables.Options($"{postgres.Connection};Pooling=false"));
        await tables.Database.MigrateAsync(migration);
        string[] uploads = migration == "Initial" ? [] : ["Files"];
        foreach (string table in uploads.Concat(["Installations", "Keys", "Jobs", "JobForms", "Steps", "Styles", "Webhooks"]))
        {
            await using var select = new SqliteCommand($"SELECT * FROM {table}", sqlite);
            await using SqliteDataReader row = await select.ExecuteReaderAsync();
            while (await row.ReadAsync())
            {
                string json = JsonSerializer.Serialize(Enumerable.Range(0, row.FieldCount).ToDictionary(
                    row.GetName,
                    column => row[column] switch
                    {
                        DBNull => null,
                        byte[] bytes => $@"\x{Convert.ToHexString(bytes)}",
                        _ => row.GetString(column),
                    }));
                string insert = $"INSERT INTO \"{table}\" SELECT * FROM json_populate_record(NULL::\"{table}\", {{0}}::json)";
                await tables.Database.ExecuteSqlRawAsync(insert, json);
            }
        }
    }
}
