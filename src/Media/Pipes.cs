using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Likewise.Media;

/// <summary>The pipes to a child process.</summary>
internal static partial class Pipes
{
    // Through Linux's 64 KB, a 4K frame takes two hundred changes of process. A refusal leaves the pipe as it is.
    public static void Widen(Stream stream)
    {
        const int SetPipeSize = 1031, Bytes = 512 << 10;
        if (OperatingSystem.IsLinux() && stream is PipeStream pipe && Environment.GetEnvironmentVariable("X_NOWIDE") is null)
        {
            _ = Control((int)pipe.SafePipeHandle.DangerousGetHandle(), SetPipeSize, Bytes);
        }
    }

    /// <summary>Ends a child's input. If the child has gone, its exit code and complaints say why, which a broken pipe does not.</summary>
    public static void Close(Stream input)
    {
        try
        {
            input.Dispose();
        }
        catch (IOException)
        {
            // On Windows, closing flushes.
        }
    }

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command, int value);
}
