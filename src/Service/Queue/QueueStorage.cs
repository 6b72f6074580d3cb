using Hangfire;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Likewise.Service.Data;

namespace Likewise.Service.Queue;

internal static class QueueStorage
{
    public static JobStorage Create(StorageSettings settings, string name, bool isPooled)
    {
        if (settings.IsEmbedded)
        {
            // Counted ids would start again after a restart, and match the tickets of steps that the queue has lost.
            // Only the dashboard shows used tickets, and a busy service would hold the default three hours of them in memory.
            return new InMemoryStorage(
                new InMemoryStorageOptions { IdType = InMemoryStorageIdType.Guid, MaxExpirationTime = TimeSpan.FromMinutes(2) });
        }

        var options = new PostgreSqlStorageOptions
        {
            PrepareSchemaIfNecessary = false,

            // The process that enqueues needs this too: it is what makes it notify the workers.
            // A pooler passes no notifications on, so workers behind one look often instead.
            EnableLongPolling = !isPooled,
            QueuePollInterval = TimeSpan.FromSeconds(isPooled ? 0.1 : 2),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = TimeSpan.FromSeconds(30),

            // Its locks are rows. One left by a killed process would otherwise block for ten minutes.
            DistributedLockTimeout = TimeSpan.FromSeconds(30),
        };
        string connection = $"{PostgresConnections.For(settings, $"likewise-{name}")};Max Auto Prepare=0";
        return new PostgreSqlStorage(new NpgsqlConnectionFactory(connection, options), options);
    }
}
