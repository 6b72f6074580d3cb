using System.Text.Json;
using Likewise.Contracts;
using Likewise.Service.Data;
using Likewise.Service.Queue;

namespace Likewise.Service.Jobs;

/// <summary>A job's row. Its state changes only through these methods, under <see cref="JobStore.ChangeAsync"/>'s lock.</summary>
internal sealed class JobRecord : IOwned
{
    public const string EarlierField = "earlierJob";
    public const int MaxAttempts = 3;

    // A set of glyphs can raise one for each, and every status read carries them.
    private const int MostWarnings = 100;

    public required string Id { get; init; }

    public required string Owner { get; init; }

    public required string Method { get; init; }

    public required IReadOnlyDictionary<string, JsonElement> Options { get; set; }

    /// <summary>Where the submitter reached the API, for the links in the webhook.</summary>
    public required string BaseUrl { get; init; }

    public bool IsLong { get; init; }

    /// <summary>Whether it was too large for the API to decode, so that its first step has to check it.</summary>
    public bool IsUnchecked { get; init; }

    public int? Frames { get; set; }

    /// <summary>The caller's own object.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Metadata { get; init; }

    /// <summary>The caller's deadline, until the job ends.</summary>
    public DateTime? CancelAt { get; set; }

    /// <summary>Of a preview: when it is deleted, unless its request is still alive to put that off.</summary>
    public DateTime? KeepUntil { get; init; }

    /// <summary>Whether it stays until its owner deletes it.</summary>
    public bool IsPinned { get; private set; }

    /// <summary>Its retention starts again from here, so that unpinning an old job can be undone.</summary>
    public DateTime? UnpinnedAt { get; private set; }

    /// <summary>The size of its inputs, if they stay as long as it does.</summary>
    public long? KeptInputBytes { get; private set; }

    /// <summary>What its downloads' names begin with. Jobs of release 0.1 have none.</summary>
    public string? Title { get; init; }

    /// <summary>What its blobs count towards its owner's quota: inputs and parts until it ends, and then outputs and kept inputs.</summary>
    public long StoredBytes { get; set; }

    /// <summary>Its owner's quota, as the API that accepted it had it. Jobs of release 0.1 have none.</summary>
    public long? QuotaBytes { get; init; }

    public string? StyleId { get; init; }

    public string? WebhookUrl { get; init; }

    public string? IdempotencyKey { get; init; }

    /// <summary>Tells a repeat of the request from another request with the same key.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>The W3C trace context of the submission.</summary>
    public string? TraceParent { get; init; }

    public DateTime CreatedAt { get; init; } = Clock.Now;

    public JobStatus Status { get; private set; }

    public double Progress { get; private set; }

    public int FramesDone { get; private set; }

    public int Attempts { get; private set; }

    public IReadOnlyList<StoredFile> Outputs { get; private set; } = [];

    public JobError? Error { get; private set; }

    public IReadOnlyList<JobWarning>? Warnings { get; private set; }

    /// <summary>The sum over the steps that are done.</summary>
    public Timings? Timings { get; private set; }

    public DateTime? StartedAt { get; private set; }

    public DateTime? FinishedAt { get; private set; }

    public List<StepRecord> Steps { get; } = [];

    public bool HasEnded => FinishedAt is not null;

    public int PartCount => Steps.Count - 1;

    public static IReadOnlyDictionary<string, JsonElement> ToOptions(IReadOnlyDictionary<string, object?> options) =>
        options.ToDictionary(option => option.Key, option => JsonSerializer.SerializeToElement(option.Value));

    /// <summary>Makes a step for each part, and the last step. Their turns count from the job's own start until it is queued.</summary>
    /// <param name="partShares">Each part's share of the time.</param>
    /// <param name="seconds">The job's estimated time.</param>
    /// <param name="partNeeds">The parts that a part waits for, if any.</param>
    public void Plan(IReadOnlyList<double> partShares, double seconds, IReadOnlyDictionary<int, int[]>? partNeeds = null)
    {
        long turn = 0;
        foreach (double share in partShares.Append(Math.Max(0, 1 - partShares.Sum())))
        {
            bool waits = (Steps.Count > 0 && Steps.Count == partShares.Count) || partNeeds?.ContainsKey(Steps.Count) == true;
            StepState state = waits ? StepState.WaitingForParts : StepState.Queued;
            turn += Turns.LengthOf(share * seconds);
            Steps.Add(
                new() { JobId = Id, Index = Steps.Count, Share = share, IsLong = IsLong, State = state, Turn = turn, DueAt = CreatedAt });
        }
    }

