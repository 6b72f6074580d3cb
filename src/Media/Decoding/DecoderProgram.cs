using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Likewise.Engine.Pixels;
using Likewise.Media.Stills;

namespace Likewise.Media.Decoding;

/// <summary>
/// This assembly as a program: the child process that decodes stills for its parent, over standard input and output. Native decoders
/// can be neither stopped nor held to a budget, but a process can be killed.
/// </summary>
internal sealed class DecoderProgram(BinaryReader input, BinaryWriter output)
{
    private Stream? _content;
    private Still? _still;
    private Image? _image;

    /// <param name="arguments">The folder for temporary files, which ends with this process, and the type of file expected.</param>
    public static void Main(string[] arguments)
    {
        // A terminal or a service manager signals the whole group. The parent decides what becomes of the work.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal => signal.Cancel = true);
        using var input = new BinaryReader(Console.OpenStandardInput());
        using var output = new BinaryWriter(new BufferedStream(Console.OpenStandardOutput()));
        try
        {
            new DecoderProgram(input, output).Serve((FileType)int.Parse(arguments[1], CultureInfo.InvariantCulture));
        }
        catch (IOException)
        {
            // The input ends when the parent does, however it dies.
        }

        try
        {
            Directory.Delete(arguments[0], recursive: true);
        }
        finally
        {
            // An orderly exit would wait for a library that is at work.
            Process.GetCurrentProcess().Kill();
        }
    }

    private static void WarmUp(FileType type)
    {
        try
        {
            byte[] pixel = type == FileType.Svg ? [.. "<svg width='1' height='1'/>"u8] : [.. "P5 1 1 255 x"u8];
            using Still still = Still.OpenUnconfined(new MemoryStream(pixel), new());
            still.Decode(new(1, 1), new(), CancellationToken.None);
        }
        catch (MediaException)
        {
            // The first file that needs the library will be told.
        }
    }

    // The work is done on another thread, so that this one always sees the input end.
    private void Serve(FileType expected)
    {
        output.Write((byte)Reply.Ready);
        output.Flush();
        if (expected != FileType.Unknown)
        {
            ThreadPool.QueueUserWorkItem(_ => WarmUp(expected));
        }

        while (true)
        {
            Action work = (Request)input.ReadByte() switch
            {
                Request.Open => ReadOpen(),
                Request.Decode when (ColorHandling)input.ReadByte() is var color => () => Decode(color),
                _ => Close,
            };
            Start(work);
        }
    }

    private void Start(Action work) => ThreadPool.QueueUserWorkItem(_ =>
    {
        lock (output)
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                output.Write((byte)Reply.Fault);
                output.Write(error is MediaException ? error.Message : "is damaged, or too large to decode");
                output.Write((error is MediaException ? error.InnerException : error)?.ToString() ?? "");
            }

            output.Flush();
        }
    });

    private Action ReadOpen()
    {
        var limits = new MediaLimits { MaxMegapixels = input.ReadDouble() };
        var vectorSize = new Size(input.ReadInt32(), input.ReadInt32());
        string path = input.ReadString();
        byte[] bytes = GC.AllocateUninitializedArray<byte>(input.ReadInt32());
        input.BaseStream.ReadExactly(bytes);
        return () =>
        {
            _content = path.Length > 0 ? FileTypes.Open(path) : new MemoryStream(bytes, 0, bytes.Length, false, publiclyVisible: true);
            _still = Still.OpenUnconfined(_content, limits, vectorSize == default ? null : vectorSize);
            ImageHeader header = _still.Header;
            bool mayBeTransparent = _still.MayBeTransparent;
            output.Write((byte)Reply.Done);
            output.Write(header.Size.Width);
            output.Write(header.Size.Height);
            output.Write(header.DecodingBytes);
            output.Write(header.DecodingSeconds);
            output.Write(mayBeTransparent);
        };
    }

    private void Decode(ColorHandling color)
    {
        // The frames of a zip share one image.
        if (_image?.Size != _still!.Size)
        {
            _image = Image.Uninitialized(_still.Size);
        }

        _still.Decode(_image, new() { Color = color, Warn = Warn }, CancellationToken.None);
        output.Write((byte)Reply.Done);
        output.Write(_image.Pixels);
    }

    private void Warn(MediaWarning warning)
    {
        output.Write((byte)Reply.Warning);
        output.Write(warning.Code);
        output.Write(warning.Message);
    }

    private void Close()
    {
        _still?.Dispose();
        _content?.Dispose();
        (_still, _content) = (null, null);
        output.Write((byte)Reply.Done);
        output.Write(Environment.WorkingSet);
    }
}
