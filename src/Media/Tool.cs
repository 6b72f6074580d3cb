using System.ComponentModel;
using System.Diagnostics;
using Likewise.Media.Files;

namespace Likewise.Media;

/// <summary>One of ffmpeg's programs.</summary>
internal sealed record Tool(string Name)
{
    public static Tool Ffmpeg { get; } = new("ffmpeg");

    public static Tool Ffprobe { get; } = new("ffprobe");

    private static string Advice
    {
        get
        {
            if (OperatingSystem.IsWindows())
            {
                return "`winget install ffmpeg` installs it";
            }

            return OperatingSystem.IsMacOS() ? "`brew install ffmpeg` installs it" : "on Debian and Ubuntu it is in the package ffmpeg";
        }
    }

    /// <summary>Starts the tool without a shell. The purpose, such as "reading MP4", explains a missing tool.</summary>
    public ToolRun Start(string purpose, ProcessStartInfo start, Allowance allowance, CancellationToken cancellation)
    {
        start.FileName = FindIn(Environment.GetEnvironmentVariable("PATH") ?? "")
            ?? throw new MediaException($"{purpose} needs {Name}, which is not installed; {Advice}");
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Debian's ffmpeg loads BLAS for a speech filter, and OpenBLAS's threads would each spin for a tenth of a second.
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            return new(Process.Start(start)!, allowance, cancellation);
        }
        catch (Win32Exception error)
        {
            throw new MediaException($"{purpose} needs {Name}, which is installed but cannot be started", error);
        }
    }

    /// <summary>Runs the tool on a file of the given type, and hands over its output and then its complaints.</summary>
    /// <exception cref="MediaException">The tool is missing, fails or overspends.</exception>
    public void Read(
        FileType type, string[] arguments, Allowance allowance, Action<Stream> read, Action<string> heed, CancellationToken cancellation)
    {
        string purpose = $"reading {type.Name()}";
        using ToolRun run = Start(purpose, new(Name, arguments), allowance, cancellation);
        read(run.Output);
        bool succeeded = run.Finish();
        heed(run.Complaints);
        if (!succeeded)
        {
            throw Video.FfmpegBuild.Installed.Explain(purpose, run.Complaints) ?? new MediaException(
                $"is a damaged {type.Name()} file, or of a kind that {Name} cannot read", new IOException(run.Complaints));
        }
    }

    // Given a bare name, .NET would first look in the working folder, where anyone's files may lie. So would a relative part of PATH.
    private string? FindIn(string searchPath)
    {
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        foreach (string folder in searchPath.Split(Path.PathSeparator))
        {
            string path = Path.Combine(folder, OperatingSystem.IsWindows() ? $"{Name}.exe" : Name);
            if (Path.IsPathFullyQualified(path) && File.Exists(path) && new FileInfo(RealPath.Of(path)) is { Exists: true } file
                && (OperatingSystem.IsWindows() || (file.UnixFileMode & Executable) != 0))
            {
                return path;
            }
        }

        return null;
    }
}
