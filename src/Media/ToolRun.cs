using System.Diagnostics;

namespace Likewise.Media;

/// <summary>A running tool. Cancellation and disposal kill it.</summary>
internal sealed class ToolRun : IDisposable
{
    private const int ComplaintsKept = 2000;

    private readonly Process _process;
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenRegistration _kill;

    public ToolRun(Process process, CancellationToken cancellation)
    {
        (_process, _cancellation) = (process, cancellation);
        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        _kill = cancellation.Register(process.Kill);
        process.ErrorDataReceived += (_, line) => Complaints = $"{Complaints[^Math.Min(Complaints.Length, ComplaintsKept)..]}{line.Data}\n";
        process.BeginErrorReadLine();
    }

    public Stream Input { get; }

    public Stream Output { get; }

    /// <summary>The end of its standard error, complete once it has finished.</summary>
    public string Complaints { get; private set; } = "";

    /// <summary>Ends its input, waits for it, and tells whether it succeeded.</summary>
    public bool Finish()
    {
        Input.Dispose();
        Output.CopyTo(Stream.Null);
        _process.WaitForExit();
        _cancellation.ThrowIfCancellationRequested();
        return _process.ExitCode == 0;
    }

    public void Dispose()
    {
        _kill.Dispose();
        _process.Kill();
        _process.WaitForExit();
        Input.Dispose();
        Output.Dispose();
        _process.Dispose();
    }
}
