using FFMpegCore;
using Likewise.Engine;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>An MP4, MOV, WebM or AVI, which ffmpeg decodes.</summary>
internal sealed class VideoClip(VideoProbe probe) : Clip(probe.Type, probe.Layout)
{
    // HDR, as phones film it, would look grey if its numbers were taken as they are. Its reference white is 203 cd/m² (BT.2408).
    private const string ToneMapping =
        "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.6:desat=0,zscale=t=iec61966-2-1,format=gbrp";

    private volatile byte[]? _kept;

    private bool IsHdr => probe.Stream.ColorTransfer is "smpte2084" or "arib-std-b67";

    private string PixelFormat => probe.Stream is { HasAlphaBeside: true, PixelFormat: "yuv420p" } ? "yuva420p" : probe.Stream.PixelFormat!;

    private protected override void Decode(int first, int count, FrameQueue queue)
    {
        Yuv420? planes = Planes();
        if (planes is not null && _kept is { } kept)
        {
            for (int i = first; i < first + count; i++)
            {
                kept.AsSpan(i * planes.Bytes.Length, planes.Bytes.Length).CopyTo(planes.Bytes);
                queue.Put(planes.ToRgba);
            }

            return;
        }

        byte[]? keeping = planes is not null && IsReadAgain && count == FrameCount && (long)count * planes.Bytes.Length <= MostKeptBytes
            ? LargeArray.Uninitialized<byte>(count * planes.Bytes.Length)
            : null;
        using ToolRun run = Command(first, count, planes is null ? "rgba" : PixelFormat).Start($"reading {Type.Name()}", queue.Stopping);
        for (int i = first; i < first + count; i++)
        {
            queue.Put(frame =>
            {
                Span<byte> bytes = planes is null ? frame.Pixels : planes.Bytes;
                if (run.Output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                {
                    run.Finish();
                    throw new MediaException(
                        $"is a damaged {Type.Name()} file: frame {i} of {FrameCount} cannot be decoded", new IOException(run.Complaints));
                }

                if (keeping is not null)
                {
                    bytes.CopyTo(keeping.AsSpan(i * bytes.Length));
                }

                planes?.ToRgba(frame);
            });
        }

        _kept = keeping ?? _kept;
    }

    /// <summary>Null for the rarer kinds of video, which ffmpeg converts.</summary>
    private Yuv420? Planes()
    {
        if (IsHdr || PixelFormat is not ("yuv420p" or "yuvj420p" or "yuva420p")
            || probe.Stream.ColorSpace is not (null or "bt709" or "bt470bg" or "smpte170m"))
        {
            return null;
        }

        var (red, blue) = probe.Stream.ColorSpace == "bt709" ? (Yuv420.Bt709Red, Yuv420.Bt709Blue) : (Yuv420.Bt601Red, Yuv420.Bt601Blue);
        return new(Size, PixelFormat == "yuva420p", red, blue, isFullRange: PixelFormat == "yuvj420p" || probe.Stream.ColorRange == "pc");
    }

    private FFMpegArgumentProcessor Command(int first, int count, string pixelFormat)
    {
        FrameTimes times = probe.Times;
        string[] filters =
        [
            times.CanSeek ? Invariant($"trim=start_pts={times.StampOf(first)}") : Invariant($"trim=start_frame={first}"),
            IsHdr ? ToneMapping : "null",
            $"scale={Size.Width}:{Size.Height}:{Ffmpeg.ExactScaling}",

            // Raw frames carry no time, so ffmpeg must find nothing in theirs to mend.
            "settb=1,setpts=N",
        ];
        return FFMpegArguments
            .FromFileInput(Ffmpeg.Url(probe.Path), verifyExists: false, input =>
            {
                input.WithWhitelist(Type).WithCustomArgument($"-copyts -max_pixels {probe.MaxPixels}");
                if (probe.Stream.HasAlphaBeside)
                {
                    input.WithVideoDecoder(probe.Stream.Codec == "vp9" ? "libvpx-vp9" : "libvpx");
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
                .WithPixelFormat(pixelFormat)
                .ForceFormat("rawvideo"));
    }
}
