using System.IO.Pipes;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Likewise.Media;

/// <summary>The pipes to a child process.</summary>
internal static partial class Pipes
{
    // Through Linux's 64 KB, a 4K frame takes two hundred changes of process. This saves 7 % of a 4K clip's job, and 5 % of one on
    // 1080p TIFFs. A refusal leaves the pipe as it is.
    public static void Widen(Stream stream)
    {
        const int SetPipeSize = 1031, Bytes = 512 << 10;
        if (OperatingSystem.IsLinux() && stream is PipeStream pipe)
        {
            _ = Control((int)pipe.SafePipeHandle.DangerousGetHandle(), SetPipeSize, Bytes);
        }
    }

    /// <summary>The pipe as a plain file. On Unix .NET would read it through its sockets, which a short job would have to load.</summary>
    public static Stream AsFile(Stream stream, FileAccess access) => stream is PipeStream pipe && !OperatingSystem.IsWindows()
        ? new FileStream(new SafeFileHandle(pipe.SafePipeHandle.DangerousGetHandle(), ownsHandle: false), access, bufferSize: 0)
        : stream;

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
