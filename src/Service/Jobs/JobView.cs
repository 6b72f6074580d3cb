using Likewise.Contracts;
using Likewise.Service.Data;

namespace Likewise.Service.Jobs;

internal static class JobView
{
    // Before this, the pace is mostly that of decoding and setting up.
    private const double LeastProgressForEstimate = 0.01;

    public static string OutputUrl(string baseUrl, string jobId, string name) =>
        $"{baseUrl}/v1/jobs/{jobId}/outputs/{Uri.EscapeDataString(name)}";

    /// <summary>A status as the API, webhooks and metrics spell it.</summary>
    public static string Name(this JobStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>The job as the API and webhooks show it.</summary>
    public static Job Describe(this JobRecord job, string baseUrl, StorageSettings settings) => new()
    {
        Id = job.Id,
        Method = job.Method,
        Status = job.Status,
        Progress = job.Progress,
        Frames = job.Frames is { } total ? new(job.FramesDone, total) : null,
        SecondsLeft = job is { Status: JobStatus.Running, StartedAt: { } start, Progress: >= LeastProgressForEstimate }
            ? Math.Round(Math.Max(0, (Clock.Now - start).TotalSeconds) * (1 - job.Progress) / job.Progress, 1)
            : null,
        Options = job.Options,
        StyleId = job.StyleId,
        Outputs = [.. job.Outputs.Where(file => !file.IsKept).Select(file => job.Describe(file, baseUrl))],
        Error = job.Error,
        Warnings = job.Warnings ?? [],
        Metadata = job.Metadata,
        Timings = job.Status == JobStatus.Succeeded ? job.Timings : null,
        Attempts = job.Attempts,
        CreatedAt = job.CreatedAt,
        StartedAt = job.StartedAt,
        FinishedAt = job.FinishedAt,
        CancelAt = job.CancelAt,
        Pinned = job.IsPinned,
        KeepsInputs = job.KeptInputBytes is not null,
        ExpiresAt = job.ExpiresAt(settings.Retention),
    };

    /// <summary>An output under the name to save it as, such as <c>beach-oil.png</c> or <c>beach-oil-mask.png</c>.</summary>
    public static StoredFile Titled(this JobRecord job, StoredFile output)
    {
        string ending = output.Name == job.Outputs[0].Name ? Path.GetExtension(output.Name) : $"-{output.Name}";
        return output with { Name = (job.Title ?? job.Method) + ending };
    }

    private static JobOutput Describe(this JobRecord job, StoredFile file, string baseUrl) =>
        new(file.Name, file.ContentType, OutputUrl(baseUrl, job.Id, file.Name), file.Size, file.Sha256)
        {
            FileName = job.Titled(file).Name,
        };
}
