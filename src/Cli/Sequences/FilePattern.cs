using System.Globalization;
using System.Text.RegularExpressions;

namespace Likewise.Cli.Sequences;

/// <summary>
/// Paths with a shell's <c>*</c>, <c>?</c> and <c>[0-9]</c>, or with a number as ffmpeg or EbSynth writes it: <c>%05d</c>, <c>[#####]</c>.
/// </summary>
internal static partial class FilePattern
{
    public static bool IsOne(string path) => Wildcard().IsMatch(path);

    public static bool IsNumbered(string path) => Wildcard().Matches(path).Any(match => match.Groups["number"].Success);

    /// <summary>As in a shell, a wildcard does not match hidden files.</summary>
    public static IEnumerable<string> Matches(string pattern) => Matches(pattern, Directory.EnumerateFiles);

    private static IEnumerable<string> Matches(string pattern, Func<string, IEnumerable<string>> list)
    {
        string folder = Path.GetDirectoryName(pattern) is { Length: > 0 } given ? given : ".";
        IEnumerable<string> folders = [];
        if (Directory.Exists(folder))
        {
            folders = [folder];
        }
        else if (IsOne(folder))
        {
            folders = Matches(folder, Directory.EnumerateDirectories);
        }

        Regex name = ToRegex(Path.GetFileName(pattern));
        return folders.SelectMany(list).Where(path => name.IsMatch(Path.GetFileName(path)));
    }

    private static Regex ToRegex(string name)
    {
        string expression = name.StartsWith('.') ? "" : @"(?!\.)";
        int done = 0;
        foreach (Match match in Wildcard().Matches(name))
        {
            expression += Regex.Escape(name[done..match.Index]) + match.Value switch
            {
                "*" => ".*",
                "?" => ".",
                ['[', '#', ..] when match.Groups["number"].Success => Number(match.Length - 2),
                ['[', '!' or '^', _, .., ']'] => $"[^{Letters(match.Value[2..^1])}]",
                ['[', ..] => $"[{Letters(match.Value[1..^1])}]",
                _ => Number(int.Parse($"0{match.Groups["width"].Value}", CultureInfo.InvariantCulture)),
            };
            done = match.Index + match.Length;
        }

        // Elsewhere a name's case does not count, and *.png means .PNG too.
        RegexOptions letterCase = OperatingSystem.IsLinux() ? RegexOptions.None : RegexOptions.IgnoreCase;
        return new($@"^{expression}{Regex.Escape(name[done..])}\z", RegexOptions.Singleline | letterCase);
    }

    // A number that outgrows its padding has no leading zero.
    private static string Number(int width) => $"([0-9]{{{Math.Max(1, width)}}}|[1-9][0-9]{{{width},}})";

    // Only a rising range is one, and every letter is escaped.
    private static string Letters(string set) => string.Concat(set.Select((letter, i) =>
        letter == '-' && i > 0 && i + 1 < set.Length && set[i - 1] <= set[i + 1] && (i < 2 || set[i - 2] != '-')
            ? "-"
            : $@"\u{(int)letter:X4}"));

    [GeneratedRegex(@"\*|\?|(?<number>\[#+\]|%(?<width>[0-9]{0,2})d)|\[[^\]/]+\]")]
    private static partial Regex Wildcard();
}
