using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Likewise.Media.Decoding;

/// <summary>The parent's side of a running <see cref="DecoderProgram"/>. Disposal kills it.</summary>
internal sealed class DecoderProcess : IDisposable
{
    /// <summary>The memory of one that has loaded its libraries and decoded small pictures, with room to spare.</summary>
    public const long RestingBytes = 128 << 20;

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(20);

    private readonly ScratchFolder _scratch = new();
    private readonly Process _process;
    private readonly BinaryWriter _input;
    private readonly BinaryReader _output;
    private bool _hasStarted;
    private bool _isBroken;

    /// <param name="expected">The type of file to get ready for while it waits for its first.</param>
    public DecoderProcess(FileType expected = FileType.Unknown)
    {
        ProcessStartInfo start = Command();
        start.ArgumentList.Add(_scratch.Path);
        start.ArgumentList.Add($"{(int)expected}");
        start.RedirectStandardInput = start.RedirectStandardOutput = start.CreateNoWindow = true;

        // A killed process would leave its temporary files and its debugger's sockets behind.
        start.Environment["TMPDIR"] = start.Environment["TMP"] = _scratch.Path;
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        try
        {
            _process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            _scratch.Dispose();
            throw NotStarted(start, error);
        }

        _input = new(new BufferedStream(Pipes.AsFile(_process.StandardInput.BaseStream, FileAccess.Write)));
        _output = new(Pipes.AsFile(_process.StandardOutput.BaseStream, FileAccess.Read));
        Pipes.Widen(_process.StandardInput.BaseStream);
        Pipes.Widen(_process.StandardOutput.BaseStream);
    }

    public int Id => _process.Id;

    /// <summary>Whether it can take another request.</summary>
    public bool IsUsable => !_isBroken && !_process.HasExited;

    /// <summary>The memory that it held when its last file was closed.</summary>
    public long HeldBytes { get; private set; }

    /// <summary>Sends a request and reads its result. The process is killed if it overspends or the caller cancels.</summary>
    /// <param name="write">Writes the request.</param>
    /// <param name="read">Reads the result.</param>
    /// <param name="warn">Is told of each warning.</param>
    /// <param name="allowance">What it may spend. What earlier files left behind is not counted.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <exception cref="MediaException">The file was refused, took too much, or crashed the decoder.</exception>
    public void Ask(
        Action<BinaryWriter> write, Action<BinaryReader> read, Action<MediaWarning>? warn, Allowance allowance,
        CancellationToken cancellation)
    {
        long leftBehind = Math.Max(0, HeldBytes - (RestingBytes / 2));
        using var watchdog = new Watchdog(_process, allowance with { Bytes = allowance.Bytes + leftBehind }, WatchPeriod);
        using CancellationTokenRegistration kill = cancellation.Register(_process.Kill);
        try
        {
            Exchange(write, read, warn);
        }
        catch (IOException error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_hasStarted)
            {
                throw NotStarted(_process.StartInfo, error);
            }

            throw watchdog.Fault ?? new MediaException("is damaged, or too large to decode", error);
        }
    }

    /// <summary>Has it let go of its file.</summary>
    public void Close()
    {
        try
        {
            Exchange(input => input.Write((byte)Request.Close), output => HeldBytes = output.ReadInt64(), warn: null);
        }
        catch (IOException)
        {
            // It was killed just after its last answer, and is no longer usable.
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        Pipes.Close(_process.StandardInput.BaseStream);
        _process.StandardOutput.Dispose();
        _process.Dispose();
        _scratch.Dispose();
    }

    private static IOException NotStarted(ProcessStartInfo start, Exception cause) =>
        new($"The image decoder did not start: {start.FileName} {start.ArgumentList[0]}", cause);

    // A self-contained program has the runtime beside it. Any other was started by the dotnet that lies above its runtime.
    private static ProcessStartInfo Command()
    {
        string assembly = typeof(DecoderProgram).Assembly.Location, runtime = RuntimeEnvironment.GetRuntimeDirectory();
        string? extension = OperatingSystem.IsWindows() ? "exe" : null;
        return Path.GetDirectoryName(assembly) == Path.TrimEndingDirectorySeparator(runtime)
            ? new(Path.ChangeExtension(assembly, extension))
            : new(Path.ChangeExtension(Path.GetFullPath("../../../dotnet", runtime), extension), [assembly]);
    }

    private void Exchange(Action<BinaryWriter> write, Action<BinaryReader> read, Action<MediaWarning>? warn)
    {
        // Until the whole answer has been read, the two sides are out of step.
        _isBroken = true;
        write(_input);
        _input.Flush();
        while (_isBroken)
        {
            switch ((Reply)_output.ReadByte())
            {
                case Reply.Ready:
                    _hasStarted = true;
                    break;
                case Reply.Warning:
                    var warning = new MediaWarning(_output.ReadString(), _output.ReadString());
                    warn?.Invoke(warning);
                    break;
                case Reply.Done:
                    read(_output);
                    _isBroken = false;
                    break;
                case Reply.Fault:
                    (string cause, string detail) = (_output.ReadString(), _output.ReadString());
                    _isBroken = false;
                    throw new MediaException(cause, detail.Length > 0 ? new IOException(detail) : null);
                default:
                    throw new IOException("A library wrote on the decoder's standard output.");
            }
        }
    }
}
