namespace Likewise.Methods.Running;

/// <summary>A checked request, ready to run.</summary>
/// <param name="Finish">Adds the job's outputs, the result first. It runs after every part.</param>
public sealed record Work(Action<RunContext> Finish)
{
    /// <summary>
    /// Independent pieces, which the service runs as separate jobs on any worker and keeps once finished.
    /// What they add as outputs reaches <see cref="Finish"/> as <see cref="RunContext.PartOutputs"/>.
    /// The same request must always give the same parts.
    /// </summary>
    public IReadOnlyList<WorkPart> Parts { get; init; } = [];

    /// <summary>Gives what the parts and the finish give, without the files between them, where one process does it all.</summary>
    public Action<RunContext>? InOneGo { get; init; }

    /// <summary>Whether it may take more than a few seconds, so that short jobs must not queue behind it.</summary>
    public bool IsLong { get; init; }

    /// <summary>The number of frames or glyphs in the result, for progress. Null for one picture.</summary>
    public int? Frames { get; init; }
}

/// <param name="Run">Does the part and adds its files as outputs.</param>
/// <param name="Share">Its share of the whole job's progress. <see cref="Work.Finish"/> has what the parts leave of 1.</param>
public sealed record WorkPart(Action<RunContext> Run, double Share);
