using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FFMpegCore;
using FFMpegCore.Exceptions;
using Likewise.Engine.Imaging;

namespace Likewise.Media.Video;

/// <summary>What ffprobe says of a video file: its streams, and the time of every frame.</summary>
internal sealed partial class VideoProbe
{
    private const int MaxReportBytes = 64 << 20;

    /// <summary>The parser takes as long to warm up as ffprobe takes to start, so the first probe does both at once.</summary>
    private static readonly Lazy<Task> Rehearsal = new(() => Task.Run(() => FFProbe.FromJson("""
        {"format": {"duration": "0", "tags": {"a": ""}}, "streams": [{"index": 0, "codec_type": "video", "avg_frame_rate": "1/1",
        "r_frame_rate": "1/1", "duration": "0", "disposition": {"default": 1}, "tags": {"a": ""}}]}
        """)));

    private readonly MediaLimits _limits;
    private readonly CancellationToken _cancellation;

    public VideoProbe(string path, FileType type, MediaLimits limits, CancellationToken cancellation)
    {
        (Path, Type, _limits, _cancellation) = (path, type, limits, cancellation);
        using (FileStream file = FileTypes.Open(path))
        {
            Truncation.Refuse(file, type);
        }

        _ = Rehearsal.Value;
        string report = Report("-show_format", "-show_streams", "-show_entries", "packet=stream_index,pts,duration,flags");
        IMediaAnalysis analysis = Analyse(report);
        Stream = analysis.VideoStreams.Where(stream => !Has(stream, "attached_pic")).MaxBy(stream => Has(stream, "default"))
            ?? throw new MediaException($"is {(type == FileType.WebM ? "a" : "an")} {type.Name()} file without a picture track");
        Size stored = new(Stream.Width ?? 0, Stream.Height ?? 0);
        limits.Check(stored.ShortSide > 0 ? stored : throw type.Damaged());
        using var json = JsonDocument.Parse(report);
        double duration = Seconds(json.RootElement.GetProperty("streams")[Stream.Index], "duration") ?? Stream.Duration.TotalSeconds;
        limits.CheckDuration(duration);
        if (Stream.PixelFormat is null or "unknown")
        {
            throw new MediaException($"is a damaged {type.Name()} file, or in a codec that ffmpeg cannot read");
        }

        Times = new(
            json.RootElement,
            Stream.Index,
            start => duration + (type == FileType.WebM ? 0 : start),
            () => JsonDocument.Parse(Report("-select_streams", $"{Stream.Index}", "-show_entries", "frame=best_effort_timestamp")));

        bool turned = Math.Abs(Stream.Rotation) % 180 == 90;
        Size pixel = Stream.SampleAspectRatio is ( > 0 and var across, > 0 and var down) ? new(across, down) : new(1, 1);
        double delay = Math.Min(0, (Seconds(json.RootElement.GetProperty("format"), "start_time") ?? 0) - Times.FirstSecond);
        Layout = new(turned ? new(stored.Height, stored.Width) : stored, Times.Timeline)
        {
            HasAlpha = HasAlphaBeside || Array.Exists(["yuva", "gbrap", "rgba", "bgra", "argb", "abgr", "ya"], Stream.PixelFormat.StartsWith),
            PixelShape = turned ? new(pixel.Height, pixel.Width) : pixel,
            Sound = analysis.PrimaryAudioStream is { CodecName: not (null or "unknown") } sound ? new(path, type, sound.Index, sound.CodecName, delay) : null,
        };
    }

    public string Path { get; }

    public FileType Type { get; }

    public VideoStream Stream { get; }

    public FrameTimes Times { get; }

    public ClipLayout Layout { get; }

    /// <summary>WebM keeps alpha beside the picture, where only libvpx looks for it.</summary>
    public bool HasAlphaBeside => Stream.CodecName is "vp8" or "vp9" && Stream.Tags?.GetValueOrDefault("alpha_mode") == "1";

    /// <summary>Holds a decoder to the limit whatever the stream says later on, with room for its padding.</summary>
    public int MaxPixels => (int)Math.Min(int.MaxValue, (_limits.MaxMegapixels * 1.1e6) + 100_000);

    private static bool Has(VideoStream stream, string disposition) => stream.Disposition?.GetValueOrDefault(disposition) == true;

    // FFMpegCore reads times only to the millisecond, and none that is negative.
    private static double? Seconds(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement text) && double.TryParse(text.ToString(), CultureInfo.InvariantCulture, out double seconds) ? seconds : null;

    private IMediaAnalysis Analyse(string report)
    {
        try
        {
            return FFProbe.FromJson(report);
        }
        catch (Exception error) when (error is FFMpegException or JsonException or FormatException or OverflowException or ArgumentException)
        {
            throw Type.Damaged(error);
        }
    }

    private string Report(params string[] query)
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
        return Encoding.UTF8.GetString(report.GetBuffer(), 0, (int)report.Length);
    }

    private void Heed(string complaints)
    {
        if (TooLarge().Match(complaints) is { Success: true, Groups: var sides })
        {
            _limits.Check(new(int.Parse(sides[1].Value, CultureInfo.InvariantCulture), int.Parse(sides[2].Value, CultureInfo.InvariantCulture)));
        }

        if (complaints.Contains("ended prematurely") || complaints.Contains("partial file"))
        {
            throw Type.Truncated();
        }
    }

    [GeneratedRegex("Picture size ([0-9]{1,9})x([0-9]{1,9}) ")]
    private static partial Regex TooLarge();
}
