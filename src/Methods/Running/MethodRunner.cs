using System.Collections.Concurrent;
using Likewise.Contracts;
using Likewise.Engine.Threads;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Running;

/// <summary>
/// Takes a request through this process's share of its way, which is plan, check and run, and times the stages. Each step may throw
/// a <see cref="BadInputException"/>.
/// </summary>
public sealed class MethodRunner(MethodRequest request, Limits limits, Compute compute)
{
    private InputReader? _reader;
    private Work? _work;

    public MethodRequest Request => request;

    /// <summary>For a method that <see cref="Method.ReusesWork"/>.</summary>
    public IEarlierWork? Earlier { get; init; }

    /// <summary>Where a host that runs many jobs lets methods keep their examples.</summary>
    public RecentCache? Cache { get; init; }

    public Timings Timings => Clock.Timings;

    /// <summary>A job inside another, as a batch's photo is, shares that one's.</summary>
    internal StageClock Clock { get; init; } = new();

    /// <inheritdoc cref="InputReader.Batch"/>
    internal ConcurrentDictionary<string, object>? Batch { get; init; }

    private InputReader Reader =>
        _reader ??= new(limits, compute with { Progress = null }, Clock, request.Warn) { Cache = Cache, Batch = Batch };

    public JobPlan Plan()
    {
        using StageClock.Scope decoding = Clock.Enter(Stage.Decode);
        request.TakePreferredFormat();
        request.EnforceRules();
        JobPlan plan = request.Method.Plan(request, Reader);
        return Admit(plan with { Clips = Reader.Probed });
    }

    public JobPlan Check(JobPlan plan)
    {
        using StageClock.Scope decoding = Clock.Enter(Stage.Decode);
        return Admit(WorkOn(plan).Check());
    }

    /// <summary>Does the whole job, whether or not it has parts.</summary>
    public IReadOnlyList<OutputFile> Run(JobPlan plan, string folder) => Step(folder, context =>
    {
        WorkOn(plan).Run(context);
        AddThumbnail(context);
    });

    /// <summary>Does one part, with progress over that part alone.</summary>
    public IReadOnlyList<OutputFile> Run(JobPlan plan, int part, string folder, IReadOnlyList<OutputFile>? given = null) =>
        Step(folder, context => WorkOn(plan).RunPart(part, context), given ?? []);

    /// <summary>Finishes a job whose parts ran elsewhere, with progress over the joining alone.</summary>
    public IReadOnlyList<OutputFile> Join(JobPlan plan, IReadOnlyList<IReadOnlyList<OutputFile>> parts, string folder) =>
        Step(folder, context =>
        {
            WorkOn(plan).Join(parts, context);
            AddThumbnail(context);
        });

    private JobPlan Admit(JobPlan plan)
    {
        plan.Estimate.RequireBytesAtMost(limits.MaxJobMemoryBytes);
        return plan with { Options = new OrderedDictionary<string, object?>(request.Options), Warnings = request.Warnings };
    }

    private Work WorkOn(JobPlan plan)
    {
        if (_work is null)
        {
            request.Adopt(plan.Options);
            _work = request.Method.Open(plan, request, Reader);
        }

        return _work;
    }

    private void AddThumbnail(RunContext context)
    {
        if (request.WantsOutput(Thumbnail.Output))
        {
            Thumbnail.AddOfResult(context);
        }
    }

    private IReadOnlyList<OutputFile> Step(string folder, Action<RunContext> step, IReadOnlyList<OutputFile>? given = null)
    {
        Directory.CreateDirectory(folder);
        var context = new RunContext(folder, compute, Clock) { Earlier = Earlier, Given = given };
        using (Clock.Enter(Stage.Synthesis))
        {
            step(context);
        }

        compute.Report(1);
        return context.Outputs;
    }
}
