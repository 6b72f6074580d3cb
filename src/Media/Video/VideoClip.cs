using System.Runtime.InteropServices;
using FFMpegCore;
using Likewise.Engine;
using Likewise.Engine.Pixels;
using static System.FormattableString;

namespace Likewise.Media.Video;

/// <summary>A video, or an animated PNG or AVIF, which ffmpeg decodes.</summary>
internal sealed class VideoClip : Clip
{
    /// <summary>The seconds between frames on their way out of ffmpeg.</summary>
    private const int Spacing = 10_000;

    /// <summary>How many pixels ffmpeg decodes in the time that it takes to start, about.</summary>
    private const long PixelsPerStart = 40_000_000;

    /// <summary>Each holds frames of its own, and ffmpeg's choice, up to 16, decodes far faster than any method takes them.</summary>
    private const int MostThreads = 4;

    private readonly string _path;
    private readonly VideoFacts _video;
    private readonly MediaLimits _limits;
    private readonly VideoColors _colors;
    private readonly string? _deinterlacer;
    private volatile byte[]? _kept;

    public VideoClip(string path, ClipFacts facts, VideoFacts video, MediaLimits limits)
        : base(facts)
    {
        (_path, _video, _limits, _colors, StoredSize) = (path, video, limits, new(video), video.StoredSize);
        Layout = Layout with
        {
            PixelShape = video.PixelShape,
            Timecode = video.Timecode,
            Sound = video.SoundTracks.Count > 0 ? new(path, Type, video.SoundTracks, -video.Stamps.FirstSecond) : null,
        };
        List<MediaWarning> warnings = [];
        if (_colors.IsGuessedHd)
        {
            warnings.Add(MediaWarning.ColorGuessed("does not name its colour matrix, so it was taken as BT.709, as players take HD"));
        }

        if (_colors.Encoding.IsHdr)
        {
            warnings.Add(MediaWarning.ToneMapped);
        }

        if (video.IsInterlaced)
        {
            _deinterlacer = FfmpegBuild.Installed.FirstFilter("reading interlaced video", "bwdif", "yadif");
            warnings.Add(new("deinterlaced", "is interlaced, so each frame was rebuilt around its first field"));
        }

        if (video.LosesSound)
        {
            warnings.Add(new("sound_dropped", "has sound that this ffmpeg cannot decode, so the result is silent"));
        }

        Warnings = warnings;
    }

    // A decoder holds its reference frames and one for each thread, and the filters and the pipe hold a few more.
    public override long DecodingBytes => Ffmpeg.IdleBytes + QueuedBytes + (IsReadAgain ? MostKeptBytes : 0)
        + (_video.CodedSize.Area * (PlanesOf(Size) is null ? 80 : 30));

    private protected override bool DecodesAtAnySize => true;

    private string Purpose => $"reading {Type.Name()}";

    private string PixelFormat => _video switch
    {
        { AlphaStream: not null } => "rgba",
        { HasAlphaBeside: true, PixelFormat: "yuv420p" } => "yuva420p",
        _ => _video.PixelFormat,
    };

    public override bool IsSoonerBySeeking(int position, int frame) =>
        _video.Stamps.FramesSkippedBySeeking(position, frame) * Size.Area > PixelsPerStart;

    private protected override Yuv420? PlanesOf(Size size) => _colors.Planes(size, PixelFormat);

    private protected override void Decode(FrameRun frames, FrameQueue queue)
    {
        for (int first = 0, end = 1; first < frames.Count; end++)
        {
            if (end == frames.Count || (frames.Step > 1 && IsSoonerBySeeking(frames[end - 1] + 1, frames[end])))
            {
                DecodeWithoutSeeking(new(frames[first], end - first, frames.Step), queue);
                first = end;
            }
        }
    }

    private protected override void Unpack(Yuv420? planes, byte[] bytes, Image frame)
    {
        if (planes is null)
        {
            base.Unpack(planes, bytes, frame);
            return;
        }

        planes.ToRgba(bytes, frame);
        _colors.Encoding.ToSrgb(frame);
    }

