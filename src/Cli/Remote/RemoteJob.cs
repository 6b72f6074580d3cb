using System.Text.Json;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Running;

namespace Likewise.Cli.Remote;

/// <summary>A job that a service has accepted.</summary>
internal sealed class RemoteJob(Server server, string id)
{
    private readonly string _path = Server.PathOf("jobs", id);

    public Task<Job> GetAsync(CancellationToken cancellation) => server.GetAsync<Job>(_path, cancellation);

    public Task CancelAsync(CancellationToken cancellation) =>
        server.AskAsync<Job>(_ => new(HttpMethod.Post, $"{_path}/cancel"), cancellation);

    public Task DeleteAsync(CancellationToken cancellation) => server.DeleteAsync(_path, cancellation);

    /// <summary>Shows its progress until it ends. A request a second passes any proxy, and each is answered as soon as it ends.</summary>
    public async Task<Job> FollowAsync(ProgressBar bar, CancellationToken cancellation)
    {
        while (true)
        {
            // A service that is stopping answers without waiting.
            var pause = Task.Delay(250, cancellation);
            Job job = await server.AskAsync<Job>(_ => new(HttpMethod.Get, _path) { Headers = { { "Prefer", "wait=1" } } }, cancellation);
            switch (job.Status)
            {
                case JobStatus.Queued:
                    bar.ReportStage(job.QueuePosition is { } place ? $"number {place} in the queue" : "queued", job.Progress);
                    break;
                case JobStatus.Running:
                    bar.Frames = job.Frames?.Total;
                    bar.Report(job.Progress, job.SecondsLeft);
                    break;
                default:
                    return job;
            }

            await pause;
        }
    }

    /// <summary>Throws what a local run would have, unless the job has succeeded.</summary>
    public static void RequireSuccess(Job ended)
    {
        if (ended.Error is { Field: { } field, Message: var message })
        {
            bool namesField = message.StartsWith($"{field}: ", StringComparison.Ordinal);
            throw new BadInputException(field, namesField ? message[(field.Length + 2)..] : message);
        }

        if (ended.Status != JobStatus.Succeeded)
        {
            string end = ended.Status == JobStatus.Canceled ? "was canceled" : "failed";
            throw new IOException($"Job {ended.Id} {end}. {ended.Error?.Message}".TrimEnd());
        }
    }

    public async Task<JobReport> FetchAsync(Job succeeded, string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        List<OutputFile> files = [];
        foreach (JobOutput output in succeeded.Outputs)
        {
            // It becomes part of a path here.
            if (output.Name is [] or ['.', ..] || output.Name.AsSpan().ContainsAny(@"/\:"))
            {
                throw new IOException($"{UserText.Quote(output.Name)} is no name for an output.");
            }

            files.Add(new(output.Name, Path.Combine(folder, output.Name)));
            await server.DownloadAsync($"{_path}/outputs/{output.Name}", output.Size, output.Sha256, files[^1].Path, cancellation);
        }

        var options = new OrderedDictionary<string, object?>(
            succeeded.Options.Select(option => KeyValuePair.Create(option.Key, Plain(option.Value))));
        JobWarning[] warnings = [.. succeeded.Warnings.OrderBy(warning => warning.Field, StringComparer.Ordinal)];
        return new(succeeded.Method, options, files, warnings, succeeded.Timings ?? new(0, 0, 0));
    }

    private static object? Plain(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Array => value.EnumerateArray().Select(Plain).ToArray(),
        _ => null,
    };
}
