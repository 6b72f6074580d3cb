namespace Likewise.Cli;

internal static class Spelling
{
    private const int LongestWord = 60;

    /// <summary>The end of a refusal that names the closest known word, or nothing if none is close.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string typed = Letters(word);
        if (typed.Length is < 2 or > LongestWord)
        {
            return "";
        }

        int allowed = typed.Length < 6 ? 1 : 2;
        string? closest = known.Where(name =>
            Distance(typed, Letters(name)) <= allowed || Letters(name).StartsWith(typed, StringComparison.Ordinal))
            .MinBy(name => Distance(typed, Letters(name)));
        return closest is null ? "" : $"; did you mean {closest}?";
    }

    private static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>How many letters must be added, dropped, replaced or swapped with a neighbour (Damerau 1964).</summary>
    private static int Distance(string from, string to)
    {
        int[,] edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
