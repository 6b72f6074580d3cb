using System.Globalization;
using System.Text;

namespace Likewise.Media.Fonts;

/// <summary>A text to set at any width. Lines break at spaces, after hyphens, and between Chinese or Japanese characters.</summary>
public sealed class WrappedText
{
    private const string NeverFirst = "、。，．！？：；）」』】〉》ー々…,.!?:;)", NeverLast = "（「『【〈《(";

    private readonly Typesetter _typesetter;
    private readonly Word[][] _paragraphs;

    /// <param name="typesetter">Stays open while this is used.</param>
    /// <param name="text">Its own line breaks are kept.</param>
    /// <exception cref="MediaException">A character has no glyph, or none has any ink.</exception>
    public WrappedText(Typesetter typesetter, string text)
    {
        (_typesetter, Unwrapped) = (typesetter, typesetter.Set(text));
        _paragraphs = Array.ConvertAll(Typesetter.Lines(text), line => Words(line)
            .Select(word => new Word(word, typesetter.Advance(word.TrimEnd(' ')), typesetter.Advance(word))).ToArray());
    }

    public TextOutline Unwrapped { get; }

    public TextAlign Align => _typesetter.Align;

    /// <summary>In the fewest lines of at most so many ems, made as even as they can be. A longer word is not broken.</summary>
    public TextOutline Within(double ems)
    {
        const int Halvings = 10;
        List<string> lines = [];
        foreach (Word[] words in _paragraphs)
        {
            int count = Break(words, ems).Count;
            (double narrow, double wide) = (0, ems);
            for (int i = 0; i < Halvings; i++)
            {
                double middle = (narrow + wide) / 2;
                (narrow, wide) = Break(words, middle).Count > count ? (middle, wide) : (narrow, middle);
            }

            lines.AddRange(Break(words, wide));
        }

        return _typesetter.Set(string.Join('\n', lines));
    }

    private static List<string> Break(Word[] words, double ems)
    {
        List<string> lines = [];
        var line = new StringBuilder();
        double pen = 0;
        foreach (Word word in words)
        {
            if (line.Length > 0 && pen + word.Width > ems)
            {
                lines.Add(line.ToString());
                line.Clear();
                pen = 0;
            }

            line.Append(word.Text);
            pen += word.Advance;
        }

        return [.. lines, line.ToString()];
    }

    /// <summary>The pieces that stay whole, each with the spaces after it.</summary>
    private static IEnumerable<string> Words(string line)
    {
        int[] starts = StringInfo.ParseCombiningCharacters(line);
        int start = 0;
        for (int i = 1; i < starts.Length; i++)
        {
            char before = line[starts[i - 1]], next = line[starts[i]];
            bool isInWord = i > 1 && char.IsLetter(line[starts[i - 2]]);
            bool mayBreak = before is ' ' or '\u200B' || (before is '-' or '–' or '—' && isInWord)
                || IsIdeograph(before) || IsIdeograph(next);
            if (mayBreak && next != ' ' && !NeverFirst.Contains(next) && !NeverLast.Contains(before))
            {
                yield return line[start..starts[i]];
                start = starts[i];
            }
        }

        yield return line[start..];
    }

    private static bool IsIdeograph(char character) =>
        character is (>= '\u2E80' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF00' and <= '\uFFEF');

    /// <param name="Text">With the spaces after it.</param>
    /// <param name="Width">In ems, without them.</param>
    /// <param name="Advance">In ems, with them.</param>
    private sealed record Word(string Text, double Width, double Advance);
}
