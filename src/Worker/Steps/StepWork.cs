using System.Text.Json;
using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods;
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
    IReadOnlyList<Method> methods, Limits limits, JobStore jobs, IBlobStore blobs, OutputStore store, Scratch scratch, InputCache cache,
    WorkerSettings settings, StorageSettings storage)
    : IDisposable
{
    private readonly MemoryBudget _memory = new(settings.MemoryBytes);

    public void Dispose() => _memory.Dispose();

    public async Task<StepResult> RunAsync(JobRecord job, int index, string lease, StepReport report, CancellationToken cancellation)
    {
        Method method = methods.Concat(Catalog.Tools).FirstOrDefault(method => method.Name == job.Method)
            ?? throw new InvalidOperationException($"This worker has no method named {job.Method}.");
        bool isPart = index < job.PartCount;
        using TemporaryFolder folder = scratch.NewFolder();
        TemporaryFolder downloads = cache.Take(job.Id);
        bool keepsDownloads = false;
        try
        {
            StoredForm stored = await jobs.FindFormAsync(job.Id)
                ?? throw new InputLostException(new FileNotFoundException("The job has been deleted."));
            (Form form, List<IReadOnlyList<OutputFile>> parts) = await FetchAsync(job, stored, isPart, downloads, folder, cancellation);
            EarlierJob? earlier = stored.EarlierJob is { } id ? new(await jobs.FindAsync(id), blobs, cancellation) : null;
            MethodRequest request = report.Request = new(method, form);
            var compute =
                new Compute { Threads = settings.Threads, Cancellation = cancellation, Progress = done => report.Progress = done };
            using var memory = new StepMemory(_memory, report.Clock, cancellation);
            (Timings timings, IReadOnlyList<OutputFile> files) = await Task.Factory.StartNew(
                () =>
                {
                    var runner = new MethodRunner(request, limits, compute, memory, alreadyChecked: !job.IsUnchecked) { Earlier = earlier };
                    report.Frames = runner.Work.Frames;
                    IReadOnlyList<OutputFile> files = job.IsUnchecked ? runner.RunAll(folder["out"])
                        : runner.Work.Parts.Count != job.PartCount ? throw new InvalidOperationException(
                            $"The job was accepted with {job.PartCount} parts, but has {runner.Work.Parts.Count} here.")
                        : isPart ? runner.RunPart(index, folder["out"])
                        : runner.Finish(parts, folder["out"]);
                    return (runner.Timings, files);
                },
                cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

            // Waiting for the store is not the job's time.
            report.Clock.Stop();
            IReadOnlyList<StoredFile> outputs = await store.StoreAsync(job.Id, index, lease, files, cancellation);
            keepsDownloads = isPart;
            return new(isPart ? outputs : [.. outputs, .. Kept(job)], timings, JobRecord.ToOptions(request.Options));
        }
        finally
        {
            cache.Return(job.Id, downloads, keepsDownloads);
        }
    }

    // Among the job's outputs they outlast the tidying up, and go when the job does.
    private IEnumerable<StoredFile> Kept(JobRecord job)
    {
        long bytes = 0;
        return Enumerable.Range(0, job.PartCount).SelectMany(part => job.Step(part).Outputs).Where(file => file.IsKept)
            .TakeWhile(file => (bytes += file.Size) <= storage.MaxKeptBytes);
    }

    private async Task<(Form, List<IReadOnlyList<OutputFile>>)> FetchAsync(
        JobRecord job, StoredForm stored, bool isPart, TemporaryFolder downloads, TemporaryFolder folder, CancellationToken cancellation)
    {
        try
        {
            var files = new List<FormFile>();
            foreach ((string field, StoredFile file) in stored.Files)
            {
                string path = blobs.LocalPath(file.Key) ?? downloads[$"input{files.Count}"];
                if (!File.Exists(path))
                {
                    await blobs.CopyToAsync(file.Key, path, cancellation);
                }

                files.Add(new(field, path, file.Name));
            }

            var parts = new List<IReadOnlyList<OutputFile>>();
            while (!isPart && parts.Count < job.PartCount)
            {
                parts.Add(await CopyAsync(job.Step(parts.Count).Outputs, folder[$"part{parts.Count}"], cancellation));
            }

            return (new([.. stored.Values.Select(value => new FormValue(value.Field, value.Text))], files), parts);
        }
        catch (FileNotFoundException error)
        {
            throw new InputLostException(error);
        }
    }

    // Copies, because the last step may move or delete a part's files, and another attempt would need them.
    private async Task<IReadOnlyList<OutputFile>> CopyAsync(IReadOnlyList<StoredFile> files, string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        var copies = new List<OutputFile>();
        foreach (StoredFile file in files)
        {
            copies.Add(new(file.Name, Path.Combine(folder, file.Name)));
            await blobs.CopyToAsync(file.Key, copies[^1].Path, cancellation);
        }

        return copies;
    }
}

internal sealed record StepResult(IReadOnlyList<StoredFile> Outputs, Timings Timings, IReadOnlyDictionary<string, JsonElement> Options);

internal sealed class InputLostException(Exception inner) : Exception(inner.Message, inner);
