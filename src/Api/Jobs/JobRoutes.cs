using Likewise.Api.Access;
using Likewise.Api.Forms;
using Likewise.Api.OpenApi;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Jobs;

namespace Likewise.Api.Jobs;

internal sealed class JobRoutes(
    JobStore jobs, Submissions submissions, Previews previews, JobWatcher watcher, JobPresenter presenter, IBlobStore blobs,
    LocalCopies copies, ApiSettings settings)
{
    private static readonly ChoiceOption StatusFilter =
        new("status", null, [.. Enum.GetValues<JobStatus>().Select(JobView.Name)], "Lists only the jobs in this state.");

    private static readonly BooleanOption PinnedFilter = new("pinned", null, "Lists only the jobs that are pinned, or that are not.");

    private static readonly TextOption SaveAs = new("fileName", 255, "The name to save it under. The extension stays its own.");

    private static readonly HeaderField Prefer =
        new(Preferences.Header, "`wait=N` holds the answer until the job ends, for up to N seconds.");

    private static readonly ResponseHeader Replayed =
        new("Idempotent-Replayed", "`true` if the job is that of an earlier request with the same key.", 200, 202);

    public void Map(RouteGroupBuilder routes, IReadOnlyList<Method> methods)
    {
        foreach (Method method in methods)
        {
            routes.MapPost($"/{method.Name}", (HttpRequest request) => SubmitAsync(request, method))
                .WithName($"create{ApiDocument.TypeName(method.Name)}Job").WithSummary(method.Summary)
                .WithMetadata(FormFields.OfJob(method), Prefer, JobFields.Idempotency, JobFields.CancelAfter, JobPresenter.LinkSeconds)
                .WithMetadata(Previews.Keep, method, Replayed, WarningHeaders.List, WarningHeaders.Count, Downloads.Disposition)
                .Produces<Job>(StatusCodes.Status202Accepted).Produces<Job>();
        }

        routes.MapPost("/{method}", IResult (string method) =>
            throw new ProblemException(404, "not_found", $"There is no method {UserText.Quote(method)}; there are {methods.Names()}."))
            .ExcludeFromDescription();

        var methodFilter =
            new ChoiceOption("method", null, [.. methods.Select(method => method.Name)], "Lists only the jobs of this method.");
        routes.MapGet("", (HttpRequest request) => ListAsync(request, methodFilter)).WithName("listJobs").WithSummary("List your jobs")
            .WithMetadata(StatusFilter, methodFilter, PinnedFilter, ListQuery.Limit, ListQuery.Cursor, JobPresenter.LinkSeconds);
        routes.MapGet("/{id}", GetAsync).WithName("getJob").WithSummary("Get a job").WithMetadata(Prefer, JobPresenter.LinkSeconds);
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteJob")
            .WithSummary("Delete a job and its files, canceling it if it has not ended")
            .Produces(StatusCodes.Status204NoContent);
        routes.MapPost("/{id}/cancel", CancelAsync).WithName("cancelJob").WithSummary("Cancel a job");
        routes.MapGet("/{id}/events", StreamAsync).WithName("followJob").WithSummary("Follow a job as server-sent events, each a whole job")
            .WithMetadata(JobPresenter.LinkSeconds, JobWatcher.LastEventId).Produces<Stream>(contentType: "text/event-stream");
        routes.MapDownload("/{id}/outputs/{name}", DownloadAsync, new SignedLink(), SaveAs)
            .WithName("getOutput").WithSummary("Download an output");
    }

    /// <summary>The caller's own job, or the one that a signed link names.</summary>
    public async Task<JobRecord> FindAsync(string id, HttpRequest request)
    {
        if (await jobs.FindAsync(id) is { } job && (Gate.IsSigned(request.HttpContext) || job.Owner == Gate.OwnerOf(request)))
        {
            return job;
        }

        throw ProblemException.NotFound("job", id);
    }

    /// <summary>Answers with the result itself. Whoever asked for a file saves the answer as one, so anything else is an error.</summary>
    public static IResult SendResult(JobRecord job, IBlobStore blobs, HttpResponse response)
    {
        if (job.Outputs is not [var result, ..])
        {
            throw NoOutputs(job);
        }

        WarningHeaders.Write(job.Warnings ?? [], response);
        return blobs.Send(job.Titled(result), response);
    }

    public static StoredFile OutputOf(JobRecord job, string name) =>
        job.Output(name) ?? throw (job.Status == JobStatus.Succeeded ? ProblemException.NotFound("output", name) : NoOutputs(job));

    public static ProblemException NoOutputs(JobRecord job) => job.HasEnded
        ? new(
            409,
            $"job_{job.Status.Name()}",
            $"Job {job.Id} has no outputs, because its status is {job.Status.Name()}. {job.Error?.Message}".TrimEnd())
        : new(409, "not_ready", $"Job {job.Id} has no outputs yet: it is {job.Status.Name()}.") { RetryAfter = TimeSpan.FromSeconds(1) };

    private async ValueTask<JobRecord> WaitAsync(JobRecord job, TimeSpan? wait, HttpRequest request) =>
        wait is { } patience ? await watcher.WaitAsync(job, patience, request.HttpContext.RequestAborted) : job;

    private async Task<IResult> SubmitAsync(HttpRequest request, Method method)
    {
        if (Previews.IsAsked(request))
        {
            await previews.AnswerAsync(request, method);
            return Results.Empty;
        }

        HttpResponse response = request.HttpContext.Response;
        bool wantsFile = Preferences.WantsFile(request);
        TimeSpan? wait = Preferences.Wait(request, settings) ?? (wantsFile ? TimeSpan.FromSeconds(settings.MaxWaitSeconds) : null);
        var describe = presenter.For(request);
        (JobRecord job, bool isRepeat) = await submissions.SubmitAsync(request, method);
        response.Headers.Location = settings.Location($"jobs/{job.Id}");
        if (isRepeat)
        {
            response.Headers[Replayed.Name] = "true";
        }

        job = await WaitAsync(job, wait, request);
        if (!wantsFile)
        {
            return Results.Json(await describe(job), statusCode: wait is not null && job.HasEnded ? 200 : 202);
        }

        return SendResult(job, blobs, response);
    }

    private async Task<Page<Job>> ListAsync(HttpRequest request, ChoiceOption methodFilter)
    {
        (string? cursor, int limit) = ListQuery.ReadPaging(request);
        JobStatus? status = QueryFields.Value(request, StatusFilter) is string name ? Enum.Parse<JobStatus>(name, ignoreCase: true) : null;
        Page<JobRecord> page = await jobs.ListAsync(
            Gate.OwnerOf(request), status, (string?)QueryFields.Value(request, methodFilter),
            (bool?)QueryFields.Value(request, PinnedFilter), cursor, limit);
        var describe = presenter.For(request);
        return new(await Task.WhenAll(page.Items.Select(job => describe(job).AsTask())), page.NextCursor);
    }

    private async Task<Job> GetAsync(string id, HttpRequest request) =>
        await presenter.For(request)(await WaitAsync(await FindAsync(id, request), Preferences.Wait(request, settings), request));

    private async Task<IResult> DeleteAsync(string id, HttpRequest request)
    {
        JobRecord job = await FindAsync(id, request);
        await jobs.DeleteAsync(id);
        foreach (StoredFile output in job.Outputs)
        {
            copies.Forget(output);
        }

        return Results.NoContent();
    }

    private async Task<Job> CancelAsync(string id, HttpRequest request)
    {
        await FindAsync(id, request);
        JobRecord canceled = await jobs.ChangeAsync(id, job => job.Cancel())
            ?? throw new ProblemException(409, "already_ended", $"The job has already {(await FindAsync(id, request)).Status.Name()}.");
        await jobs.TidyAsync(canceled);
        return await presenter.For(request)(canceled);
    }

    private async Task StreamAsync(string id, HttpRequest request) =>
        await watcher.StreamAsync(await FindAsync(id, request), presenter.For(request), request.HttpContext.Response);

    private async Task<IResult> DownloadAsync(string id, string name, HttpRequest request)
    {
        JobRecord job = await FindAsync(id, request);
        StoredFile file = job.Titled(OutputOf(job, name));
        if (QueryFields.Value(request, SaveAs) is string chosen)
        {
            file = file with { Name = SentForm.CleanName(Path.ChangeExtension(chosen, Path.GetExtension(file.Name))) };
        }

        return blobs.Send(file, request.HttpContext.Response);
    }
}