    /// <summary>The name's extension may be left out.</summary>
    public StoredFile? Output(string name) => Outputs.FirstOrDefault(output => !output.IsKept && output.Name == name)
        ?? Outputs.FirstOrDefault(output => !output.IsKept && Path.GetFileNameWithoutExtension(output.Name) == name);

    public StepRecord Step(int index) => Steps.Single(step => step.Index == index);

    /// <summary>Keeps the inputs as long as the job, unless it has ended and they have gone.</summary>
    public void KeepInputs(StoredForm form)
    {
        if (!HasEnded)
        {
            KeptInputBytes = form.Bytes();
        }
    }

    public void Pin(bool isPinned)
    {
        if (IsPinned && !isPinned)
        {
            UnpinnedAt = Clock.Now;
        }

        IsPinned = isPinned;
    }

    /// <summary>When it is to be deleted. <see cref="JobStore.Expired"/> asks the database the same.</summary>
    public DateTime? ExpiresAt(TimeSpan retention) => IsPinned ? null : (UnpinnedAt > FinishedAt ? UnpinnedAt : FinishedAt) + retention;

    /// <summary>Adds the warnings that are new, since a step may raise again those of submission.</summary>
    public void Warn(IReadOnlyList<JobWarning> raised)
    {
        if (raised.Except(Warnings ?? []).Any())
        {
            Warnings = [.. (Warnings ?? []).Union(raised).Take(MostWarnings)];
        }
    }

    /// <summary>Starts a queued step. False for any other, since the queue may deliver a step twice.</summary>
    public bool Claim(int index, string lease, TimeSpan term)
    {
        if (Step(index) is not { State: StepState.Queued } step)
        {
            return false;
        }

        (step.State, step.Lease, step.Ticket, step.DueAt) = (StepState.Running, lease, null, Clock.Now + term);
        Attempts = Math.Max(Attempts, ++step.Attempts);
        Status = JobStatus.Running;
        StartedAt ??= Clock.Now;
        return true;
    }

    /// <summary>Records progress and extends the lease. Like each method that takes a lease, it is false once that is lost.</summary>
    public bool Renew(string lease, TimeSpan term, double progress) => With(lease, step =>
    {
        step.DueAt = Clock.Now + term;
        Advance(step, progress);
    });

    /// <summary>Ends a step, and queues those that have waited for it. The needs are those of <see cref="Plan"/>.</summary>
    public bool Complete(
        string lease, IReadOnlyList<StoredFile> outputs, Timings timings,
        IReadOnlyDictionary<int, int[]>? partNeeds = null) => With(lease, step =>
    {
        (step.State, step.Lease, step.Outputs) = (StepState.Done, null, outputs);
        StoredBytes += outputs.Sum(file => file.Size);
        Advance(step, 1);
        Timings = Timings is { } sum
            ? new(Add(sum.Decode, timings.Decode), Add(sum.Synthesis, timings.Synthesis), Add(sum.Encode, timings.Encode))
            : timings;
        if (step.Index == PartCount)
        {
            (Outputs, Progress, FramesDone) = (outputs, 1, Frames ?? 0);
            End(JobStatus.Succeeded);
        }
        else if (Steps.Count(other => other.State == StepState.Done) == PartCount)
        {
            Queue(Step(PartCount), TimeSpan.Zero);
        }
        else
        {
            QueueReadyParts(partNeeds);
        }
    });

    public bool Fail(string lease, JobError error) => With(lease, _ => End(JobStatus.Failed, error));

