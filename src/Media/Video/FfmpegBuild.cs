using System.Globalization;
using System.Text.RegularExpressions;

namespace Likewise.Media.Video;

/// <summary>
/// The installed ffmpeg's version and filters. Each is asked for once, and only when a command depends on it or has failed,
/// since asking costs as much as decoding a short clip.
/// </summary>
internal sealed partial class FfmpegBuild(Func<string, string> ask)
{
    private static readonly Version Oldest = new(4, 4), WithFrameRateModes = new(5, 1);

    // A build from a commit has no release number, but its libraries do: libavcodec 58.134 came with 4.4, and 59.37 with 5.1.
    private static readonly Version OldestCodecs = new(58, 134), CodecsWithFrameRateModes = new(59, 37);

    // A failure is not kept, since ffmpeg may be installed while the service runs.
    private readonly Lazy<string> _banner = new(() => ask("-version"), LazyThreadSafetyMode.PublicationOnly);
    private readonly Lazy<string> _filters = new(() => ask("-filters"), LazyThreadSafetyMode.PublicationOnly);

    public static FfmpegBuild Installed { get; } = new(Ask);

    /// <summary>Whether it has <c>-fps_mode</c> for <c>-vsync</c>, and can set a packet's duration.</summary>
    public bool HasFrameRateModes => !IsBefore(WithFrameRateModes, CodecsWithFrameRateModes);

    private string Name => BannerName().Match(_banner.Value) is { Success: true } match ? $"ffmpeg {match.Groups[1].Value}" : "this ffmpeg";

    /// <summary>The first of some equivalent filters that it has.</summary>
    /// <exception cref="MediaException">It has none of them.</exception>
    public string FirstFilter(string purpose, params string[] filters) =>
        Array.Find(filters, filter => _filters.Value.Contains($" {filter} ", StringComparison.Ordinal))
        ?? throw Lacks(purpose, $"the filter {string.Join(" or ", filters)}");

    /// <summary>Why a command failed, if that lies with this build rather than with the file.</summary>
    public MediaException? Explain(string purpose, string complaints)
    {
        if (MissingPart().Match(complaints) is { Success: true } missing)
        {
            string kind = missing.Groups["kind"].Value.ToLowerInvariant();
            return Lacks(purpose, $"the {kind} {missing.Groups["name"].Value}");
        }

        return IsBefore(Oldest, OldestCodecs) && !Damage().IsMatch(complaints)
            ? new($"{purpose} needs ffmpeg {Oldest} or later, but {Name} is installed")
            : null;
    }

    /// <summary>Whether a decoder complained of a frame that stops short or makes no sense.</summary>
    public static bool TellsOfDamage(string complaints) => Damage().IsMatch(complaints);

    private static string Ask(string question)
    {
        using ToolRun run =
            Tool.Ffmpeg.Start("video", new("", ["-hide_banner", question]), Ffmpeg.AllowanceFor(default, 0), CancellationToken.None);
        using var answer = new StreamReader(run.Output);
        return answer.ReadToEnd();
    }

    private static Version? VersionIn(Match match) => match.Success
        ? new(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
            int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex(@"version (\S{1,40})")]
    private static partial Regex BannerName();

    [GeneratedRegex(@"^\S+ version n?([0-9]{1,2})\.([0-9]{1,2})")]
    private static partial Regex ReleaseNumber();

    [GeneratedRegex(@"libavcodec +([0-9]{1,3})\. *([0-9]{1,3})")]
    private static partial Regex CodecsNumber();

    [GeneratedRegex(
        @"(?:No such|Unknown|Unrecognized) (?<kind>filter|encoder|decoder|bitstream filter|option):? '?(?<name>[\w:-]{1,40})"
        + @"|(?<kind>Decoder) \(codec (?<name>\w{1,40})\) not found|no (?<kind>decoder) found for: (?<name>\w{1,40})"
        + @"|(?<kind>Option) '(?<name>\w{1,40})' not found")]
    private static partial Regex MissingPart();

    [GeneratedRegex(
        "error while decoding|damaged at|MVs not available|corrupt|Invalid data found|Error splitting", RegexOptions.IgnoreCase)]
    private static partial Regex Damage();

    private bool IsBefore(Version release, Version codecs) => VersionIn(ReleaseNumber().Match(_banner.Value)) is { } own
        ? own < release
        : VersionIn(CodecsNumber().Match(_banner.Value)) is { } ownCodecs && ownCodecs < codecs;

    private MediaException Lacks(string purpose, string part) => new($"{purpose} needs {part}, which {Name} lacks");
}
