using FFMpegCore;

namespace Likewise.Media.Video;

/// <summary>
/// Writes GIF with one palette and ordered dither, so that a pixel that is still stays still. The palette is known only
/// after the last frame, so the frames wait on disk rather than in memory.
/// </summary>
internal static class GifEncoder
{
    private const int TicksPerSecond = 100;

    // Browsers stretch a shorter delay to 100 ms, so above 50 frames a second some frames are dropped to keep the pace.
    private const int ShortestDelay = 2;

    public static void Write(FrameQueue frames, string path, ClipLayout layout)
    {
        const string keepTimes = "-enc_time_base 1/100";
        using var scratch = new ScratchFolder();
        string spool = Ffmpeg.Url(scratch["frames.nut"]), palette = Ffmpeg.Url(scratch["palette.png"]);
        Timeline timeline = layout.Timeline;
        long TickOf(int frame) => (long)Math.Round(timeline.StartOf(frame) * TicksPerSecond);

        FFMpegArgumentProcessor collect = FrameFeed.Input().OutputToMany(outputs => outputs
            .OutputToFile(spool, output => output.WithVideoCodec("utvideo").WithPixelFormat("gbrap").WithCustomArgument(keepTimes))
            .OutputToFile(palette, output => output.WithCustomArgument("-vf palettegen -update 1")));
        List<int> kept = [0];
        for (int frame = 1; frame < timeline.FrameCount; frame++)
        {
            if (TickOf(frame) - TickOf(kept[^1]) >= ShortestDelay)
            {
                kept.Add(frame);
            }
        }

        long finalDelay = Math.Clamp(TickOf(timeline.FrameCount) - TickOf(kept[^1]), ShortestDelay, ushort.MaxValue);
        int repeats = timeline.Plays switch { 0 => 0, 1 => -1, var plays => plays - 1 };
        FFMpegArgumentProcessor quantize = FFMpegArguments
            .FromFileInput("pipe:0", verifyExists: false, input => input.ForceFormat("png_pipe"))
            .AddFileInput(spool, verifyExists: false)
            .OutputToFile(Ffmpeg.Url(path), output => output
                .WithCustomArgument("-lavfi [1][0]paletteuse=dither=bayer:bayer_scale=5")
                .WithCustomArgument($"{keepTimes} -loop {repeats} -final_delay {finalDelay}")
                .ForceFormat("gif"));

        // The second ffmpeg starts up beside the first, and waits for the palette before it opens the frames.
        FrameFeed.Run(quantize, "GIF", layout, FeedPalette, frames.Stopping);

        void FeedPalette(Stream input)
        {
            FrameFeed.Run(collect, "GIF", layout, Feed, frames.Stopping);
            input.Write(File.ReadAllBytes(scratch["palette.png"]));
        }

        void Feed(Stream input)
        {
            FrameFeed.WriteHeader(input, FrameFeed.Rgba, layout.Size, TicksPerSecond);
            frames.TakeAll((frame, index) =>
            {
                if (kept.BinarySearch(index) >= 0)
                {
                    FrameFeed.WriteFrame(input, frame, TickOf(index));
                }
            });
        }
    }
}
