using Likewise.Contracts;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Hosting;
using Likewise.Service.Queue;
using Likewise.Service.Webhooks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace Likewise.Service.Jobs;

/// <summary>The jobs table, which is the truth. The queue only tells workers where to look.</summary>
internal sealed partial class JobStore(
    Database database, StepQueue queue, BlobFolders folders, BlobDeleter deleter, Quota quota, Pulse pulse, StorageSettings settings,
    Telemetry telemetry, ILogger<JobStore> logger)
{
    private readonly JobReader _reader = new(database);

    // These lie between a submission and its start, where translating a query would cost more than running it.
    private readonly Func<Tables, string, Task<int>> _countUnfinished = EF.CompileAsyncQuery((Tables tables, string owner) =>
        tables.Jobs.Count(job => job.Owner == owner && (job.Status == JobStatus.Queued || job.Status == JobStatus.Running)));

    private readonly Func<Tables, string, IAsyncEnumerable<JobRecord>> _job =
        EF.CompileAsyncQuery((Tables tables, string id) => tables.Jobs.AsTracking().Where(job => job.Id == id));

    private readonly Func<Tables, string, IAsyncEnumerable<StepRecord>> _steps =
        EF.CompileAsyncQuery((Tables tables, string id) => tables.Steps.AsTracking().Where(step => step.JobId == id));

    /// <summary>The jobs whose retention began before the cutoff.</summary>
    public static IQueryable<JobRecord> Expired(Tables tables, DateTime cutoff) =>
        tables.Jobs.Where(job => job.FinishedAt < cutoff && !job.IsPinned && (job.UnpinnedAt == null || job.UnpinnedAt < cutoff));

    /// <summary>The job without its steps.</summary>
    public async Task<JobRecord?> FindAsync(string id) => Ids.IsValid(id) ? await _reader.FindAsync(id) : null;

    public Task<JobRecord?> FindRepeatAsync(string owner, string idempotencyKey) =>
        database.ReadAsync(tables => Repeat(tables, owner, idempotencyKey));

    public Task<StoredForm?> FindFormAsync(string id) =>
        database.ReadAsync(tables => tables.Set<JobForm>().Where(row => row.JobId == id).Select(row => row.Form).FirstOrDefaultAsync());

    /// <summary>A job's form, as long as its files are there.</summary>
    public async Task<StoredForm?> FindInputsAsync(JobRecord job) =>
        job.HasEnded && job.KeptInputBytes is null ? null : await FindFormAsync(job.Id);

    public Task<int> CountUnfinishedAsync(string owner) => database.ReadAsync(tables => _countUnfinished(tables, owner));

    public Task<bool> IsHeldAsync(string id, string lease) =>
        database.ReadAsync(tables => tables.Steps.AnyAsync(step => step.JobId == id && step.Lease == lease));

    /// <summary>Whether a lease is known to be gone, which it is not while the database is away.</summary>
    public async Task<bool> HasLostAsync(string id, string lease)
    {
        try
        {
            return !await IsHeldAsync(id, lease);
        }
        catch (Exception error) when (Faults.IsOutage(error))
        {
            return false;
        }
    }

    public Task<Page<JobRecord>> ListAsync(string owner, JobStatus? status, string? method, bool? isPinned, string? cursor, int limit) =>
        database.ReadAsync(tables => tables.Jobs
            .Where(job => (status == null || job.Status == status) && (method == null || job.Method == method))
            .Where(job => isPinned == null || job.IsPinned == isPinned)
            .PageAsync(owner, cursor, limit));

    /// <summary>Returns the job, or the earlier one with its idempotency key, or null if its owner has too many unfinished.</summary>
    /// <exception cref="QuotaException">Its inputs do not fit its owner's quota.</exception>
    public async Task<JobRecord?> AddAsync(JobRecord job, StoredForm form, int maxUnfinished)
    {
        JobRecord? accepted = await database.WriteAsync(job.Owner, async tables =>
        {
            if (job.IdempotencyKey is { } key && await Repeat(tables, job.Owner, key) is { } earlier)
            {
                return earlier;
            }

            if (await _countUnfinished(tables, job.Owner) >= maxUnfinished)
            {
                return null;
            }

            // Even a job without files needs some room, for its result.
            job.StoredBytes = form.Bytes();
            await quota.TakeAsync(tables, job.Owner, Math.Max(1, job.StoredBytes), job.QuotaBytes ?? long.MaxValue);
            await Turns.AssignAsync(tables, job);
            tables.AddRange(job, new JobForm(job.Id, form));
            return job;
        });
        if (accepted == job)
        {
            telemetry.JobAccepted(job);
            LogAccepted(job.Id, job.Method);
            await queue.OfferAsync(job, job.Steps.Where(step => step.State == StepState.Queued));
        }

        return accepted;
    }

    /// <summary>
    /// Changes a job under its row's lock. If that ends it, its webhook is written in the same transaction.
    /// Returns the job with its steps, or null if it is gone or <paramref name="change"/> returned false.
    /// </summary>
    public async Task<JobRecord?> ChangeAsync(string id, Func<JobRecord, bool> change)
    {
        bool ended = false;
        StepRecord[] queued = [];
        JobRecord? changed = await database.WriteAsync(async tables =>
        {
            // SQLite's transaction already holds the whole database.
            IAsyncEnumerable<JobRecord> row = settings.IsEmbedded
                ? _job(tables, id)
                : tables.Jobs.FromSql($"""SELECT * FROM "Jobs" WHERE "Id" = {id} FOR UPDATE""").AsAsyncEnumerable();
            if (await row.ToListAsync() is not [var job])
            {
                return null;
            }

            List<StepRecord> notQueued = await _steps(tables, id).ToListAsync();
            notQueued.RemoveAll(step => step.State == StepState.Queued);
            (bool hadEnded, long hadStored) = (job.HasEnded, job.StoredBytes);
            if (!change(job))
            {
                return null;
            }

            await HoldToQuotaAsync(tables, job, hadStored);
            queued = [.. notQueued.Where(step => step.State == StepState.Queued && step.DueAt <= Clock.Now)];
            ended = job.HasEnded && !hadEnded;
            if (ended && job.WebhookUrl is not null)
            {
                tables.Add(WebhookRecord.For(job, settings));
            }

            return job;
        });
        if (changed is not null)
        {
            await queue.OfferAsync(changed, queued);
            if (ended)
            {
                telemetry.JobEnded(changed);
                LogEnded(id, changed.Method, changed.Status);
                pulse.Fire();
            }
        }

        return changed;
    }

    /// <summary>Deletes the files of an ended job, other than its outputs and kept inputs.</summary>
    public Task TidyAsync(JobRecord job) => deleter.TidyAsync(folders.OfJob(job.Id), job.Outputs);

    /// <summary>Puts off the deletion of a preview.</summary>
    public Task KeepAsync(string id, DateTime? until) => database.WriteAsync(
        tables => tables.Jobs.Where(job => job.Id == id).ExecuteUpdateAsync(set => set.SetProperty(job => job.KeepUntil, until)));

    /// <summary>Pins or unpins a job, and returns it unless it is gone. Pinning keeps the inputs that it still has.</summary>
    public async Task<JobRecord?> PinAsync(string id, bool isPinned)
    {
        StoredForm? form = isPinned ? await FindFormAsync(id) : null;
        return await ChangeAsync(id, job =>
        {
            job.Pin(isPinned);
            if (form is not null)
            {
                job.KeepInputs(form);
            }

            return true;
        });
    }

    /// <summary>Deletes a job that was found among the <see cref="Expired"/>, unless it has been pinned since.</summary>
    public Task ExpireAsync(JobRecord job, DateTime cutoff) => DeleteAsync(job, tables => Expired(tables, cutoff));

    /// <summary>Deletes a job and its files, canceling it first if it has not ended. A webhook that is still due stays due.</summary>
    public async Task DeleteAsync(string id)
    {
        if (await FindAsync(id) is not { } job)
        {
            return;
        }

        if (!job.HasEnded)
        {
            await ChangeAsync(id, unfinished => unfinished.Cancel());
        }

        await DeleteAsync(job, tables => tables.Jobs);
    }

    private static Task<JobRecord?> Repeat(Tables tables, string owner, string key) =>
        tables.Jobs.AsNoTracking().FirstOrDefaultAsync(job => job.Owner == owner && job.IdempotencyKey == key);

    private Task DeleteAsync(JobRecord job, Func<Tables, IQueryable<JobRecord>> among) => deleter.DeleteAsync(async tables =>
    {
        string[] keys = [.. (await BlobUses.OfJobsAsync(tables, [job.Id])).Keys];
        if (await among(tables).Where(row => row.Id == job.Id).ExecuteDeleteAsync() == 0)
        {
            return null;
        }

        await tables.Webhooks.Where(webhook => webhook.JobId == job.Id && webhook.DueAt == null).ExecuteDeleteAsync();
        return keys.Length > 0 ? new(folders.OfJob(job.Id), keys, job.CreatedAt) : null;
    });

    private async Task HoldToQuotaAsync(Tables tables, JobRecord job, long hadStored)
    {
        if (await FitsAsync() || (job.DropKeptFiles() && await FitsAsync()))
        {
            return;
        }

        job.FailForQuota(job.QuotaBytes!.Value);

        async Task<bool> FitsAsync() => job.StoredBytes <= hadStored
            || await quota.TryTakeAsync(tables, job.Owner, job.StoredBytes - hadStored, job.QuotaBytes ?? long.MaxValue);
    }

    [LoggerMessage(LogLevel.Information, "Job {JobId} ({Method}) was accepted")]
    private partial void LogAccepted(string jobId, string method);

    [LoggerMessage(LogLevel.Information, "Job {JobId} ({Method}) ended: {Status}")]
    private partial void LogEnded(string jobId, string method, JobStatus status);
}
