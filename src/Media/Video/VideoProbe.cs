using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Likewise.Engine.Pixels;
using Likewise.Media.Stills;

namespace Likewise.Media.Video;

/// <summary>What ffprobe says of a video file: its streams, and the time of every frame.</summary>
internal sealed partial class VideoProbe
{
    private const int MaxReportBytes = 64 << 20;
    private const int MostSeconds = 300;

    private readonly MediaLimits _limits;
    private readonly CancellationToken _cancellation;

    public VideoProbe(string path, FileType type, MediaLimits limits, CancellationToken cancellation)
    {
        (Path, Type, _limits, _cancellation) = (path, type, limits, cancellation);
        bool mayEndMidFrame;
        int plays;
        using (FileStream file = FileTypes.Open(path))
        {
            Truncation.Refuse(file, type);
            mayEndMidFrame = Truncation.MayEndMidFrame(file, type);
            plays = type == FileType.Png ? SkiaStill.PngAnimation(file, Chunk.InPng(file)).Plays : 0;
        }

        using JsonDocument json =
            Report(false, "-show_streams", "-show_entries", "packet=stream_index,pts,duration,flags:format_tags=timecode");
        List<ProbedStream> streams = ProbedStream.Each(json.RootElement, "streams", stream => new ProbedStream(stream));

        // An animated AVIF has a still before its track, and a second track for alpha.
        List<ProbedStream> pictures = streams.FindAll(stream =>
            stream is { Kind: "video", IsAttached: false } && (type != FileType.Avif || stream.StatedFrames > 1));
        Stream = (type == FileType.Avif ? pictures.FirstOrDefault() : Chosen(pictures))
            ?? throw new MediaException($"is {type.Name()} without a picture track");
        int? alphaStream = type == FileType.Avif && pictures is [_, var alpha] && alpha.Size == Stream.Size ? alpha.Index : null;
        if (Stream.Size.ShortSide <= 0)
        {
            throw type.TruncatedOrDamaged();
        }

        limits.Check(Stream.Size);
        limits.CheckDuration(Stream.Seconds);
        string format = Stream.PixelFormat ?? throw new MediaException(
            $"has pictures in {Stream.Codec ?? "an unknown codec"}, which this ffmpeg cannot decode, or is a damaged {type.Name()} file");

        var times = new FrameTimes(json.RootElement, Stream, type, mayEndMidFrame, startsMidGroup => Report(
            mayEndMidFrame && !startsMidGroup, "-select_streams", $"{Stream.Index}", "-show_entries", "frame=best_effort_timestamp"));
        Size stored = Upright(Stream.Size), shown = Shown(stored, Upright(Stream.PixelShape));
        Facts = new(type, shown, times.Timeline)
        {
            Plays = plays,
            HasAlpha = Stream.HasAlphaBeside || alphaStream is not null
                || Array.Exists(["yuva", "gbrap", "rgba", "bgra", "argb", "abgr", "ya"], format.StartsWith)
                || (type == FileType.Png && format == "pal8"),
            Video = new(Stream.Index, Stream.Codec, format, Stream.Size, times.Stamps)
            {
                StoredSize = stored,
                PixelShape = shown == stored ? Upright(Stream.PixelShape) : new(1, 1),
                ColorSpace = Stream.ColorSpace,
                ColorRange = Stream.ColorRange,
                ColorTransfer = Stream.ColorTransfer,
                ColorPrimaries = Stream.ColorPrimaries,
                IsInterlaced = Stream.FieldOrder is "tt" or "bb" or "tb" or "bt"
                    || (Stream is { FieldOrder: null, Codec: "h264" } && StartsInterlaced()),
                HasAlphaBeside = Stream.HasAlphaBeside,
                AlphaStream = alphaStream,
                SoundTracks = streams.FindAll(stream => stream.IsPlayableSound)
                    .ConvertAll(sound => new SoundTrack(sound.Index, sound.Codec!, sound.Language)),
                LosesSound = streams.Exists(stream => stream.Kind == "audio") && !streams.Exists(stream => stream.IsPlayableSound),
                Timecode = ReadTimecode(json.RootElement, streams, times.Timeline),
            },
        };

        Size Upright(Size coded) => Stream.IsSideways ? new(coded.Height, coded.Width) : coded;
    }

    public ClipFacts Facts { get; }

