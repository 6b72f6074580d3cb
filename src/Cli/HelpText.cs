using System.Text;
using Likewise.Methods.Specs;

namespace Likewise.Cli;

internal static class HelpText
{
    public const string SequenceNote = "A folder, *.png or %05d.png counts as a zip.";

    private const int Columns = 100;

    /// <summary>Two columns, the second wrapped.</summary>
    public static string Table(IEnumerable<(string Term, string Meaning)> entries)
    {
        var rows = entries.ToList();
        int indent = rows.Max(row => row.Term.Length) + 3;
        var lines = new List<string>();
        foreach (var (term, meaning) in rows)
        {
            var line = new StringBuilder($"  {term}".PadRight(indent));
            foreach (string word in meaning.Split(' '))
            {
                if (line.Length + word.Length >= Columns && line.Length > indent)
                {
                    lines.Add(line.ToString());
                    line.Clear().Append(' ', indent);
                }

                line.Append(' ').Append(word);
            }

            lines.Add(line.ToString());
        }

        return string.Join('\n', lines);
    }

    public static (string Term, string Meaning) Row(InputSpec input) =>
        ($"{Flags.FlagFor(input.Name)} {string.Join('|', ["FILE", .. input.Words])}", input.Description
            + (input.Kinds.HasFlag(FileKinds.Zip) ? $" {SequenceNote}" : "") + (input.Repeats ? " May repeat." : ""));

    public static (string Term, string Meaning) Row(OptionSpec option)
    {
        var (placeholder, range) = option switch
        {
            NumberOption number => (" X", FormattableString.Invariant($"{number.Minimum} to {number.Maximum}")),
            IntegerOption integer => (" N", FormattableString.Invariant($"{integer.Minimum} to {integer.Maximum}")),
            ChoiceOption choice => (" NAME", string.Join(", ", choice.Choices)),
            TextOption text => (" TEXT", $"up to {text.MaxLength} characters"),
            _ => ("", "true or false"),
        };
        string usual = option.DefaultValue is { } value ? FormattableString.Invariant($"; default {value}").ToLowerInvariant() : "";
        return (Flags.FlagFor(option.Name) + placeholder, $"{option.Description} [{range}{usual}{(option.Repeats ? "; may repeat" : "")}]");
    }
}
