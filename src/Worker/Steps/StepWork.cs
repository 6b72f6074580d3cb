using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Service;
using Likewise.Service.Blobs;
using Likewise.Service.Data;
using Likewise.Service.Hosting;
using Likewise.Service.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>One attempt at a step: from stored inputs, through the method, to stored outputs.</summary>
internal sealed class StepWork(
    IReadOnlyList<Method> methods, Limits limits, JobStore jobs, IBlobStore blobs, OutputStore store, Scratch scratch, LocalCopies copies,
    RecentCache cache, WorkerSettings settings, StorageSettings storage)
    : IDisposable
{
    private readonly MemoryBudget _memory = new(settings.MemoryBytes);

    public void Dispose() => _memory.Dispose();

    public async Task<StepResult> RunAsync(JobRecord job, int index, string lease, StepReport report, CancellationToken cancellation)
    {
        Method method = methods.Concat(Catalog.Tools).FirstOrDefault(method => method.Name == job.Method)
            ?? throw new InvalidOperationException($"This worker has no method named {job.Method}.");
        StoredForm stored = await jobs.FindFormAsync(job.Id)
            ?? throw new InputLostException(new FileNotFoundException("The job has been deleted."));
        bool isPart = index < job.PartCount;
        using TemporaryFolder folder = scratch.NewFolder();
        using var inputs = new StepInputs(copies);
        MethodRequest request = report.Request = new(method, await inputs.FormAsync(stored, isPart, cancellation));
        var compute = new Compute { Threads = settings.Threads, Cancellation = cancellation, Progress = done => report.Progress = done };
        var runner = new MethodRunner(request, limits, compute)
        {
            Cache = cache,
            Earlier = stored.EarlierJob is { } id ? new EarlierJob(await jobs.FindAsync(id), blobs, cancellation) : null,
        };
        JobPlan? known = PlanJson.Read(stored.Plan, method);
        JobPlan plan = await PlanAsync(job, index, known, runner, report, cancellation);

        // Where an earlier release has cut the job otherwise, its parts are passed over and its last step does it whole.
        bool hasParts = job.PartCount > 0 && job.PartCount == plan.PartShares.Count;
        if (isPart && !hasParts)
        {
            return new([], runner.Timings, job.Options);
        }

        Func<IReadOnlyList<OutputFile>> step = () => runner.Run(plan, folder.Path);
        if (isPart)
        {
            var needed = await inputs.PartsAsync(job, known?.PartNeeds.GetValueOrDefault(index) ?? [], cancellation);
            step = () => runner.Run(plan, index, folder.Path, [.. needed.SelectMany(files => files)]);
        }
        else if (hasParts)
        {
            List<IReadOnlyList<OutputFile>> parts = await inputs.PartsAsync(job, Enumerable.Range(0, job.PartCount), cancellation);
            step = () => runner.Join(plan, parts, folder.Path);
        }

        IReadOnlyList<OutputFile> files = await WithinBudgetAsync(plan.Estimate.Job, step, report, cancellation);

        // Waiting for the store is not the job's time.
        report.Clock.Stop();
        IReadOnlyList<StoredFile> outputs = await store.StoreAsync(job.Id, index, lease, files, cancellation);
        return new(isPart ? outputs : [.. outputs, .. Kept(job)], runner.Timings, JobRecord.ToOptions(request.Options))
        {
            PartNeeds = known?.PartNeeds,
        };
    }

    /// <summary>The stored plan, or a new one for a job that another release queued. The first step makes a missing check.</summary>
    private async Task<JobPlan> PlanAsync(
        JobRecord job, int index, JobPlan? known, MethodRunner runner, StepReport report, CancellationToken cancellation)
    {
        JobPlan plan = known ?? await OwnThread.RunAsync(runner.Plan, cancellation);
        if (index == 0 && (known is null || job.IsUnchecked))
        {
            return await WithinBudgetAsync(plan.Estimate.Check, () => runner.Check(plan), report, cancellation);
        }

        return plan;
    }

    /// <summary>Waits for the work's share of the worker's memory, which does not count against the job's time.</summary>
    private async Task<T> WithinBudgetAsync<T>(Cost cost, Func<T> work, StepReport report, CancellationToken cancellation)
    {
        report.Clock.Stop();
        using IDisposable reservation = await _memory.ReserveAsync(cost.Bytes, cancellation);
        report.Clock.Start();
        return await OwnThread.RunAsync(work, cancellation);
    }

    // Among the job's outputs they outlast the tidying up, and go when the job does.
    private IEnumerable<StoredFile> Kept(JobRecord job)
    {
        long bytes = 0;
        return Enumerable.Range(0, job.PartCount).SelectMany(part => job.Step(part).Outputs).Where(file => file.IsKept)
            .TakeWhile(file => (bytes += file.Size) <= storage.MaxKeptBytes);
    }
}

internal sealed record StepResult(IReadOnlyList<StoredFile> Outputs, Timings Timings, IReadOnlyDictionary<string, JsonElement> Options)
{
    /// <summary>As the job was queued. Those of another release are unknown, and its parts then wait no longer.</summary>
    public IReadOnlyDictionary<int, int[]>? PartNeeds { get; init; }
}
