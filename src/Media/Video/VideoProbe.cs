using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>What ffprobe says of a video file: its streams, and the time of every frame.</summary>
internal sealed partial class VideoProbe
{
    private const int MaxReportBytes = 64 << 20;

    private readonly MediaLimits _limits;
    private readonly CancellationToken _cancellation;

    public VideoProbe(string path, FileType type, MediaLimits limits, CancellationToken cancellation)
    {
        (Path, Type, _limits, _cancellation) = (path, type, limits, cancellation);
        using (FileStream file = FileTypes.Open(path))
        {
            Truncation.Refuse(file, type);
        }

        using JsonDocument json = Report("-show_format", "-show_streams", "-show_entries", "packet=stream_index,pts,duration,flags");
        List<ProbedStream> streams = ProbedStream.Each(json.RootElement, "streams", stream => new ProbedStream(stream));
        List<ProbedStream> pictures = streams.FindAll(stream => stream is { Kind: "video", IsAttached: false });
        Stream = pictures.Find(stream => stream.IsDefault) ?? pictures.FirstOrDefault()
            ?? throw new MediaException($"is {(type == FileType.WebM ? "a" : "an")} {type.Name()} file without a picture track");
        limits.Check(Stream.Size.ShortSide > 0 ? Stream.Size : throw type.Damaged());
        limits.CheckDuration(Stream.Seconds);
        string format = Stream.PixelFormat
            ?? throw new MediaException($"is a damaged {type.Name()} file, or in a codec that ffmpeg cannot read");

        Times = new(
            json.RootElement,
            Stream,
            start => Stream.Seconds + (type == FileType.WebM ? 0 : start),
            () => Report("-select_streams", $"{Stream.Index}", "-show_entries", "frame=best_effort_timestamp"));
        double delay = Math.Min(0, (ProbedStream.Number(json.RootElement.GetProperty("format"), "start_time") ?? 0) - Times.FirstSecond);
        Layout = new(Upright(Stream.Size), Times.Timeline)
        {
            HasAlpha = Stream.HasAlphaBeside || Array.Exists(["yuva", "gbrap", "rgba", "bgra", "argb", "abgr", "ya"], format.StartsWith),
            PixelShape = Upright(Stream.PixelShape),
            Sound = streams.Find(stream => stream.Kind == "audio") is { Codec: not null } sound
                ? new(path, type, sound.Index, sound.Codec, delay)
                : null,
        };

        Size Upright(Size stored) => Stream.IsSideways ? new(stored.Height, stored.Width) : stored;
    }

    public string Path { get; }

    public FileType Type { get; }

    public ProbedStream Stream { get; }

    public FrameTimes Times { get; }

    public ClipLayout Layout { get; }

    /// <summary>Holds a decoder to the limit whatever the stream says later on, with room for its padding.</summary>
    public int MaxPixels => (int)Math.Min(int.MaxValue, (_limits.MaxMegapixels * 1.1e6) + 100_000);

    private JsonDocument Report(params string[] query)
    {
        using var report = new MemoryStream();
        Tool.Ffprobe.Read(
            Type,
            [
                "-v", "error", .. Ffmpeg.Whitelist(Type), "-max_pixels", $"{MaxPixels}", "-of", "json=compact=1", .. query,
                "-read_intervals", $"%+{(long)Math.Min(_limits.MaxVideoSeconds + 10, int.MaxValue)}", $"file:{Path}",
            ],
            output =>
            {
                byte[] block = new byte[1 << 16];
                for (int read; (read = output.Read(block)) > 0; report.Write(block, 0, read))
                {
                    if (report.Length > MaxReportBytes)
                    {
                        throw new MediaException("has too many frames");
                    }
                }
            },
            _cancellation,
            Heed);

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

    private void Heed(string complaints)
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
    }

    [GeneratedRegex("Picture size ([0-9]{1,9})x([0-9]{1,9}) ")]
    private static partial Regex TooLarge();
}
