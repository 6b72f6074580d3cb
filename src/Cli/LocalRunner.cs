using Likewise.Engine.Threads;
using Likewise.Methods;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

/// <summary>Runs a method in this process.</summary>
internal sealed class LocalRunner : IRunner
{
    public static IntegerOption Threads { get; } =
        new("threads", null, 1, 1024, "How many threads to use; every core if not given. The pixels stay the same.");

    public int ThreadCount { get; init; } = Environment.ProcessorCount;

    public IEarlierWork? Earlier { get; init; }

    /// <summary>Loads the method's code while the arguments and files are read.</summary>
    public static void WarmUp(Method method)
    {
        if (Environment.ProcessorCount > 1)
        {
            ThreadPool.QueueUserWorkItem(_ => method.WarmUp());
        }
    }

    public JobReport Run(Method method, Form form, ProgressBar bar, string folder, CancellationToken cancellation)
    {
        var compute = new Compute { Threads = ThreadCount, Cancellation = cancellation, Progress = bar.Report };
        var runner = new MethodRunner(new(method, form), EnvironmentLimits.Read(), compute) { Earlier = Earlier };
        JobPlan plan = runner.Check(runner.Plan());
        bar.Frames = plan.Frames;
        IReadOnlyList<OutputFile> outputs = runner.Run(plan, folder);
        return new(method.Name, runner.Request.Options, outputs, runner.Request.Warnings, runner.Timings);
    }
}
