using System.Diagnostics;

namespace Likewise.Media;

/// <summary>A running tool. Cancellation, overspending and disposal kill it, and its pipes end it when this process dies.</summary>
internal sealed class ToolRun : IDisposable
{
    private const int ComplaintsKept = 2000;

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(250);

    private readonly Process _process;
    private readonly Watchdog _watchdog;
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenRegistration _kill;

    public ToolRun(Process process, Allowance allowance, CancellationToken cancellation)
    {
        (_process, _cancellation) = (process, cancellation);
        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        Pipes.Widen(Input);
        Pipes.Widen(Output);
        _kill = cancellation.Register(process.Kill);
        _watchdog = new(process, allowance, WatchPeriod);
        process.ErrorDataReceived += (_, line) => Complaints = $"{Complaints[^Math.Min(Complaints.Length, ComplaintsKept)..]}{line.Data}\n";
        process.BeginErrorReadLine();
    }

    public Stream Input { get; }

    public Stream Output { get; }

    /// <summary>The end of its standard error, complete once it has finished.</summary>
    public string Complaints { get; private set; } = "";

    /// <summary>Ends its input, waits for it, and tells whether it succeeded.</summary>
    /// <exception cref="MediaException">It was killed for overspending.</exception>
    public bool Finish()
    {
        Pipes.Close(Input);
        Output.CopyTo(Stream.Null);
        _process.WaitForExit();
        _cancellation.ThrowIfCancellationRequested();
        if (_watchdog.Fault is { } fault)
        {
            throw fault;
        }

        return _process.ExitCode == 0;
    }

    public void Dispose()
    {
        _kill.Dispose();
        _watchdog.Dispose();
        _process.Kill();
        _process.WaitForExit();
        Pipes.Close(Input);
        Output.Dispose();
        _process.Dispose();
    }
}
