using Likewise.Engine.Threads;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Tests;

/// <summary>A request that has been planned and checked. As in the service, each step of its run knows only the stored plan.</summary>
public sealed class Submission
{
    private readonly Limits _limits;
    private readonly Compute _compute;

    public Submission(Method method, Form form, Limits limits, Compute compute, RecentCache? cache = null)
    {
        (Request, _limits, _compute, Cache) = (new(method, form), limits, compute, cache);
        MethodRunner runner = NewRunner();
        Plan = PlanJson.Read(PlanJson.Write(runner.Check(runner.Plan())), method)!;
    }

    public MethodRequest Request { get; }

    public JobPlan Plan { get; }

    public IEarlierWork? Earlier { get; init; }

    private RecentCache? Cache { get; }

    public IReadOnlyList<OutputFile> RunAll(string folder) => NewRunner().Run(Plan, folder);

    public IReadOnlyList<OutputFile> RunPart(int part, string folder) => NewRunner().Run(Plan, part, folder);

    /// <summary>Runs each part after those that it needs, and joins them.</summary>
    public IReadOnlyList<OutputFile> RunInParts(string folder)
    {
        var done = new IReadOnlyList<OutputFile>?[Plan.PartShares.Count];
        return Join([.. Enumerable.Range(0, done.Length).Select(FilesOf)], folder);

        IReadOnlyList<OutputFile> FilesOf(int part) => done[part] ??= NewRunner().Run(
            Plan, part, Path.Combine(folder, $"{part}"), [.. Plan.PartNeeds.GetValueOrDefault(part, []).SelectMany(FilesOf)]);
    }

    public IReadOnlyList<OutputFile> Join(IReadOnlyList<IReadOnlyList<OutputFile>> parts, string folder) =>
        NewRunner().Join(Plan, parts, folder);

    private MethodRunner NewRunner() => new(Request, _limits, _compute) { Earlier = Earlier, Cache = Cache };
}
