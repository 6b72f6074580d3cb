using FFMpegCore;
using Likewise.Engine.Pixels;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>Writes H.264 in MP4 and VP9 in WebM, which every browser plays, and ProRes 4444 in MOV. All are BT.709.</summary>
internal static class VideoEncoder
{
    /// <summary>From this many pixels, H.264 does without a look-ahead.</summary>
    public const long LargeFrame = 1_500_000;

    // The encoders' output depends on their thread count, so it must not follow the machine.
    private const int Threads = 4;

    // From version 7, ffmpeg converts a feed that does not say what it is to what the output is said to be.
    private const string FeedColors = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv";

    /// <summary>The planes that a format's frames are fed in, or null for RGBA.</summary>
    public static Yuv420? PlanesFor(string format, ClipLayout layout) => format switch
    {
        "mp4" => new(Even(layout.Size), hasAlpha: false, Yuv420.Bt709Red, Yuv420.Bt709Blue, isFullRange: false),
        "webm" => new(layout.Size, layout.HasAlpha, Yuv420.Bt709Red, Yuv420.Bt709Blue, isFullRange: false),
        _ => null,
    };

    public static void WriteMp4(FrameQueue frames, string path, ClipLayout layout)
    {
        layout = layout with { Size = Even(layout.Size), HasAlpha = false };
        Write(frames, path, Container.Mp4, layout, output =>
        {
            output.WithVideoCodec("libx264").WithSpeedPreset("superfast").WithCustomArgument(H264Tuning(layout.Size));
            if (!layout.Timeline.IsConstant)
            {
                // Reordered frames would give the last frame's length to another.
                long meanRate = (long)Math.Ceiling(layout.Timeline.FrameCount / layout.Timeline.Seconds);
                output.WithCustomArgument($"-bf 0 -x264-params fps={meanRate} -video_track_timescale {layout.Timeline.TicksPerSecond}");
            }
        });
        H264Level.Declare(path, layout.Size, layout.Timeline);
    }

    public static void WriteWebM(FrameQueue frames, string path, ClipLayout layout)
    {
        // WebM counts milliseconds. In a finer unit a frame's length can round to zero, which the encoder refuses.
        Timeline timeline = layout.Timeline.IsConstant ? layout.Timeline : layout.Timeline.InMilliseconds();
        Write(frames, path, Container.WebM, layout with { Timeline = timeline }, output => output
            .WithVideoCodec("libvpx-vp9")
            .WithConstantRateFactor(18)
            .WithCustomArgument("-b:v 0 -deadline realtime -cpu-used 7 -row-mt 1 -lag-in-frames 0 -auto-alt-ref 0"));
    }

    public static void WriteMov(FrameQueue frames, string path, ClipLayout layout)
    {
        Write(frames, path, Container.Mov, layout, output =>
        {
            // A fixed quantizer spares the search for a bit rate, which is most of the encoder's time.
            output.WithVideoCodec("prores_ks").WithCustomArgument("-profile:v 4444 -qscale:v 2 -alpha_bits 8 -vendor apl0");
            if (!layout.Timeline.IsConstant)
            {
                output.WithCustomArgument($"-video_track_timescale {layout.Timeline.TicksPerSecond}");
            }
        });
        ProResMovie.Repair(path, layout.HasAlpha, frames.Stopping);
    }

    // H.264 in 4:2:0 has no odd sizes, so the last column or row is doubled.
    private static Size Even(Size size) => new((size.Width + 1) & ~1, (size.Height + 1) & ~1);

    // With its look-ahead put back, superfast is as faithful as veryfast, in 60 % of the time and a tenth more bytes.
    // From 1080p the look-ahead is a third of the time and half of the memory. A fixed quantizer, fine enough to be as faithful, needs
    // none, for a third to two thirds more bytes. Threads that share one frame hold fewer, at no loss where slices are large.
    private static string H264Tuning(Size size) =>
        size.Area < LargeFrame ? "-crf 17 -mbtree 1 -rc-lookahead 10" : "-qp 18 -bf 0 -weightp 0 -sc_threshold 0 -thread_type slice";

