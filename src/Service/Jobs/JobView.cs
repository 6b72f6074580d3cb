using Likewise.Contracts;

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
        Outputs = [.. job.Outputs.Where(file => !file.IsKept).Select(
            file => new JobOutput(file.Name, file.ContentType, OutputUrl(baseUrl, job.Id, file.Name), file.Size, file.Sha256))],
        Error = job.Error,
        Warnings = job.Warnings ?? [],
        Metadata = job.Metadata,
        Timings = job.Status == JobStatus.Succeeded ? job.Timings : null,
        Attempts = job.Attempts,
        CreatedAt = job.CreatedAt,
        StartedAt = job.StartedAt,
        FinishedAt = job.FinishedAt,
        CancelAt = job.CancelAt,
        ExpiresAt = job.FinishedAt + settings.Retention,
    };
}
