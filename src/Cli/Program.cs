using System.Runtime.InteropServices;
using Likewise.Cli;
using Likewise.Media;

// Nearly every command with flags reads a picture, so the codecs load while the catalog is built.
Thread? loading = args.Length > 2 && Environment.ProcessorCount > 1 ? new(ImageDecoder.WarmUp) : null;
loading?.Start();

using var interrupted = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return CommandLine.Run(args, Terminal.OfProcess, interrupted.Token);

// The first signal lets the command clean up; a second one ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
}
