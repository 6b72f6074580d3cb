using Likewise.Contracts;
using Likewise.Methods.Planning;

namespace Likewise.Methods.Running;

/// <summary>
/// One process's work on a planned job. The check and the run may be in different processes, so each reads what it needs. Where they
/// share a process, nothing is read twice.
/// </summary>
public abstract class Work
{
    /// <summary>
    /// Decodes the inputs, within the plan's <see cref="Estimate.Check"/>, to refuse a bad one before the job is queued.
    /// Returns the plan with whatever only the pixels could tell.
    /// </summary>
    /// <exception cref="BadInputException">The request cannot be run.</exception>
    public abstract JobPlan Check();

    /// <summary>Does the whole job and adds its outputs, the result first.</summary>
    public abstract void Run(RunContext context);

    /// <summary>Does one of the plan's parts, and adds the files that <see cref="Join"/> needs of it.</summary>
    public virtual void RunPart(int part, RunContext context) => throw new InvalidOperationException("The job has no parts.");

    /// <summary>Makes what <see cref="Run"/> would from the files of every part, which it only reads.</summary>
    public virtual void Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, RunContext context) =>
        throw new InvalidOperationException("The job has no parts.");
}
