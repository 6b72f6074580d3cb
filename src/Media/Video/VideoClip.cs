using FFMpegCore;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>An MP4, MOV, WebM or AVI, which ffmpeg decodes.</summary>
internal sealed class VideoClip(VideoProbe probe) : Clip(probe.Type, probe.Layout)
{
    // HDR, as phones film it, would look grey if its numbers were taken as they are. Its reference white is 203 cd/m² (BT.2408).
    private const string ToneMapping =
        "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.6:desat=0,zscale=t=iec61966-2-1,format=gbrp";

    private protected override void Decode(int first, int count, FrameQueue queue)
    {
        using ToolRun run = Command(first, count).Start($"reading {Type.Name()}", queue.Stopping);
        for (int i = first; i < first + count; i++)
        {
            queue.Put(frame =>
            {
                if (run.Output.ReadAtLeast(frame.Pixels, frame.Pixels.Length, throwOnEndOfStream: false) < frame.Pixels.Length)
                {
                    run.Finish();
                    throw new MediaException($"is a damaged {Type.Name()} file: frame {i} of {FrameCount} cannot be decoded", new IOException(run.Complaints));
                }
            });
        }
    }

    private FFMpegArgumentProcessor Command(int first, int count)
    {
        FrameTimes times = probe.Times;
        string[] filters =
        [
            times.CanSeek ? Invariant($"trim=start_pts={times.StampOf(first)}") : Invariant($"trim=start_frame={first}"),
            probe.Stream.ColorTransfer is "smpte2084" or "arib-std-b67" ? ToneMapping : "null",
            $"scale={Size.Width}:{Size.Height}:{Ffmpeg.ExactScaling}",

            // Raw frames carry no time, so ffmpeg must find nothing in theirs to mend.
            "settb=1,setpts=N",
        ];
        return FFMpegArguments
            .FromFileInput(Ffmpeg.Url(probe.Path), verifyExists: false, input =>
            {
                input.WithWhitelist(Type).WithCustomArgument($"-copyts -max_pixels {probe.MaxPixels}");
                if (probe.HasAlphaBeside)
                {
                    input.WithVideoDecoder(probe.Stream.CodecName == "vp9" ? "libvpx-vp9" : "libvpx");
                }

                if (times.KeySecondFor(first) is { } key)
                {
                    input.WithCustomArgument(Invariant($"-noaccurate_seek -seek_timestamp 1 -ss {Math.Ceiling(key * 1e6) / 1e6:0.000000}"));
                }
            })
            .OutputToFile("pipe:1", output => output
                .WithMap(0, streamIndex: probe.Stream.Index)
                .WithCustomArgument($"-vf {string.Join(',', filters)} -enc_time_base 1")
                .WithFpsMode("passthrough")
                .WithFrameCount(count)
                .WithThreads(1)
                .WithPixelFormat("rgba")
                .ForceFormat("rawvideo"));
    }
}
