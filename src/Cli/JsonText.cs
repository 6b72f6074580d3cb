using System.Collections;
using System.Globalization;
using System.Text;

namespace Likewise.Cli;

/// <summary>
/// Dictionaries, lists and plain values as JSON in ASCII. Starting the library's writer would take a tenth of a short job.
/// </summary>
internal static class JsonText
{
    public static string Indented(object? value) => Of(value, Environment.NewLine, "  ");

    public static string OnOneLine(object? value) => Of(value, "", "");

    private static string Of(object? value, string newLine, string indent)
    {
        string inner = newLine + indent, colon = indent.Length > 0 ? ": " : ":";
        return value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            int or double => Convert.ToString(value, CultureInfo.InvariantCulture)!,
            string text => Quoted(text),
            IReadOnlyDictionary<string, object?> members =>
                Enclosed("{", members.Keys.Select(name => Quoted(name) + colon + Of(members[name], inner, indent)), "}"),
            _ => Enclosed("[", ((IEnumerable)value).Cast<object?>().Select(item => Of(item, inner, indent)), "]"),
        };

        string Enclosed(string open, IEnumerable<string> items, string close) =>
            string.Join("," + inner, items) is { Length: > 0 } content ? open + inner + content + newLine + close : open + close;
    }

    private static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            if (letter is < ' ' or > '~' or '"' or '\\')
            {
                quoted.Append("\\u").Append(((int)letter).ToString("X4", CultureInfo.InvariantCulture));
            }
            else
            {
                quoted.Append(letter);
            }
        }

        return quoted.Append('"').ToString();
    }
}
