using FFMpegCore;
using Likewise.Engine.Imaging;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>Writes H.264 in MP4 and VP9 in WebM, as BT.709 that every browser plays.</summary>
internal static class VideoEncoder
{
    // The encoders' output depends on their thread count, so it must not follow the machine.
    private const int Threads = 4;

    // From version 7, ffmpeg converts a feed that does not say what it is to what the output is said to be.
    private const string FeedColors = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv";

    public static void WriteMp4(FrameQueue frames, string path, ClipLayout layout)
    {
        // H.264 in 4:2:0 has no odd sizes, so the last column or row is doubled.
        Size even = new((layout.Size.Width + 1) & ~1, (layout.Size.Height + 1) & ~1);
        layout = layout with { Size = even, HasAlpha = false };
        layout = NeedsEndMark(FileType.Mp4, layout.Timeline) ? layout with { Timeline = layout.Timeline.InMilliseconds() } : layout;
        Write(frames, path, FileType.Mp4, layout, output =>
        {
            // With its look-ahead put back, superfast is as faithful as veryfast, in 60 % of the time and a tenth more bytes.
            output.WithVideoCodec("libx264").WithSpeedPreset("superfast").WithCustomArgument("-mbtree 1 -rc-lookahead 10")
                .WithConstantRateFactor(17).WithFastStart().ForceFormat("mp4");
            if (!layout.Timeline.IsConstant)
            {
                // Reordered frames would give the last frame's length to another.
                long meanRate = (long)Math.Ceiling(layout.Timeline.FrameCount / layout.Timeline.Seconds);
                output.WithCustomArgument($"-bf 0 -x264-params fps={meanRate} -video_track_timescale {layout.Timeline.TicksPerSecond}");
            }
        });
    }

    public static void WriteWebM(FrameQueue frames, string path, ClipLayout layout)
    {
        // WebM counts milliseconds. In a finer unit a frame's length can round to zero, which the encoder refuses.
        Timeline timeline = layout.Timeline.IsConstant ? layout.Timeline : layout.Timeline.InMilliseconds();
        Write(frames, path, FileType.WebM, layout with { Timeline = timeline }, output => output
            .WithVideoCodec("libvpx-vp9")
            .WithConstantRateFactor(18)
            .WithCustomArgument("-b:v 0 -deadline realtime -cpu-used 7 -row-mt 1 -lag-in-frames 0 -auto-alt-ref 0")
            .ForceFormat("webm"));
    }

    private static void Write(FrameQueue frames, string path, FileType type, ClipLayout layout, Action<FFMpegOutputOptions> codec)
    {
        Timeline timeline = layout.Timeline;
        FFMpegArguments inputs = FrameFeed.Input(timeline.IsConstant ? $"{timeline.TicksPerSecond}/{timeline.TicksOf(0)}" : null);
        if (layout.Sound is { } track)
        {
            inputs.AddFileInput(Ffmpeg.Url(track.Path), verifyExists: false, input =>
                input.WithWhitelist(track.Type).WithCustomArgument(Invariant($"-copyts -vn -itsoffset {track.Delay:0.000000}")));
        }

        FFMpegArgumentProcessor command = inputs.OutputToFile(Ffmpeg.Url(path), output =>
        {
            output.WithMap(0).WithThreads(Threads).WithoutMetadata().WithoutChapters()
                .WithCustomArgument($"-vf setsar={layout.PixelShape.Width}/{layout.PixelShape.Height}:max=65535,{FeedColors}")
                .WithCustomArgument("-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv -fflags +bitexact");
            if (!timeline.IsConstant)
            {
                KeepTimes(output, timeline);
            }

            codec(output);
            AddSound(output, type, layout.Sound);
        });
        FrameFeed.Run(command, type, input => Feed(input, frames, layout, NeedsEndMark(type, timeline)), frames.Stopping);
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

    // An ffmpeg that cannot set a duration gives an MP4's last frame none, and cuts it off. So a copy follows it, to be cut instead.
    private static bool NeedsEndMark(FileType type, Timeline timeline) =>
        type == FileType.Mp4 && !timeline.IsConstant && !FfmpegBuild.Installed.HasFrameRateModes;

    private static void Feed(Stream input, FrameQueue frames, ClipLayout layout, bool marksEnd)
    {
        var planes = new Yuv420(layout.Size, layout.HasAlpha, Yuv420.Bt709Red, Yuv420.Bt709Blue, isFullRange: false);
        FrameFeed.WriteHeader(input, layout.HasAlpha ? FrameFeed.YuvWithAlpha : FrameFeed.Yuv, layout.Size, layout.Timeline.TicksPerSecond);
        frames.TakeAll((frame, index) =>
        {
            if (!layout.HasAlpha && !frame.IsOpaqueRgba())
            {
                Alpha.Flatten(frame.Pixels, ground: 0);
            }

            planes.FromRgba(frame);
            FrameFeed.WriteFrame(input, planes.Bytes, layout.Timeline.TickOf(index));
        });
        if (marksEnd)
        {
            FrameFeed.WriteFrame(input, planes.Bytes, layout.Timeline.TickOf(layout.Timeline.FrameCount));
        }
    }

    private static void AddSound(FFMpegOutputOptions output, FileType type, Sound? sound)
    {
        if (sound is null)
        {
            return;
        }

        output.WithMap(1, streamIndex: sound.Stream);
        if (type == FileType.Mp4 ? sound.Codec is "aac" or "mp3" : sound.Codec is "opus" or "vorbis")
        {
            output.WithAudioCodec("copy");
        }
        else
        {
            // Opus knows few channel layouts.
            output.WithAudioCodec(type == FileType.Mp4 ? "aac" : "libopus").WithAudioBitrate(192)
                .WithCustomArgument("-af aformat=channel_layouts=mono|stereo|5.1|7.1");
        }
    }
}
