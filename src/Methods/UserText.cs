using System.Text;

namespace Likewise.Methods;

public static class UserText
{
    private const int MaxShown = 60;

    /// <summary>A user's words as an error message may repeat them: short, on one line, and without terminal codes.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder();
        StringRuneEnumerator runes = text.EnumerateRunes();
        for (int count = 0; count < MaxShown && runes.MoveNext(); count++)
        {
            shown.Append(Rune.IsControl(runes.Current) ? " " : runes.Current.ToString());
        }

        return shown.Length < text.Length ? $"{shown}…" : shown.ToString();
    }

    public static string Quote(string text) => $"'{Printable(text)}'";

    /// <summary>Quotes a path, of which the end matters most.</summary>
    public static string QuotePath(string path) => Quote(path.Length > MaxShown ? "…" + path[^(MaxShown - 1)..] : path);
}
