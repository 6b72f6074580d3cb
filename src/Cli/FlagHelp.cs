using System.Text.RegularExpressions;
using Likewise.Contracts;
using Likewise.Methods;

namespace Likewise.Cli;

/// <summary>Helps with any command's flags. It knows them from the command's usage, so that the two cannot differ.</summary>
internal static partial class FlagHelp
{
    /// <summary><c>-h</c> may also be a value, as in <c>--text -h</c>.</summary>
    public static bool IsWanted(Command command, string[] arguments) => arguments.Contains("--help")
        || (arguments.Any(IsShortHelp) && WordsInFlagPlaces(arguments, KnownFlags(command)).Any(IsShortHelp));

    /// <summary>The refusal of the first unknown flag that is close to a known one, or null.</summary>
    public static BadInputException? FindMisspelling(Command command, string[] arguments)
    {
        Dictionary<string, bool> known = KnownFlags(command);
        foreach (string flag in WordsInFlagPlaces(arguments, known).Select(word => Normalized(word.Split('=')[0])))
        {
            if (!known.ContainsKey(flag) && Spelling.Suggest(flag, known.Keys) is { Length: > 0 } suggestion)
            {
                string field = Flags.IsFlag(flag) ? Flags.FieldName(flag[2..]) : flag;
                return new(UserText.Printable(field), $"is not a flag of {command.Name}{suggestion}");
            }
        }

        return null;
    }

    private static bool IsShortHelp(string word) => word is "-h" or "-help";

    /// <summary><c>--patchSize</c> is accepted for <c>--patch-size</c>.</summary>
    private static string Normalized(string flag) =>
        flag is ['-', '-', >= 'a' and <= 'z', ..] ? Flags.FlagFor(Flags.FieldName(flag[2..])) : flag;

    /// <summary>Each flag, and whether it takes a value.</summary>
    private static Dictionary<string, bool> KnownFlags(Command command) =>
        Mention().Matches(command.Usage).GroupBy(match => match.Groups["flag"].Value)
            .ToDictionary(mentions => mentions.Key, mentions => mentions.Any(match => match.Groups["value"].Success));

    private static IEnumerable<string> WordsInFlagPlaces(string[] arguments, Dictionary<string, bool> known) => arguments.Where((word, i) =>
        word.StartsWith('-') && (Flags.IsFlag(word) || i == 0 || !known.GetValueOrDefault(Normalized(arguments[i - 1]))));

    [GeneratedRegex(@"(?<![\w-])(?<flag>--?[a-z][a-z0-9-]*)(?<value> [A-Z]+\b)?")]
    private static partial Regex Mention();
}