    private string Path { get; }

    private FileType Type { get; }

    private ProbedStream Stream { get; }

    private static ProbedStream? Chosen(List<ProbedStream> tracks) => tracks.Find(track => track.IsDefault) ?? tracks.FirstOrDefault();

    /// <summary>
    /// The size with square pixels. One side grows, so that nothing is lost, and to an even length, which every format holds.
    /// Pixels that are nearly square are not worth resampling.
    /// </summary>
    private static Size Shown(Size stored, Size pixel)
    {
        double stretch = (double)pixel.Width / pixel.Height;
        if (Math.Abs(stretch - 1) < 0.01)
        {
            return stored;
        }

        return stretch > 1 ? stored with { Width = Even(stored.Width * stretch) } : stored with { Height = Even(stored.Height / stretch) };

        static int Even(double side) => (int)(2 * Math.Round(side / 2));
    }

    // QuickTime has it on the picture or on a track of its own, and MXF and Matroska on the file. Uneven frames have no rate to count at.
    private Timecode? ReadTimecode(JsonElement report, List<ProbedStream> streams, Timeline timeline)
    {
        ProbedStream? track = streams.Find(stream => stream is { Kind: "data", Timecode: not null });
        string? tag = Stream.Timecode ?? track?.Timecode
            ?? (report.TryGetProperty("format", out JsonElement file) ? ProbedStream.Tag(file, "timecode") : null);
        if (tag is null)
        {
            return null;
        }

        double[] rates = timeline.IsConstant
            ? [1 / timeline.StartOf(1), track?.MeanRate ?? 0]
            : [track?.MeanRate ?? 0, (double)Stream.Rate.Frames / Stream.Rate.Seconds, Math.Round(Stream.MeanRate)];
        return Timecode.Parse(tag, Array.Find(rates, Timecode.IsRate));
    }

    // Before version 5, ffprobe tells this only of frames.
    private bool StartsInterlaced()
    {
        using JsonDocument json = Report(
            false, "-select_streams", $"{Stream.Index}", "-show_entries", "frame=interlaced_frame", "-read_intervals", "%+#4");
        return ProbedStream.Each(json.RootElement, "frames", frame => ProbedStream.Number(frame, "interlaced_frame") == 1).Contains(true);
    }

    private JsonDocument Report(bool refusesDamage, params string[] query)
    {
        using var report = new MemoryStream();
        Tool.Ffprobe.Read(
            Type,
            [
                "-v", "error", .. Ffmpeg.Whitelist(Type), "-max_pixels", $"{Ffmpeg.MaxPixels(_limits)}", "-of", "json=compact=1",
                "-read_intervals", $"%+{(long)Math.Min(_limits.MaxVideoSeconds + 10, int.MaxValue)}", .. query, $"file:{Path}",
            ],
            new((1L << 30) + (40L * Ffmpeg.MaxPixels(_limits)), MostSeconds),
            output =>
            {
                byte[] block = new byte[1 << 16];
                while (output.Read(block) is > 0 and var read)
                {
                    report.Write(block, 0, read);
                    if (report.Length > MaxReportBytes)
                    {
                        throw new MediaException("has too many frames");
                    }
                }
            },
            complaints => Heed(complaints, refusesDamage),
            _cancellation);

        try
        {
            // By way of text, which mends the tags that are not UTF-8.
            return JsonDocument.Parse(Encoding.UTF8.GetString(report.GetBuffer(), 0, (int)report.Length));
        }
        catch (JsonException error)
        {
            throw Type.Damaged(error);
        }
    }

    private void Heed(string complaints, bool refusesDamage)
    {
        if (TooLarge().Match(complaints) is { Success: true, Groups: var sides })
        {
            int Side(int group) => int.Parse(sides[group].Value, CultureInfo.InvariantCulture);
            _limits.Check(new(Side(1), Side(2)));
        }

        if (complaints.Contains("ended prematurely") || complaints.Contains("partial file"))
        {
            throw Type.Truncated();
        }

        if (refusesDamage && FfmpegBuild.TellsOfDamage(complaints))
        {
            throw Type.TruncatedOrDamaged(new IOException(complaints));
        }
    }

    [GeneratedRegex("Picture size ([0-9]{1,9})x([0-9]{1,9}) ")]
    private static partial Regex TooLarge();
}
