using System.Runtime.InteropServices;
using Likewise.Cli;
using Likewise.Cli.Service;
using Likewise.Media;

// Nearly every command with flags reads a picture, so the codecs load while the catalog is built.
Thread? loading = args.Length > 2 && Environment.ProcessorCount > 1 ? new(WarmUp) : null;
loading?.Start();

using var interrupted = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
if (args.Length == 0 && Path.GetFileNameWithoutExtension(Environment.ProcessPath) == StudioCommand.LauncherName)
{
    int exitCode = CommandLine.Run(["studio"], Terminal.OfProcess, interrupted.Token);
    if (exitCode is CommandLine.Failed or CommandLine.BadInput)
    {
        // The window of a double click would close before the error is read.
        Console.Error.WriteLine("Press Enter to close.");
        Console.ReadLine();
    }

    return exitCode;
}

return CommandLine.Run(args, Terminal.OfProcess, interrupted.Token);

void WarmUp()
{
    ImageDecoder.WarmUpFor(args);
    ImageDecoder.WarmUp();
}

// The first signal lets the command clean up; a second one ends the process. A closing terminal may hang up twice.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
    interrupted.Cancel();
}
