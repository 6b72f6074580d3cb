using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Likewise.Contracts;

[Description("One run of a method.")]
public sealed record Job
{
    public required string Id { get; init; }

    public required string Method { get; init; }

    public required JobStatus Status { get; init; }

    [Description("While the job is queued: 1 if it starts next. Keys take turns, so another key's new job can move it back.")]
    public int? QueuePosition { get; init; }

    [Description("The finished share of the work, from 0 to 1. It never falls.")]
    public required double Progress { get; init; }

    public FrameProgress? Frames { get; init; }

    [Description("An estimate from the pace so far, while the job runs.")]
    public double? SecondsLeft { get; init; }

    [Description("Every option of the method, with defaults filled in.")]
    public required IReadOnlyDictionary<string, JsonElement> Options { get; init; }

    [Description("The stored style that the job was made from.")]
    public string? StyleId { get; init; }

    [Description("The result first. Empty until the job has succeeded.")]
    public required IReadOnlyList<JobOutput> Outputs { get; init; }

    public JobError? Error { get; init; }

    [Description("What the method had to guess, or doubts.")]
    public IReadOnlyList<JobWarning> Warnings { get; init; } = [];

    [Description("The object that was submitted as `metadata`.")]
    public IReadOnlyDictionary<string, JsonElement>? Metadata { get; init; }

    public Timings? Timings { get; init; }

    [Description("How often the work was started: more than once only if a worker died.")]
    public required int Attempts { get; init; }

    public required DateTime CreatedAt { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    [Description("When the job will be canceled unless it has ended, from `Cancel-After`.")]
    public DateTime? CancelAt { get; init; }

    [Description("Whether it stays until it is deleted.")]
    public bool Pinned { get; init; }

    [Description("Whether its inputs stay as long as it does. Otherwise they go when it ends.")]
    public bool KeepsInputs { get; init; }

    [Description("When the job and its files will be deleted. Null until it ends, and while it is pinned.")]
    public DateTime? ExpiresAt { get; init; }
}

[JsonConverter(typeof(CamelCaseEnumConverter<JobStatus>))]
public enum JobStatus
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Canceled,
}

[Description("Progress in frames or glyphs, for a result that has several.")]
public sealed record FrameProgress(int Done, int Total);

public sealed record JobOutput(string Name, string ContentType, string Url, long Size, string Sha256)
{
    [Description("A name to save it under, from the target and the style. Its download has the same.")]
    public string FileName { get; init; } = Name;
}

[Description("Why a job failed, or was canceled by its deadline.")]
public sealed record JobError(
    string Code, string Message, [property: Description("The form field at fault, for bad_input.")] string? Field = null);
