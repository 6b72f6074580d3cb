using System.ComponentModel;
using System.Diagnostics;

namespace Likewise.Media;

/// <summary>A program that some formats need, and the Debian package that has it.</summary>
internal sealed record Tool(string Name, string Package)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Tool Ffmpeg { get; } = new("ffmpeg", "ffmpeg");

    public static Tool Ffprobe { get; } = new("ffprobe", "ffmpeg");

    /// <summary>Starts the tool without a shell. The purpose, such as "reading MP4", explains a missing tool.</summary>
    public ToolRun Start(string purpose, ProcessStartInfo start, CancellationToken cancellation)
    {
        start.FileName = Name;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // A codec takes fresh memory for every frame, and glibc then asks for it in huge pages, which fault in sooner.
        start.Environment.TryAdd("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");

        // Debian's ffmpeg loads BLAS for a speech filter, and OpenBLAS's threads would each spin for a tenth of a second.
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            return new(Process.Start(start)!, cancellation);
        }
        catch (Win32Exception error)
        {
            throw new MediaException(
                $"{purpose} needs {Name}, which is not installed; on Debian and Ubuntu it is in the package {Package}", error);
        }
    }

    /// <summary>Runs the tool on a file of the given type, and hands over its output and then its complaints.</summary>
    /// <exception cref="MediaException">The tool is missing, fails or hangs.</exception>
    public void Read(
        FileType type, IEnumerable<string> arguments, Action<Stream> read, CancellationToken cancellation, Action<string>? heed = null)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        string purpose = $"reading {type.Name()}";
        using ToolRun run = Start(purpose, new(Name, arguments), patience.Token);
        try
        {
            read(run.Output);
            bool succeeded = run.Finish();
            heed?.Invoke(run.Complaints);
            if (!succeeded)
            {
                throw Video.FfmpegBuild.Installed.Explain(purpose, run.Complaints) ?? new MediaException(
                    $"is a damaged {type.Name()} file, or of a kind that {Name} cannot read", new IOException(run.Complaints));
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new MediaException($"took {Name} more than {Patience.TotalMinutes} minutes to read");
        }
    }
}
