using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Likewise.Media;

/// <summary>A running tool. Cancellation and disposal kill it.</summary>
internal sealed partial class ToolRun : IDisposable
{
    private const int ComplaintsKept = 2000;

    private readonly Process _process;
    private readonly CancellationToken _cancellation;
    private readonly CancellationTokenRegistration _kill;

    public ToolRun(Process process, CancellationToken cancellation)
    {
        (_process, _cancellation) = (process, cancellation);
        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        Widen(Input);
        Widen(Output);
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

    // Through Linux's 64 KB, a 4K frame takes two hundred changes of process. A refusal leaves the pipe as it is.
    private static void Widen(Stream stream)
    {
        const int SetPipeSize = 1031, Bytes = 512 << 10;
        if (OperatingSystem.IsLinux() && stream is PipeStream pipe)
        {
            _ = Control((int)pipe.SafePipeHandle.DangerousGetHandle(), SetPipeSize, Bytes);
        }
    }

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command, int value);
}
