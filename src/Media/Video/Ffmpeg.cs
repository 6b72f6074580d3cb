using System.Text.RegularExpressions;
using FFMpegCore;

namespace Likewise.Media.Video;

/// <summary>
/// FFMpegCore composes the commands, and they run here on standard pipes. Its own runner would start ffmpeg an extra time
/// to see that it exists, which costs as much as a short clip, and can lose a slow reader's last frames.
/// </summary>
internal static partial class Ffmpeg
{
    /// <summary>The scaler's fast paths are a little too dark, and differ between processors.</summary>
    public const string ExactScaling = "flags=bilinear+accurate_rnd+full_chroma_int+full_chroma_inp+bitexact";

    /// <summary>Keeps a playlist or concat list in disguise from making ffmpeg open anything else.</summary>
    public static string[] Whitelist(FileType type) =>
        ["-protocol_whitelist", "file", "-format_whitelist", type switch { FileType.Mp4 => "mov", FileType.Avi => "avi", _ => "matroska" }];

    public static FFMpegInputOptions WithWhitelist(this FFMpegInputOptions options, FileType type) =>
        options.WithCustomArgument(string.Join(' ', Whitelist(type)));

    /// <summary>A path as FFMpegCore must be given it, since it adds quotes but escapes nothing.</summary>
    public static string Url(string path) =>
        "file:" + BeforeQuote().Replace(Path.GetFullPath(path), run => $"{run.Value}{run.Value}").Replace("\"", "\\\"");

    public static ToolRun Start(this FFMpegArgumentProcessor command, string purpose, CancellationToken cancellation) =>
        Tool.Ffmpeg.Start(purpose, new() { Arguments = $"-nostdin -v error -xerror {command.Arguments}" }, cancellation);

    [GeneratedRegex("""\\+(?="|\z)""")]
    private static partial Regex BeforeQuote();
}
