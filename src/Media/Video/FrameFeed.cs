using System.Buffers.Binary;
using FFMpegCore;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>Feeds frames to ffmpeg. They travel in IVF, the simplest container that gives each frame a time of its own.</summary>
internal static class FrameFeed
{
    public static ReadOnlySpan<byte> Rgba => "RGBA"u8;

    public static ReadOnlySpan<byte> Yuv => "I420"u8;

    public static ReadOnlySpan<byte> YuvWithAlpha => [(byte)'Y', (byte)'4', 11, 8];

    /// <summary>The start of a command whose first input is the feed.</summary>
    public static FFMpegArguments Input(string? constantRate = null) =>
        FFMpegArguments.FromFileInput("pipe:0", verifyExists: false, input =>
        {
            input.WithCustomArgument("-protocol_whitelist pipe -probesize 32 -fpsprobesize 0")
                .ForceFormat("ivf").WithVideoDecoder("rawvideo");
            if (constantRate is not null)
            {
                input.WithFrameRate(constantRate);
            }
        });

    /// <summary>Starts the feed. The tag is one of the pixel formats above.</summary>
    public static void WriteHeader(Stream input, ReadOnlySpan<byte> tag, Size size, int ticksPerSecond)
    {
        Span<byte> header = [.. "DKIF"u8, 0, 0, 32, 0, .. tag, .. new byte[20]];
        BinaryPrimitives.WriteInt32LittleEndian(header[12..], size.Width | (size.Height << 16));
        BinaryPrimitives.WriteInt32LittleEndian(header[16..], ticksPerSecond);
        BinaryPrimitives.WriteInt32LittleEndian(header[20..], 1);
        input.Write(header);
    }

    public static void WriteFrame(Stream input, ReadOnlySpan<byte> frame, long tick)
    {
        Span<byte> header = stackalloc byte[12];
        BinaryPrimitives.WriteInt32LittleEndian(header, frame.Length);
        BinaryPrimitives.WriteInt64LittleEndian(header[4..], tick);
        input.Write(header);
        input.Write(frame);
    }

    /// <exception cref="MediaException">ffmpeg is missing, or lacks something that the command needs.</exception>
    /// <exception cref="IOException">ffmpeg failed, which is no fault of the user's.</exception>
    public static void Run(
        FFMpegArgumentProcessor command, string format, ClipLayout layout, Action<Stream> feed, CancellationToken cancellation)
    {
        string purpose = $"writing {format}";
        using ToolRun run =
            command.Start(purpose, Ffmpeg.AllowanceFor(layout.Size, layout.Timeline.FrameCount), stopsAtErrors: true, cancellation);
        IOException? brokenPipe = null;
        try
        {
            feed(run.Input);
        }
        catch (IOException error)
        {
            brokenPipe = error;
        }

        if (!run.Finish() || brokenPipe is not null)
        {
            throw (Exception?)FfmpegBuild.Installed.Explain(purpose, run.Complaints)
                ?? new IOException($"ffmpeg could not write {format}: {run.Complaints.Trim()}", brokenPipe);
        }
    }
}
