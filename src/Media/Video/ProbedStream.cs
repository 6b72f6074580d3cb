using System.Globalization;
using System.Text.Json;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// One stream of ffprobe's report. FFMpegCore's reader takes as long to warm up as ffprobe takes to run, and it keeps times
/// only to the millisecond.
/// </summary>
internal sealed class ProbedStream(JsonElement stream)
{
    public int Index { get; } = (int)(Number(stream, "index") ?? 0);

    public string? Kind { get; } = Text(stream, "codec_type");

    public string? Codec { get; } = Text(stream, "codec_name");

    public Size Size { get; } = new((int)(Number(stream, "width") ?? 0), (int)(Number(stream, "height") ?? 0));

    public Size PixelShape { get; } =
        Ratio(stream, "sample_aspect_ratio") is ( > 0 and var across, > 0 and var down) ? new(across, down) : new(1, 1);

    public string? PixelFormat { get; } = Text(stream, "pix_fmt");

    public string? ColorSpace { get; } = Text(stream, "color_space");

    public string? ColorRange { get; } = Text(stream, "color_range");

    public string? ColorTransfer { get; } = Text(stream, "color_transfer");

    public string? ColorPrimaries { get; } = Text(stream, "color_primaries");

    public string? FieldOrder { get; } = Text(stream, "field_order");

    /// <summary>The number of frames that the header states, or 0.</summary>
    public double StatedFrames { get; } = Number(stream, "nb_frames") ?? 0;

    /// <summary>The seconds in one step of a stamp.</summary>
    public (int Numerator, int Denominator) TimeBase { get; } = Ratio(stream, "time_base");

    public (int Frames, int Seconds) Rate { get; } = Ratio(stream, "r_frame_rate");

    public double MeanRate { get; } = Ratio(stream, "avg_frame_rate") is (var frames, > 0 and var seconds) ? (double)frames / seconds : 0;

    public bool IsDefault { get; } = Has(stream, "default");

    /// <summary>Whether it is a cover picture.</summary>
    public bool IsAttached { get; } = Has(stream, "attached_pic");

    /// <summary>Matroska has it only as a tag. It is 0 where the header does not say.</summary>
    public double Seconds { get; } = Number(stream, "duration") ?? Clock(Tag(stream, "duration"));

    /// <summary>WebM keeps alpha beside the picture, where only libvpx looks for it.</summary>
    public bool HasAlphaBeside { get; } = Text(stream, "codec_name") is "vp8" or "vp9" && Tag(stream, "alpha_mode") == "1";

    public bool IsSideways { get; } = Math.Abs(Math.Round(Rotation(stream))) % 180 == 90;

    /// <summary>A broadcast may only announce a track, and ffmpeg has no decoder for a phone's spatial sound.</summary>
    public bool IsPlayableSound { get; } = Text(stream, "codec_type") == "audio" && Text(stream, "codec_name") is not null
        && Text(stream, "sample_fmt") is not null && Number(stream, "channels") > 0 && Number(stream, "sample_rate") > 0;

    /// <summary>Only a code of three letters, since it goes into a command.</summary>
    public string? Language { get; } =
        Tag(stream, "language") is { Length: 3 } and not "und" and var code && code.All(char.IsAsciiLetterLower) ? code : null;

    public string? Timecode { get; } = Tag(stream, "timecode");

    public static string? Tag(JsonElement parent, string name) =>
        parent.TryGetProperty("tags", out JsonElement tags) ? Text(tags, name) ?? Text(tags, name.ToUpperInvariant()) : null;

    /// <summary>A number, which ffprobe may write as text.</summary>
    public static double? Number(JsonElement parent, string name) =>
        double.TryParse(Text(parent, name), CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>Reads each item of a list, which may be absent.</summary>
    public static List<T> Each<T>(JsonElement parent, string name, Func<JsonElement, T> read)
    {
        List<T> items = [];
        if (parent.TryGetProperty(name, out JsonElement list))
        {
            foreach (JsonElement item in list.EnumerateArray())
            {
                items.Add(read(item));
            }
        }

        return items;
    }

    private static string? Text(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) && value.ToString() is not "unknown" and var text ? text : null;

    private static bool Has(JsonElement stream, string disposition) =>
        stream.TryGetProperty("disposition", out JsonElement flags) && Number(flags, disposition) == 1;

    private static (int, int) Ratio(JsonElement stream, string name) =>
        Text(stream, name)?.Replace(':', '/').Split('/') is [var over, var under]
            ? (int.Parse(over, CultureInfo.InvariantCulture), int.Parse(under, CultureInfo.InvariantCulture))
            : default;

    private static double Rotation(JsonElement stream) =>
        Each(stream, "side_data_list", data => Text(data, "rotation")).Find(angle => angle is not null) is { } angle
            ? double.Parse(angle, CultureInfo.InvariantCulture)
            : 0;

    /// <summary>The seconds of a time such as 00:01:02.500000000, which a file may have in any state.</summary>
    private static double Clock(string? time)
    {
        double seconds = 0;
        foreach (string part in time?.Split(':') ?? [])
        {
            if (!double.TryParse(part, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count))
            {
                return 0;
            }

            seconds = (60 * seconds) + count;
        }

        return double.IsFinite(seconds) ? seconds : 0;
    }
}
