using System.Globalization;
using Likewise.Engine.Threads;

namespace Likewise.Service.Tests.Harness;

/// <summary>A folder through which a test sees each step of a probe job start and stop, in any process, and lets it finish.</summary>
internal sealed class Backstage(string parent)
{
    private readonly string _folder = Directory.CreateDirectory(Path.Combine(parent, Path.GetRandomFileName())).FullName;

    public (string, object) Field => ("stage", _folder);

    /// <summary>Stages the check at submission instead, as step 0.</summary>
    public (string, object) CheckField => ("checkStage", _folder);

    /// <summary>The step's side: it stands at half its progress until its cue.</summary>
    public static void Perform(string folder, int step, Compute compute)
    {
        string run = $"{step}.{Environment.ProcessId}.{Guid.NewGuid():N}";
        File.Create(Path.Combine(folder, $"start.{run}")).Dispose();
        try
        {
            for (; !File.Exists(Path.Combine(folder, $"cue.{step}")); Thread.Sleep(10))
            {
                compute.Report(0.5);
            }
        }
        finally
        {
            File.Create(Path.Combine(folder, $"stop.{run}")).Dispose();
        }
    }

    /// <summary>The process of each start of the step.</summary>
    public int[] Starts(int step = 0) =>
        [.. Directory.GetFiles(_folder, $"start.{step}.*")
            .Select(path => int.Parse(Path.GetFileName(path).Split('.')[2], CultureInfo.InvariantCulture))];

    public Task StartedAsync(int step = 0, int times = 1) =>
        Eventually.TrueAsync(() => Starts(step).Length >= times, $"start {times} of step {step}");

    public Task StoppedAsync(int step = 0) =>
        Eventually.TrueAsync(() => Directory.GetFiles(_folder, $"stop.{step}.*").Length > 0, $"step {step} to stop");

    public void Cue(params int[] steps) => Array.ForEach(steps, step => File.Create(Path.Combine(_folder, $"cue.{step}")).Dispose());
}
