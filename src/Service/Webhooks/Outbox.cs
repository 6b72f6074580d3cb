using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Microsoft.EntityFrameworkCore;

namespace Likewise.Service.Webhooks;

internal sealed class Outbox(Database database, Pulse pulse)
{
    private const int LongestLog = 100;

    public Task<WebhookRecord?> FindAsync(string jobId) =>
        database.ReadAsync(tables => tables.Webhooks.FirstOrDefaultAsync(row => row.JobId == jobId));

    /// <summary>The webhooks longest due, other than those of the given owners.</summary>
    public Task<List<WebhookRecord>> DueAsync(int limit, string[] exceptOwners)
    {
        DateTime now = Clock.Now;
        return database.ReadAsync(tables =>
            tables.Webhooks.Where(row => row.DueAt <= now && !exceptOwners.Contains(row.Owner)).OrderBy(row => row.DueAt).Take(limit)
                .ToListAsync());
    }

    /// <summary>Takes a due webhook for a while. False if another sender was first.</summary>
    public async Task<bool> ClaimAsync(WebhookRecord webhook, TimeSpan term)
    {
        (DateTime? seen, DateTime? until) = (webhook.DueAt, Clock.Now + term);
        webhook.DueAt = until;
        return 1 == await database.WriteAsync(tables => tables.Webhooks.Where(row => row.JobId == webhook.JobId && row.DueAt == seen)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.DueAt, until)));
    }

    /// <summary>Logs an attempt on a claimed webhook. A null <paramref name="retryIn"/> ends its delivery.</summary>
    public Task RecordAsync(WebhookRecord claimed, WebhookAttempt attempt, TimeSpan? retryIn) => database.WriteAsync(async tables =>
    {
        if (await tables.Webhooks.FindAsync(claimed.JobId) is not { } row)
        {
            return false;
        }

        row.Log = [.. row.Log.TakeLast(LongestLog - 1), attempt];

        // Otherwise a redelivery was asked for meanwhile, and stands.
        if (row.DueAt == claimed.DueAt)
        {
            if (attempt.Error is null)
            {
                row.Status = WebhookStatus.Delivered;
            }
            else
            {
                row.Status = retryIn is null ? WebhookStatus.Failed : WebhookStatus.Pending;
                row.Failures++;
            }

            row.DueAt = Clock.Now + retryIn;
        }

        return true;
    });

    /// <summary>Starts the schedule again, with the same id.</summary>
    public async Task RedeliverAsync(string jobId)
    {
        DateTime? now = Clock.Now;
        await database.WriteAsync(tables => tables.Webhooks.Where(row => row.JobId == jobId).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Status, WebhookStatus.Pending).SetProperty(row => row.Failures, 0).SetProperty(row => row.DueAt, now)));
        pulse.Fire();
    }
}
