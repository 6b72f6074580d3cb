using System.Text.RegularExpressions;
using FFMpegCore;
using Likewise.Engine.Pixels;

namespace Likewise.Media.Video;

/// <summary>
/// FFMpegCore composes the commands, and they run here on standard pipes. Its own runner would start ffmpeg an extra time
/// to see that it exists, which costs as much as a short clip, and can lose a slow reader's last frames.
/// </summary>
internal static partial class Ffmpeg
{
    /// <summary>The scaler's fast paths are a little too dark, and differ between processors.</summary>
    public const string ExactScaling = "flags=bilinear+accurate_rnd+full_chroma_int+full_chroma_inp+bitexact";

    /// <summary>The memory that it takes before its first frame.</summary>
    public const long IdleBytes = 64 << 20;

    /// <summary>Keeps a playlist or concat list in disguise from making ffmpeg open anything else.</summary>
    public static string[] Whitelist(FileType type) =>
        ["-protocol_whitelist", "file", "-format_whitelist", Demuxers(type)];

    /// <summary>Holds a decoder to the limit whatever the stream says later on, with room for its padding.</summary>
    public static int MaxPixels(MediaLimits limits) => (int)Math.Min(int.MaxValue, (limits.MaxMegapixels * 1.1e6) + 100_000);

    public static FFMpegInputOptions WithWhitelist(this FFMpegInputOptions options, FileType type) =>
        options.WithCustomArgument(string.Join(' ', Whitelist(type)));

    /// <summary>A path as FFMpegCore must be given it, since it adds quotes but escapes nothing.</summary>
    public static string Url(string path) =>
        "file:" + BeforeQuote().Replace(Path.GetFullPath(path), run => $"{run.Value}{run.Value}").Replace("\"", "\\\"");

    /// <summary>
    /// Several times what the costliest codecs take for so many frames, so that only a file that is no honest video is stopped.
    /// </summary>
    public static Allowance AllowanceFor(Size size, int frames) =>
        new((1L << 30) + (400 * size.Area), 120 + (frames * (0.05 + (size.Area * 1e-6))));

    public static ToolRun Start(
        this FFMpegArgumentProcessor command, string purpose, Allowance allowance, bool stopsAtErrors, CancellationToken cancellation)
    {
        string arguments = $"-nostdin -v error {(stopsAtErrors ? "-xerror " : "")}{command.Arguments}";
        return Tool.Ffmpeg.Start(purpose, new() { Arguments = arguments }, allowance, cancellation);
    }

    private static string Demuxers(FileType type) => type switch
    {
        FileType.Mp4 or FileType.Avif => "mov",
        FileType.WebM => "matroska",
        FileType.Avi => "avi",
        FileType.MpegTs => "mpegts",
        FileType.Mpeg => "mpeg,mpegvideo",
        FileType.Mxf => "mxf",
        FileType.Wmv => "asf",
        FileType.Flv => "flv,live_flv",
        FileType.Ogg => "ogg",
        FileType.Png => "apng",
        _ => throw new ArgumentOutOfRangeException(nameof(type), type, "ffmpeg does not read it."),
    };

    [GeneratedRegex("""\\+(?="|\z)""")]
    private static partial Regex BeforeQuote();
}
