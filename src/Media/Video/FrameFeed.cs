using System.Buffers.Binary;
using FFMpegCore;
using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>Feeds frames to ffmpeg. They travel in IVF, the simplest container that gives each frame a time of its own.</summary>
internal static class FrameFeed
{
    /// <summary>The start of a command whose first input is the feed.</summary>
    public static FFMpegArguments Input(string? constantRate = null) =>
        FFMpegArguments.FromFileInput("pipe:0", verifyExists: false, input =>
        {
            input.WithCustomArgument("-protocol_whitelist pipe -probesize 32 -fpsprobesize 0").ForceFormat("ivf").WithVideoDecoder("rawvideo");
            if (constantRate is not null)
            {
                input.WithFrameRate(constantRate);
            }
        });

    /// <summary>Runs the command on all the frames. <paramref name="prepare"/> may change a frame, and gives its tick or null to drop it.</summary>
    public static void Run(FFMpegArgumentProcessor command, FileType type, FrameQueue frames, Size size, int ticksPerSecond, Func<Image, int, long?> prepare) =>
        Run(command, type, input =>
        {
            byte[] header = [.. "DKIF"u8, 0, 0, 32, 0, .. "RGBA"u8, .. new byte[20]];
            BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(12), size.Width | (size.Height << 16));
            BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(16), (uint)ticksPerSecond | (1L << 32));
            input.Write(header);
            frames.TakeAll((frame, index) =>
            {
                if (prepare(frame, index) is { } tick)
                {
                    BinaryPrimitives.WriteInt32LittleEndian(header, frame.Pixels.Length);
                    BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(4), tick);
                    input.Write(header, 0, 12);
                    input.Write(frame.Pixels);
                }
            });
        }, frames.Stopping);

    /// <exception cref="IOException">ffmpeg failed, which is no fault of the user's.</exception>
    public static void Run(FFMpegArgumentProcessor command, FileType type, Action<Stream> feed, CancellationToken cancellation)
    {
        using ToolRun run = command.Start($"writing {type.Name()}", cancellation);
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
            throw new IOException($"ffmpeg could not write {type.Name()}: {run.Complaints.Trim()}", brokenPipe);
        }
    }
}
