using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Api.Jobs;

/// <param name="Form">With the format, if the caller's <c>Accept</c> chose it.</param>
/// <param name="Plan">As the check left it.</param>
/// <param name="IsChecked">False where the check was too costly for the API, and is left to the job's first step.</param>
internal sealed record PlannedJob(Form Form, JobPlan Plan, bool IsChecked)
{
    // A job of more seconds on one core must not hold up the short ones.
    private const double LongSeconds = 3;

    public bool IsLong => Plan.Estimate.Job.Seconds > LongSeconds;
}

/// <summary>Plans and checks a submission, within the limits on work and memory.</summary>
internal sealed class JobPlanner(DecodingBudget budget, RecentCache cache, Limits limits, ApiSettings settings)
{
    /// <summary>Unless the form names a format, the job gets the first of <paramref name="formats"/> that suits it.</summary>
    public async Task<PlannedJob> PlanAsync(
        string owner, Method method, Form form, IEnumerable<string> formats, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var request = new MethodRequest(method, form) { PreferredFormats = [.. formats] };
        var runner = new MethodRunner(request, limits, new() { Cancellation = patience.Token }) { Cache = cache };
        JobPlan plan = await budget.ReadHeadersAsync(owner, runner.Plan, cancellation);
        plan.Estimate.RequireSecondsAtMost(settings.MaxWorkSeconds);
        bool isChecked = budget.AllowsCheck(plan.Estimate.Check);
        if (isChecked)
        {
            plan = await budget.RunAsync(owner, plan.Estimate.Check, () => Check(runner, plan, patience, cancellation), cancellation);
            plan.Estimate.RequireSecondsAtMost(settings.MaxWorkSeconds);
        }

        // A later release plans the job from its form alone.
        if (request.PreferredFormats.Contains(request.Format) && !form.Values.Any(value => value.Field == CommonOptions.FormatName))
        {
            form = form with { Values = [.. form.Values, new(CommonOptions.FormatName, request.Format!)] };
        }

        return new(form, plan, isChecked);
    }

    // No header tells how long a drawing takes, so the limit on work also bounds the check itself.
    private JobPlan Check(MethodRunner runner, JobPlan plan, CancellationTokenSource patience, CancellationToken aborted)
    {
        patience.CancelAfter(TimeSpan.FromSeconds(Math.Min(settings.MaxWorkSeconds, TimeSpan.SecondsPerDay)));
        try
        {
            return runner.Check(plan);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw new BadInputException(
                plan.Estimate.Field,
                FormattableString.Invariant($"reading the job's files took over {settings.MaxWorkSeconds} seconds, the limit on work"));
        }
    }
}