    /// <summary>Gives up the files that were kept for a later job. False if there are none.</summary>
    public bool DropKeptFiles()
    {
        if (!Outputs.Any(file => file.IsKept))
        {
            return false;
        }

        Outputs = [.. Outputs.Where(file => !file.IsKept)];
        StoredBytes = BytesOnceEnded();
        return true;
    }

    /// <summary>Fails the job, in the transaction that would have recorded more files than its quota has room for.</summary>
    public void FailForQuota(long limit)
    {
        Outputs = [];
        End(JobStatus.Failed, new(QuotaException.Code, $"The job's files do not fit. {QuotaException.Describe(limit)}"));
    }

    /// <summary>Returns a step to the queue through no fault of its own, so the attempt does not count.</summary>
    public bool GiveBack(string lease, TimeSpan delay) => With(lease, step =>
    {
        step.Attempts--;
        Queue(step, delay);
    });

    /// <summary>Takes a step from a worker that let its lease run out.</summary>
    public bool Recover(int index)
    {
        if (Step(index) is not { State: StepState.Running } step || step.DueAt > Clock.Now)
        {
            return false;
        }

        if (step.Attempts < MaxAttempts)
        {
            Queue(step, TimeSpan.Zero);
        }
        else
        {
            End(JobStatus.Failed, new("worker_died", $"A worker died in each of {MaxAttempts} attempts, perhaps for lack of memory."));
        }

        return true;
    }

    /// <summary>False if the job has already ended in another way.</summary>
    public bool Cancel()
    {
        if (!HasEnded)
        {
            End(JobStatus.Canceled);
        }

        return Status == JobStatus.Canceled;
    }

    /// <summary>Cancels the job if its deadline has passed.</summary>
    public bool Expire()
    {
        bool isLate = !HasEnded && CancelAt <= Clock.Now;
        if (isLate)
        {
            End(JobStatus.Canceled, new("timed_out", "The job had not ended when its Cancel-After ran out."));
        }

        return isLate;
    }

    private static double Add(double a, double b) => Math.Round(a + b, 4);

    private static void Queue(StepRecord step, TimeSpan delay) =>
        (step.State, step.Lease, step.Ticket, step.DueAt) = (StepState.Queued, null, null, Clock.Now + delay);

    private long BytesOnceEnded() => Outputs.Sum(file => file.Size) + (KeptInputBytes ?? 0);

    private void QueueReadyParts(IReadOnlyDictionary<int, int[]>? needs)
    {
        foreach (StepRecord part in Steps.Where(step => step.State == StepState.WaitingForParts && step.Index < PartCount))
        {
            if (Array.TrueForAll(needs?.GetValueOrDefault(part.Index) ?? [], needed => Step(needed).State == StepState.Done))
            {
                Queue(part, TimeSpan.Zero);
            }
        }
    }

    private bool With(string lease, Action<StepRecord> change)
    {
        if (Steps.Find(step => step.Lease == lease) is not { } held)
        {
            return false;
        }

        change(held);
        return true;
    }

    private void Advance(StepRecord advanced, double progress)
    {
        if (progress > advanced.Progress)
        {
            advanced.Progress = Math.Min(progress, 1);
        }

        Progress = Math.Min(0.9999, Math.Round(Steps.Sum(step => step.Share * step.Progress), 4));

        // Where there are parts, they make the frames, and the last step only joins them.
        StepRecord[] makers = [.. Steps.Where(step => step.Index < Math.Max(1, PartCount))];
        double made = makers.Sum(step => step.Share * step.Progress) / Math.Max(1e-9, makers.Sum(step => step.Share));
        FramesDone = (int)((made * (Frames ?? 0)) + 1e-6);
    }

    private void End(JobStatus status, JobError? error = null)
    {
        (Status, Error, FinishedAt, CancelAt) = (status, error, Clock.Now, null);
        StoredBytes = BytesOnceEnded();
        foreach (StepRecord step in Steps.Where(step => step.State != StepState.Done))
        {
            (step.State, step.Lease) = (StepState.Dropped, null);
        }
    }
}

/// <summary>A job's fields. They can be long, so they are kept out of the row that every status read fetches.</summary>
internal sealed record JobForm(string JobId, StoredForm Form);
