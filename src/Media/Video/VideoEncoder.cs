using System.Text;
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

            // Reordered frames would give the last frame's length to another, and would reach back before a segment's start.
            // Segments share one set of parameters, which is stored once.
            Timeline timeline = layout.Timeline;
            if (!timeline.IsConstant || timeline.IsSegment)
            {
                output.WithCustomArgument($"-bf 0 -x264-params stitchable=1{(timeline.IsConstant ? "" : $":fps={timeline.MeanRate}")}");
            }
        });
        H264Level.Declare(path, layout.Size, layout.Timeline);
    }

    public static void WriteWebM(FrameQueue frames, string path, ClipLayout layout)
    {
        Write(frames, path, Container.WebM, layout with { Timeline = AsStored(layout.Timeline, "webm") }, output => output
            .WithVideoCodec("libvpx-vp9")
            .WithConstantRateFactor(18)
            .WithCustomArgument("-b:v 0 -deadline realtime -cpu-used 7 -row-mt 1 -lag-in-frames 0 -auto-alt-ref 0"));
    }

    public static void WriteMov(FrameQueue frames, string path, ClipLayout layout)
    {
        // A fixed quantizer spares the search for a bit rate, which is most of the encoder's time.
        Write(frames, path, Container.Mov, layout, output =>
            output.WithVideoCodec("prores_ks").WithCustomArgument("-profile:v 4444 -qscale:v 2 -alpha_bits 8 -vendor apl0"));
        ProResMovie.Repair(path, layout.HasAlpha, frames.Stopping);
    }

    /// <summary>WebM counts milliseconds. In a finer unit a frame's length can round to zero, which the encoder refuses.</summary>
    public static Timeline AsStored(Timeline timeline, string format) =>
        format == "webm" && !timeline.IsConstant ? timeline.InMilliseconds() : timeline;

    /// <summary>Copies the pictures of files that were written here, one after the other, and adds the layout's sound.</summary>
    public static void Join(IReadOnlyList<Segment> segments, string path, string format, ClipLayout layout, CancellationToken cancellation)
    {
        Timeline timeline = layout.Timeline;
        Container container = format switch { "mp4" => Container.Mp4, "webm" => Container.WebM, _ => Container.Mov };
        FFMpegArguments list = FFMpegArguments.FromFileInput("pipe:0", verifyExists: false, input =>
            input.WithCustomArgument("-protocol_whitelist pipe,file -safe 0 -auto_convert 0").ForceFormat("concat"));
        Mux(list, path, container, layout, WriteList, output =>
        {
            output.WithCustomArgument("-c:v copy");
            if (container == Container.WebM)
            {
                RestoreWebM(output, layout);
            }
        }, cancellation);
        if (container == Container.Mp4)
        {
            H264Level.Declare(path, Even(layout.Size), timeline);
        }

        void WriteList(Stream input)
        {
            foreach (var (file, first, count) in segments)
            {
                // The list counts microseconds. Lengths are the differences of rounded times, so that nothing drifts.
                long length = Microseconds(first + count) - Microseconds(first);
                input.Write(Encoding.UTF8.GetBytes($"file 'file:{Path.GetFullPath(file).Replace("'", @"'\''")}'\nduration {length}us\n"));
            }
        }

        long Microseconds(int frame) => (long)Math.Round(1e6 * timeline.StartOf(frame - segments[0].First));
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
        FFMpegArguments feed = FrameFeed.Input(timeline.IsConstant ? $"{timeline.TicksPerSecond}/{timeline.TicksOf(0)}" : null);
        Mux(feed, path, container, layout, input => Feed(input, frames, layout), output =>
        {
            output.WithThreads(Threads)
                .WithCustomArgument($"-vf {conversion}setsar={layout.PixelShape.Width}/{layout.PixelShape.Height}:max=65535,{FeedColors}")
                .WithCustomArgument("-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv");
            if (!timeline.IsConstant)
            {
                KeepLastLength(output.WithCustomArgument($"-enc_time_base:v 1/{timeline.TicksPerSecond}"), timeline);
            }

            codec(output);
        }, frames.Stopping);
    }

    /// <summary>Writes the picture of the first input, which is fed, with the layout's sound and timecode.</summary>
    private static void Mux(
        FFMpegArguments inputs, string path, Container container, ClipLayout layout, Action<Stream> feed,
        Action<FFMpegOutputOptions> picture, CancellationToken cancellation)
    {
        Timeline timeline = layout.Timeline;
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
            picture(container.Mux(output.WithMap(0).WithoutMetadata().WithoutChapters().WithCustomArgument("-fflags +bitexact")));
            if (container != Container.WebM && !timeline.IsConstant)
            {
                output.WithCustomArgument($"-video_track_timescale {timeline.TicksPerSecond}");
            }

            if (addedLater is null && layout.Timecode is { } timecode)
            {
                output.WithCustomArgument($"-timecode {timecode}");
            }

            if (layout.Sound is { } sound)
            {
                container.Sound.Add(sound, output);
            }
        });
        FrameFeed.Run(command, container.Name, layout, feed, cancellation);
        if (addedLater is not null)
        {
            TimecodeTrack.Add(path, container.Mux, addedLater, layout, cancellation);
        }
    }

    /// <summary>What a copy of WebM's segments loses.</summary>
    private static void RestoreWebM(FFMpegOutputOptions output, ClipLayout layout)
    {
        Timeline timeline = layout.Timeline;
        if (timeline.IsConstant)
        {
            // Each segment has rounded its stamps to milliseconds from its own start.
            output.WithCustomArgument($"-bsf:v setts=ts=N*{timeline.TicksOf(0)}/{timeline.TicksPerSecond}/TB");
        }
        else
        {
            KeepLastLength(output, timeline);
        }

        if (layout.HasAlpha)
        {
            output.WithCustomArgument("-metadata:s:v:0 alpha_mode=1");
        }
    }

    // Only the last frame's length is stored; the others follow from the stamps.
    private static void KeepLastLength(FFMpegOutputOptions output, Timeline timeline)
    {
        long unit = timeline.TicksPerSecond, last = timeline.TicksOf(timeline.FrameCount - 1);
        output.WithCustomArgument(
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