    private void DecodeWithoutSeeking(FrameRun frames, FrameQueue queue)
    {
        (int length, bool canKeep) = (queue.FrameBytes, queue.Planes is not null && queue.Size == Size);
        if (canKeep && _kept is { } kept)
        {
            for (int i = frames.First; i <= frames.Last; i += frames.Step)
            {
                queue.PutBytes(buffer => kept.AsSpan(i * length, length).CopyTo(buffer));
            }

            return;
        }

        byte[]? keeping = canKeep && IsReadAgain && frames.Count == FrameCount && (long)FrameCount * length <= MostKeptBytes
            ? LargeArray.Uninitialized<byte>(FrameCount * length)
            : null;
        ushort[]? deep = _colors.Encoding.IsHdr ? new ushort[length] : null;
        string packed = deep is null ? "rgba" : "rgba64le";
        Allowance allowance = Ffmpeg.AllowanceFor(Size, frames.Last + 1 - _video.Stamps.FramesSkippedBySeeking(0, frames.First));
        using ToolRun run = Command(frames, queue.Size, queue.Planes is null ? packed : PixelFormat)
            .Start(Purpose, allowance, stopsAtErrors: !_video.Stamps.StartsMidGroup, queue.Stopping);
        for (int i = frames.First; i <= frames.Last; i += frames.Step)
        {
            queue.PutBytes(buffer =>
            {
                Span<byte> bytes = deep is null ? buffer.AsSpan(0, length) : MemoryMarshal.AsBytes(deep.AsSpan());
                if (run.Output.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                {
                    run.Finish();
                    throw FfmpegBuild.Installed.Explain(Purpose, run.Complaints) ?? new MediaException(
                        $"is a damaged {Type.Name()} file: frame {i} of {FrameCount} cannot be decoded", new IOException(run.Complaints));
                }

                if (keeping is not null)
                {
                    bytes.CopyTo(keeping.AsSpan(i * length));
                }
                else if (deep is not null)
                {
                    _colors.Encoding.ToSrgb(deep, buffer.AsSpan(0, length));
                }
                else if (queue.Planes is null)
                {
                    _colors.Encoding.ToSrgb(queue.AsImage(buffer));
                }
            });
        }

        _kept = keeping ?? _kept;
    }

    private FFMpegArgumentProcessor Command(FrameRun frames, Size size, string pixelFormat)
    {
        // A deinterlacer looks at the frame before, and a frame must not depend on where reading began.
        FrameStamps times = _video.Stamps;
        int first = frames.First, start = _deinterlacer is null ? first : Math.Max(0, first - 1);

        // A method that takes every frame needs most of the cores itself.
        int threads = Math.Clamp(Environment.ProcessorCount / (frames.Step > 1 ? 1 : 2), 1, MostThreads);
        bool isRgb = pixelFormat.StartsWith("rgba", StringComparison.Ordinal);
        string Scaling(Size to) => $"scale={to.Width}:{to.Height}:{Ffmpeg.ExactScaling}{(isRgb ? _colors.ScalerOption : "")}";
        string[] filters =
        [
            $"[0:{_video.Stream}]"
                + (_video.AlphaStream is { } alpha ? $"{Scaling(Size)},format=rgba[colors];[colors][0:{alpha}]alphamerge" : "null"),
            times.CanSeek ? Invariant($"trim=start_pts={times.Frames[start]}") : Invariant($"trim=start_frame={start}"),
            _deinterlacer is null
                ? "null"
                : Invariant($"{_deinterlacer}=mode=send_frame:deint=interlaced,trim=start_frame={first - start}"),
            frames.Step > 1 ? Invariant($"framestep={frames.Step}") : "null",
            Scaling(size),

            // On its direct way to packed 16-bit RGB, ffmpeg 9.0 gets the colours wrong.
            _colors.Encoding.IsHdr ? "format=gbrap16le" : "null",

            // Raw frames carry no time. Spaced evenly and further apart than any of them lasts, none is dropped or repeated,
            // and that takes no flag that differs between versions.
            $"settb=1,setpts=N*{Spacing}",
        ];
        return FFMpegArguments
            .FromFileInput(Ffmpeg.Url(_path), verifyExists: false, input =>
            {
                input.WithWhitelist(Type).WithCustomArgument($"-copyts -max_pixels {Ffmpeg.MaxPixels(_limits)} -threads {threads}");
                if (_video.HasAlphaBeside)
                {
                    input.WithVideoDecoder(_video.Codec == "vp9" ? "libvpx-vp9" : "libvpx");
                }

                if (times.KeySecondFor(start) is { } key)
                {
                    input.WithCustomArgument(Invariant($"-noaccurate_seek -seek_timestamp 1 -ss {Math.Ceiling(key * 1e6) / 1e6:0.000000}"));
                }
            })
            .OutputToFile("pipe:1", output => output
                .WithCustomArgument($"-filter_complex {string.Join(',', filters)} -r 1/{Spacing} -avioflags direct")
                .WithFrameCount(frames.Count)
                .WithThreads(1)
                .WithPixelFormat(pixelFormat)
                .ForceFormat("rawvideo"));
    }
}
