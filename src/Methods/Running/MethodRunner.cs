using Likewise.Engine.Threads;
using Likewise.Methods.Requests;

namespace Likewise.Methods.Running;

/// <summary>Takes one request through its method in this process, and times the stages.</summary>
public sealed class MethodRunner
{
    private readonly Compute _compute;
    private readonly StageClock _clock = new();

    /// <exception cref="Contracts.BadInputException">The request cannot be run.</exception>
    public MethodRunner(Method method, Form form, Limits limits, Compute compute, bool alreadyChecked = false)
        : this(new(method, form), limits, compute, allowance: null, alreadyChecked)
    {
    }

    /// <exception cref="Contracts.BadInputException">The request cannot be run.</exception>
    public MethodRunner(MethodRequest request, Limits limits, Compute compute, IAllowance? allowance, bool alreadyChecked)
    {
        (Request, _compute) = (request, compute);
        using (_clock.Enter(Stage.Decode))
        {
            Work = request.Method.Prepare(request, new(limits, compute with { Progress = null }, _clock)
            {
                AlreadyChecked = alreadyChecked,
                Request = request,
                Allowance = allowance,
            });
        }
    }

    public MethodRequest Request { get; }

    public Work Work { get; }

    /// <summary>For a method that <see cref="Method.ReusesWork"/>.</summary>
    public IEarlierWork? Earlier { get; init; }

    public Contracts.Timings Timings => _clock.Timings;

    /// <summary>Runs every part and then the finish, with progress over the whole.</summary>
    public IReadOnlyList<OutputFile> RunAll(string folder)
    {
        if (Earlier is null && Work.InOneGo is { } whole)
        {
            return Run(Last(whole), Context(folder, _compute));
        }

        var partOutputs = new List<IReadOnlyList<OutputFile>>();
        double done = 0;
        foreach (WorkPart part in Work.Parts)
        {
            string partFolder = Path.Combine(folder, $"part{partOutputs.Count}");
            partOutputs.Add(Run(part.Run, Context(partFolder, _compute.Step(done, done += part.Share))));
        }

        return Run(Last(Work.Finish), Context(folder, _compute.Step(done, 1), partOutputs));
    }

    /// <summary>Runs one part, with progress over that part alone.</summary>
    public IReadOnlyList<OutputFile> RunPart(int index, string folder) => Run(Work.Parts[index].Run, Context(folder, _compute));

    /// <summary>Runs the finish on parts that ran elsewhere, with progress over the finish alone.</summary>
    public IReadOnlyList<OutputFile> Finish(IReadOnlyList<IReadOnlyList<OutputFile>> partOutputs, string folder) =>
        Run(Last(Work.Finish), Context(folder, _compute, partOutputs));

    private RunContext Context(string folder, Compute compute, IReadOnlyList<IReadOnlyList<OutputFile>>? partOutputs = null) =>
        new(folder, compute, _clock) { PartOutputs = partOutputs ?? [], Earlier = Earlier };

    private Action<RunContext> Last(Action<RunContext> step) =>
        Request.WantsOutput(Files.Thumbnail.Output) ? context => Files.Thumbnail.AddAfter(step, context) : step;

    private IReadOnlyList<OutputFile> Run(Action<RunContext> step, RunContext context)
    {
        Directory.CreateDirectory(context.Folder);
        using (_clock.Enter(Stage.Synthesis))
        {
            step(context);
        }

        context.Compute.Report(1);
        return context.Outputs;
    }
}
