using Likewise.Contracts;

namespace Likewise.Methods.Planning;

/// <param name="Field">The field to blame for a job that is too large.</param>
/// <param name="Job">The whole job.</param>
/// <param name="Check">Its check alone, by which the API decides whether to leave that to a worker.</param>
public sealed record Estimate(string Field, Cost Job, Cost Check)
{
    /// <summary>The field to blame for a job that is too slow, if that is another.</summary>
    public string? SlowField { get; init; }

    /// <exception cref="BadInputException">The job would take longer.</exception>
    public void RequireSecondsAtMost(double limit)
    {
        if (Job.Seconds > limit)
        {
            throw new BadInputException(
                SlowField ?? Field,
                FormattableString.Invariant($"the job would take about {Job.Seconds:0.#} seconds on one core; the limit is {limit}"));
        }
    }

    /// <exception cref="BadInputException">The job would need more.</exception>
    internal void RequireBytesAtMost(long limit)
    {
        if (Job.Bytes > limit)
        {
            throw new BadInputException(Field, $"the job would need about {Job.Bytes >> 20} MB of memory; the limit is {limit >> 20} MB");
        }
    }
}
