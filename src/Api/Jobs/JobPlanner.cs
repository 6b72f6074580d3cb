using System.Text.Json;
using Likewise.Api.Forms;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;
using Likewise.Service.Jobs;

namespace Likewise.Api.Jobs;

/// <summary>What checking a form found out about its job.</summary>
internal sealed record JobPlan(Form Form, IReadOnlyDictionary<string, JsonElement> Options, IReadOnlyList<JobWarning> Warnings)
{
    public required bool IsLong { get; init; }

    public bool IsUnchecked { get; init; }

    public int? Frames { get; init; }

    public IReadOnlyList<double> PartShares { get; init; } = [];
}

/// <summary>Checks a form by preparing its method, within the limits on work and memory.</summary>
internal sealed class JobPlanner(InputChecks checks, Limits limits, ApiSettings settings)
{
    // Whatever the method says, a job of more core-seconds must not hold up the short ones.
    private const double LongSeconds = 20;

    /// <summary>Unless the form names a format, the first of <paramref name="formats"/> that suits the job is added to it.</summary>
    public async Task<JobPlan> PlanAsync(
        string owner, Method method, Form form, IEnumerable<string> formats, CancellationToken cancellation)
    {
        foreach (string format in form.Values.Any(value => value.Field == CommonOptions.FormatName) ? [] : formats)
        {
            try
            {
                return await CheckAsync(form with { Values = [.. form.Values, new(CommonOptions.FormatName, format)] });
            }
            catch (BadInputException)
            {
                // If the format was not to blame, the check without one says what is.
            }
        }

        return await CheckAsync(form);

        Task<JobPlan> CheckAsync(Form tried) => checks.RunAsync(owner, reserve => Plan(method, tried, reserve, cancellation), cancellation);
    }

    private JobPlan Plan(Method method, Form form, Func<long, bool> reserve, CancellationToken cancellation)
    {
        var request = new MethodRequest(method, form);
        var allowance = new Allowance(settings.MaxWorkSeconds, reserve);
        try
        {
            Work work = new MethodRunner(request, limits, new() { Cancellation = cancellation }, allowance, alreadyChecked: false).Work;
            return new(form, JobRecord.ToOptions(request.Options), request.Warnings)
            {
                IsLong = work.IsLong || allowance.Seconds > LongSeconds,
                Frames = work.Frames,
                PartShares = [.. work.Parts.Select(part => part.Share)],
            };
        }
        catch (TooLargeToDecodeException)
        {
            return new(form, JobRecord.ToOptions(request.Options), request.Warnings) { IsLong = true, IsUnchecked = true };
        }
    }

    private sealed class Allowance(double mostSeconds, Func<long, bool> reserve) : IAllowance
    {
        public double Seconds { get; private set; }

        public void AllowWork(string field, double coreSeconds) => Seconds = coreSeconds <= mostSeconds
            ? Math.Max(Seconds, coreSeconds)
            : throw new BadInputException(
                field,
                FormattableString.Invariant($"the job would take about {coreSeconds:0.#} seconds on one core; the limit is {mostSeconds}"));

        public void AllowMemory(long jobBytes, long preparingBytes)
        {
            if (!reserve(preparingBytes))
            {
                throw new TooLargeToDecodeException();
            }
        }
    }

    private sealed class TooLargeToDecodeException : Exception;
}