    private static void Write(FrameQueue frames, string path, Container container, ClipLayout layout, Action<FFMpegOutputOptions> codec)
    {
        string conversion = frames.Planes is null
            ? $"scale=out_color_matrix=bt709:out_range=tv:{Ffmpeg.ExactScaling},format={(layout.HasAlpha ? "yuva" : "yuv")}444p10le,"
            : "";
        Timeline timeline = layout.Timeline;
        FFMpegArguments inputs = FrameFeed.Input(timeline.IsConstant ? $"{timeline.TicksPerSecond}/{timeline.TicksOf(0)}" : null);
        if (layout.Sound is { } track)
        {
            inputs.AddFileInput(Ffmpeg.Url(track.Path), verifyExists: false, input =>
                input.WithWhitelist(track.Type).WithCustomArgument(Invariant($"-copyts -vn -itsoffset {track.Delay:0.000000}")));
        }

        Timecode? addedLater = container != Container.WebM && layout.Timecode is { } code && !TimecodeTrack.CanBeEncoded(code, timeline)
            ? code
            : null;
        FFMpegArgumentProcessor command = inputs.OutputToFile(Ffmpeg.Url(path), output =>
        {
            output.WithMap(0).WithThreads(Threads).WithoutMetadata().WithoutChapters()
                .WithCustomArgument($"-vf {conversion}setsar={layout.PixelShape.Width}/{layout.PixelShape.Height}:max=65535,{FeedColors}")
                .WithCustomArgument("-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv -fflags +bitexact");
            if (!timeline.IsConstant)
            {
                KeepTimes(output, timeline);
            }

            codec(container.Mux(output));
            if (addedLater is null && layout.Timecode is { } timecode)
            {
                output.WithCustomArgument($"-timecode {timecode}");
            }

            if (layout.Sound is { } sound)
            {
                container.Sound.Add(sound, output);
            }
        });
        FrameFeed.Run(command, container.Name, layout, input => Feed(input, frames, layout), frames.Stopping);
        if (addedLater is not null)
        {
            TimecodeTrack.Add(path, container.Mux, addedLater, layout, frames.Stopping);
        }
    }

    // Only the last frame's length is stored; the others follow from the stamps.
    private static void KeepTimes(FFMpegOutputOptions output, Timeline timeline)
    {
        long unit = timeline.TicksPerSecond, last = timeline.TicksOf(timeline.FrameCount - 1);
        output.WithCustomArgument($"-enc_time_base:v 1/{unit}").WithCustomArgument(
            FfmpegBuild.Installed.HasFrameRateModes
                ? $"-fps_mode passthrough -bsf:v setts=duration={last}"
                : $"-vsync passthrough -r {unit}/{last}");
    }

    private static void Feed(Stream input, FrameQueue frames, ClipLayout layout)
    {
        Timeline timeline = layout.Timeline;
        ReadOnlySpan<byte> planes = layout.HasAlpha ? FrameFeed.YuvWithAlpha : FrameFeed.Yuv;
        ReadOnlySpan<byte> tag = frames.Planes is null ? FrameFeed.Rgba : planes;
        FrameFeed.WriteHeader(input, tag, layout.Size, timeline.TicksPerSecond);
        frames.TakeAll((frame, index) => FrameFeed.WriteFrame(input, frame.AsSpan(0, frames.FrameBytes), timeline.TickOf(index)));
    }

    private sealed record Container(string Name, SoundEncoding Sound, Func<FFMpegOutputOptions, FFMpegOutputOptions> Mux)
    {
        public static Container Mp4 { get; } = new("MP4", SoundEncoding.Mp4, output => output.WithFastStart().ForceFormat("mp4"));

        public static Container WebM { get; } = new("WebM", SoundEncoding.WebM, output => output.ForceFormat("webm"));

        public static Container Mov { get; } = new("MOV", SoundEncoding.Mov, output => output.ForceFormat("mov"));
    }
}
