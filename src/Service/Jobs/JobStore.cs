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
    Database database, StepQueue queue, BlobFolders folders, Pulse pulse, StorageSettings settings, Telemetry telemetry,
    ILogger<JobStore> logger)
{
    private readonly JobReader _reader = new(database);

    // These lie between a submission and its start, where translating a query would cost more than running it.
    private readonly Func<Tables, string, Task<int>> _countUnfinished = EF.CompileAsyncQuery((Tables tables, string owner) =>
        tables.Jobs.Count(job => job.Owner == owner && (job.Status == JobStatus.Queued || job.Status == JobStatus.Running)));

    private readonly Func<Tables, string, IAsyncEnumerable<JobRecord>> _job =
        EF.CompileAsyncQuery((Tables tables, string id) => tables.Jobs.AsTracking().Where(job => job.Id == id));

    private readonly Func<Tables, string, IAsyncEnumerable<StepRecord>> _steps =
        EF.CompileAsyncQuery((Tables tables, string id) => tables.Steps.AsTracking().Where(step => step.JobId == id));

    /// <summary>The job without its steps.</summary>
    public async Task<JobRecord?> FindAsync(string id) => Ids.IsValid(id) ? await _reader.FindAsync(id) : null;

    public Task<JobRecord?> FindRepeatAsync(string owner, string idempotencyKey) =>
        database.ReadAsync(tables => Repeat(tables, owner, idempotencyKey));

    public Task<StoredForm?> FindFormAsync(string id) =>
        database.ReadAsync(tables => tables.Set<JobForm>().Where(row => row.JobId == id).Select(row => row.Form).FirstOrDefaultAsync());

    public Task<int> CountUnfinishedAsync(string owner) => database.ReadAsync(tables => _countUnfinished(tables, owner));

    public Task<bool> IsHeldAsync(string id, string lease) =>
        database.ReadAsync(tables => tables.Steps.AnyAsync(step => step.JobId == id && step.Lease == lease));

    public Task<Page<JobRecord>> ListAsync(string owner, JobStatus? status, string? method, string? cursor, int limit) =>
        database.ReadAsync(tables => tables.Jobs
            .Where(job => (status == null || job.Status == status) && (method == null || job.Method == method))
            .PageAsync(owner, cursor, limit));

    /// <summary>Returns the job, or the earlier one with its idempotency key, or null if its owner has too many unfinished.</summary>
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
            bool hadEnded = job.HasEnded;
            if (!change(job))
            {
                return null;
            }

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

    /// <summary>Deletes the files of an ended job, other than its outputs.</summary>
    public Task TidyAsync(JobRecord job) => folders.TryEmptyAsync(folders.OfJob(job.Id), job.Outputs);

    /// <summary>Deletes an ended job and its files. A webhook that is still due stays due.</summary>
    public async Task DeleteAsync(string id)
    {
        await database.WriteAsync(async tables =>
            await tables.Jobs.Where(job => job.Id == id && job.FinishedAt != null).ExecuteDeleteAsync()
            + await tables.Webhooks.Where(webhook => webhook.JobId == id && webhook.DueAt == null).ExecuteDeleteAsync());
        await folders.TryEmptyAsync(folders.OfJob(id));
    }

    private static Task<JobRecord?> Repeat(Tables tables, string owner, string key) =>
        tables.Jobs.AsNoTracking().FirstOrDefaultAsync(job => job.Owner == owner && job.IdempotencyKey == key);

    [LoggerMessage(LogLevel.Information, "Job {JobId} ({Method}) was accepted")]
    private partial void LogAccepted(string jobId, string method);

    [LoggerMessage(LogLevel.Information, "Job {JobId} ({Method}) ended: {Status}")]
    private partial void LogEnded(string jobId, string method, JobStatus status);
}
