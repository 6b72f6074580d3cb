using System.Diagnostics;
using Likewise.Methods.Requests;
using Likewise.Service.Jobs;

namespace Likewise.Worker.Steps;

/// <summary>What a running step has found so far. The step writes it, and the heartbeat reads it.</summary>
internal sealed class StepReport
{
    /// <summary>What counts towards the job's time limit.</summary>
    public Stopwatch Clock { get; } = Stopwatch.StartNew();

    public double Progress { get; set; }

    public MethodRequest? Request { get; set; }

    public JobRecord AddTo(JobRecord job)
    {
        job.Warn(Request?.Warnings ?? []);
        return job;
    }
}
