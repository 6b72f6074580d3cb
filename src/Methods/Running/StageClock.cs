using System.Diagnostics;
using Likewise.Contracts;

namespace Likewise.Methods.Running;

public enum Stage
{
    Decode,
    Synthesis,
    Encode,
}

/// <summary>Shares a job's wall-clock time among the stages. Only the thread that drives the job uses it.</summary>
public sealed class StageClock
{
    private readonly double[] _seconds = new double[3];
    private Stage? _current;
    private long _since;

    public Timings Timings => new(Seconds(Stage.Decode), Seconds(Stage.Synthesis), Seconds(Stage.Encode));

    /// <summary>Counts the time until disposal as this stage, and not as the stage around it.</summary>
    public Scope Enter(Stage stage) => new(this, SwitchTo(stage));

    private double Seconds(Stage stage) => Math.Round(_seconds[(int)stage], 4);

    private Stage? SwitchTo(Stage? next)
    {
        long now = Stopwatch.GetTimestamp();
        Stage? previous = _current;
        if (previous is { } stage)
        {
            _seconds[(int)stage] += Stopwatch.GetElapsedTime(_since, now).TotalSeconds;
        }

        (_current, _since) = (next, now);
        return previous;
    }

    public readonly struct Scope(StageClock clock, Stage? outer) : IDisposable
    {
        public void Dispose() => clock.SwitchTo(outer);
    }
}
