using System.ComponentModel;
using System.Diagnostics;

namespace Likewise.Media;

/// <summary>A program that some formats need, and the Debian package that has it.</summary>
internal sealed record Tool(string Name, string Package)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Tool Ffmpeg { get; } = new("ffmpeg", "ffmpeg");

    public static Tool Ffprobe { get; } = new("ffprobe", "ffmpeg");

    public static Tool HeifConvert { get; } = new("heif-convert", "libheif-examples");

    public MediaException Missing(string purpose, Exception? inner = null) =>
        new($"{purpose} needs {Name}, which is not installed; on Debian and Ubuntu it is in the package {Package}", inner);

    /// <summary>Runs the tool on a file of the given type, and hands its standard output to <paramref name="read"/>.</summary>
    /// <exception cref="MediaException">The tool is missing, fails or hangs.</exception>
    public void Run(FileType type, IEnumerable<string> arguments, Action<Stream> read, CancellationToken cancellation)
    {
        using Process process = Start(type, arguments);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(Patience);
        using CancellationTokenRegistration kill = stop.Token.Register(process.Kill);
        try
        {
            process.StandardInput.Close();
            process.BeginErrorReadLine();
            read(process.StandardOutput.BaseStream);
            process.StandardOutput.BaseStream.CopyTo(Stream.Null);
            process.WaitForExit();
        }
        finally
        {
            process.Kill();
        }

        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw new MediaException(stop.IsCancellationRequested
                ? $"took {Name} more than {Patience.TotalMinutes} minutes to read"
                : $"is a damaged {type.Name()} file, or of a kind that {Name} cannot read");
        }
    }

    private Process Start(FileType type, IEnumerable<string> arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(Name, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception error)
        {
            throw Missing($"reading {type.Name()}", error);
        }
    }
}
