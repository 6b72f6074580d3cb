using Hangfire;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Likewise.Storage.Data;

namespace Likewise.Storage.Queue;

internal static class QueueStorage
{
    public static JobStorage Create(StorageSettings settings, string name)
    {
        if (settings.IsEmbedded)
        {
            // Counted ids would start again after a restart, and match the tickets of steps that the queue has lost.
            return new InMemoryStorage(new InMemoryStorageOptions { IdType = InMemoryStorageIdType.Guid });
        }

        var options = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,

            // The process that enqueues needs this too: it is what makes it notify the workers.
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromSeconds(2),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromSeconds(30),

            // Its locks are rows. One left by a killed process would otherwise block for ten minutes.
            DistributedLockTimeout = TimeSpan.FromSeconds(30),
        };
        return new PostgreSqlStorage(
            new NpgsqlConnectionFactory(Database.PostgresConnection(settings, $"likewise-{name}"), options), options);
    }
}
