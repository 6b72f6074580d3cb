using System.Globalization;
using System.Text;

namespace Likewise.Media.Fonts;

/// <summary>The Unicode bidirectional algorithm (UAX #9) for one line, without explicit embeddings and isolates.</summary>
internal static class Bidi
{
    private const string Openers = "([{（「『【";
    private const string Closers = ")]}）」』】";

    private enum Kind
    {
        Left,
        Right,
        ArabicLetter,
        Digit,
        ArabicDigit,
        Sign,
        Separator,
        Unit,
        Neutral,
    }

    /// <summary>The level of each grapheme, given its first character. Odd levels run from right to left.</summary>
    public static int[] Levels(Rune[] characters)
    {
        Kind[] kinds = Array.ConvertAll(characters, Classify);
        Kind line = Array.Find(kinds, kind => kind <= Kind.ArabicLetter) == Kind.Left ? Kind.Left : Kind.Right;
        ResolveNumbers(kinds, line);
        ResolveBrackets(kinds, characters, line);
        ResolveNeutrals(kinds, line);
        return Array.ConvertAll(kinds, kind => (kind, line) switch { (Kind.Right, _) => 1, (Kind.Left, Kind.Left) => 0, _ => 2 });
    }

    /// <summary>Rule L2: puts runs in the order in which they stand from left to right.</summary>
    public static void Reorder(Span<TextRun> runs)
    {
        for (int level = 2; level > 0; level--)
        {
            for (int start = 0, end = 0; start < runs.Length; start = ++end)
            {
                while (end < runs.Length && runs[end].Level >= level)
                {
                    end++;
                }

                runs[start..end].Reverse();
            }
        }
    }

    // .NET does not publish the bidirectional classes, so they follow from the blocks and general categories.
    private static Kind Classify(Rune character) => character.Value switch
    {
        0x200E => Kind.Left,
        0x200F => Kind.Right,
        (>= '0' and <= '9') or (>= 0x6F0 and <= 0x6F9) or (>= 0xFF10 and <= 0xFF19) => Kind.Digit,
        (>= 0x660 and <= 0x669) or 0x66B or 0x66C => Kind.ArabicDigit,
        '+' or '-' or 0x2212 => Kind.Sign,
        ',' or '.' or '/' or ':' or 0xA0 or 0x60C => Kind.Separator,
        '#' or '%' or '°' or '±' or '‰' or 0x66A => Kind.Unit,
        (>= 0x600 and <= 0x7BF) or (>= 0x860 and <= 0x8FF) or (>= 0xFB50 and <= 0xFDFF) or (>= 0xFE70 and <= 0xFEFE) => Kind.ArabicLetter,
        (>= 0x590 and <= 0x85F) or (>= 0xFB1D and <= 0xFB4F) or (>= 0x10800 and <= 0x10FFF) or (>= 0x1E800 and <= 0x1EFFF) => Kind.Right,
        _ when Rune.GetUnicodeCategory(character) == UnicodeCategory.CurrencySymbol => Kind.Unit,
        _ => Rune.IsLetterOrDigit(character) ? Kind.Left : Kind.Neutral,
    };

    private static void ResolveNumbers(Kind[] kinds, Kind line)
    {
        // W2 and W3.
        Kind strong = line;
        for (int i = 0; i < kinds.Length; i++)
        {
            if (kinds[i] <= Kind.ArabicLetter)
            {
                strong = kinds[i];
            }

            if (kinds[i] == Kind.ArabicLetter)
            {
                kinds[i] = Kind.Right;
            }
            else if (kinds[i] == Kind.Digit && strong == Kind.ArabicLetter)
            {
                kinds[i] = Kind.ArabicDigit;
            }
        }

        // W4.
        for (int i = 1; i < kinds.Length - 1; i++)
        {
            bool joins = (kinds[i - 1], kinds[i]) is (Kind.Digit, Kind.Sign or Kind.Separator) or (Kind.ArabicDigit, Kind.Separator);
            if (joins && kinds[i - 1] == kinds[i + 1])
            {
                kinds[i] = kinds[i - 1];
            }
        }

        // W5, forwards and backwards.
        for (int i = 1, j = kinds.Length - 2; j >= 0; i++, j--)
        {
            if ((kinds[i - 1], kinds[i]) is (Kind.Digit, Kind.Unit))
            {
                kinds[i] = Kind.Digit;
            }

            if ((kinds[j], kinds[j + 1]) is (Kind.Unit, Kind.Digit))
            {
                kinds[j] = Kind.Digit;
            }
        }

        // W6 and W7.
        strong = line;
        for (int i = 0; i < kinds.Length; i++)
        {
            if (kinds[i] <= Kind.Right)
            {
                strong = kinds[i];
            }
            else if (kinds[i] >= Kind.Sign)
            {
                kinds[i] = Kind.Neutral;
            }
            else if (kinds[i] == Kind.Digit && strong == Kind.Left)
            {
                kinds[i] = Kind.Left;
            }
        }
    }

    // N0: both brackets of a pair take one direction.
    private static void ResolveBrackets(Kind[] kinds, Rune[] characters, Kind line)
    {
        var open = new Stack<int>();
        var pairs = new SortedList<int, int>();
        for (int i = 0; i < kinds.Length; i++)
        {
            if (Find(Openers, i) >= 0)
            {
                open.Push(i);
            }
            else if (open.TryPeek(out int opener) && Find(Closers, i) == Find(Openers, opener))
            {
                pairs.Add(open.Pop(), i);
            }
        }

        foreach (var (first, last) in pairs)
        {
            Kind[] inside = [.. kinds[first..last].Where(kind => kind != Kind.Neutral).Select(DirectionOf)];
            if (inside.Length > 0)
            {
                Kind before = DirectionOf(kinds[..first].LastOrDefault(kind => kind != Kind.Neutral, line));
                kinds[first] = kinds[last] = inside.Contains(line) ? line : before;
            }
        }

        int Find(string brackets, int i) => characters[i].IsBmp ? brackets.IndexOf((char)characters[i].Value) : -1;
    }

    // N1 and N2.
    private static void ResolveNeutrals(Kind[] kinds, Kind line)
    {
        for (int start = 0, end = 0; start < kinds.Length; start = ++end)
        {
            while (end < kinds.Length && kinds[end] == Kind.Neutral)
            {
                end++;
            }

            Kind before = start > 0 ? DirectionOf(kinds[start - 1]) : line, after = end < kinds.Length ? DirectionOf(kinds[end]) : line;
            kinds.AsSpan(start..end).Fill(before == after ? before : line);
        }
    }

    private static Kind DirectionOf(Kind kind) => kind == Kind.Left ? Kind.Left : Kind.Right;
}
