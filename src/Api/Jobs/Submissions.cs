using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using Likewise.Api.Access;
using Likewise.Api.Files;
using Likewise.Api.Forms;
using Likewise.Api.Styles;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;
using Likewise.Service.Outbound;

namespace Likewise.Api.Jobs;

/// <summary>Turns a request into a queued job, or into nothing at all.</summary>
internal sealed class Submissions(
    JobStore jobs, StyleLibrary styles, FormReceiver receiver, FileReferences references, JobPlanner planner, FormStore forms,
    BlobFolders folders, Scratch scratch, AddressGuard guard, ApiSettings settings)
{
    public async Task<(JobRecord Job, bool IsRepeat)> SubmitAsync(HttpRequest request, Method method)
    {
        CancellationToken cancellation = request.HttpContext.RequestAborted;
        string owner = Gate.OwnerOf(request);
        (string? key, TimeSpan? cancelAfter) = (JobFields.ReadIdempotencyKey(request), JobFields.ReadCancelAfter(request));

        // Refused before the upload, unless this may be the repeat of a job that is already in the queue.
        if (await jobs.CountUnfinishedAsync(owner) >= settings.MaxUnfinishedJobs
            && (key is null || await jobs.FindRepeatAsync(owner, key) is null))
        {
            throw QueueFull();
        }

        using TemporaryFolder folder = scratch.NewFolder();
        SentForm sent = await receiver.ReadAsync(request, new(folder.Path, [method]));
        string? fingerprint = key is null ? null : await FingerprintAsync(method, sent, cancellation);
        if (key is not null && await jobs.FindRepeatAsync(owner, key) is { } earlier)
        {
            return Repeat(earlier, fingerprint);
        }

        OwnFields own = JobFields.Read(sent.Form, method, guard, request);
        JobWarning? unusable = own.EarlierJob is null ? null : await CheckEarlierAsync(own.EarlierJob, owner);
        Form form = (await references.ResolveAsync(sent, request)).Without(JobFields.Of(method));
        form = own.StyleId is null ? form : await styles.ApplyAsync(owner, own.StyleId, method, form, folder.Path, cancellation);
        PlannedJob planned = await planner.PlanAsync(owner, method, form, Preferences.Formats(request, method), cancellation);
        JobPlan plan = planned.Plan;

        var job = new JobRecord
        {
            Id = Ids.New(),
            Owner = owner,
            Method = method.Name,
            Options = JobRecord.ToOptions(plan.Options),
            BaseUrl = settings.BaseUrl(request),
            IsLong = planned.IsLong,
            IsUnchecked = !planned.IsChecked,
            Frames = plan.Frames,
            Title = JobTitles.Of(method, form),
            StyleId = own.StyleId,
            WebhookUrl = own.WebhookUrl,
            Metadata = own.Metadata,
            IdempotencyKey = key,
            Fingerprint = fingerprint,
            QuotaBytes = settings.MaxStoredFileBytes,
            KeepUntil = Previews.IsAsked(request) ? Previews.KeepUntil() : null,
            TraceParent = Activity.Current?.Id,
        };
        job.Pin(own.IsPinned);
        job.CancelAt = job.CreatedAt + cancelAfter;
        job.Warn(unusable is null ? plan.Warnings : [.. plan.Warnings, unusable]);
        job.Plan(plan.PartShares, plan.Estimate.Job.Seconds, plan.PartNeeds);

        JobRecord? accepted = null;
        await forms.AddAsync(planned.Form, folders.OfJob(job.Id), isHashed: false, AddRowAsync, cancellation);
        return accepted == job ? (job, false) : Repeat(accepted ?? throw QueueFull(), fingerprint);

        async Task<bool> AddRowAsync(StoredForm stored)
        {
            if (own.IsPinned || own.KeepsInputs)
            {
                job.KeepInputs(stored);
            }

            stored = stored with { EarlierJob = unusable is null ? own.EarlierJob : null, Plan = PlanJson.Write(plan) };
            accepted = await jobs.AddAsync(job, stored, settings.MaxUnfinishedJobs);
            return accepted == job;
        }
    }

    // The order within a field matters, but not the order of the fields, nor the boundary between them.
    // A named file counts by its name, so a repeat fetches nothing, and works after the file has gone.
    private static async Task<string> FingerprintAsync(Method method, SentForm sent, CancellationToken cancellation)
    {
        List<string[]> fields = [.. sent.Form.Values.Select(value => new[] { value.Field, value.Text })];
        foreach (FormFile file in sent.Form.Files)
        {
            fields.Add([file.Field, file.FileName, sent.ReferenceOf(file) ?? await BlobFolders.HashAsync(file.Path, cancellation)]);
        }

        string[][] request = [[method.Name], .. fields.OrderBy(field => field[0], StringComparer.Ordinal)];
        return "v1:" + Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(request)));
    }

    private static (JobRecord, bool) Repeat(JobRecord earlier, string? fingerprint)
    {
        if (earlier.Fingerprint != fingerprint)
        {
            throw new ProblemException(
                422, "idempotency_key_reused",
                $"This {JobFields.Idempotency.Name} was used for job {earlier.Id}, whose request was different.");
        }

        return (earlier, true);
    }

    // The result is the same without the earlier job, so one that has gone stops nothing. Another key's looks as if it had.
    private async Task<JobWarning?> CheckEarlierAsync(string id, string owner) => (await jobs.FindAsync(id))?.Owner == owner
        ? null
        : new("nothing_reused", JobFields.EarlierJob.Name, $"There is no job {id}; it may have expired. Every span is painted anew.");

    private ProblemException QueueFull() =>
        new(429, "queue_full", $"The limit is {settings.MaxUnfinishedJobs} unfinished jobs.") { RetryAfter = TimeSpan.FromSeconds(5) };
}
