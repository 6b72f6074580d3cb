using System.Globalization;
using System.Text;
using HarfBuzzSharp;

namespace Likewise.Media.Fonts;

/// <summary>A stretch of a line in one direction, script and font, which is what HarfBuzz can shape at once.</summary>
internal readonly record struct TextRun(int Start, int Length, int Level, Script Script, FontFace Font)
{
    public bool IsRightToLeft => Level % 2 == 1;

    /// <summary>Cuts a line into runs, from left to right. Without a font of the user's, each grapheme finds its own.</summary>
    public static TextRun[] Split(string line, FontFace? font, int weight = Typefaces.Bold)
    {
        int[] starts = [.. StringInfo.ParseCombiningCharacters(line), line.Length];
        var graphemes = new Rune[starts.Length - 1][];
        for (int i = 0; i < graphemes.Length; i++)
        {
            graphemes[i] = [.. line[starts[i]..starts[i + 1]].EnumerateRunes()];
        }

        int[] levels = Bidi.Levels(Array.ConvertAll(graphemes, grapheme => grapheme[0]));
        var runs = new List<TextRun>();
        for (int i = 0; i < graphemes.Length; i++)
        {
            TextRun? previous = runs.Count > 0 && runs[^1].Level == levels[i] ? runs[^1] : null;
            Script script = UnicodeFunctions.Default.GetScript(graphemes[i][0].Value);
            bool isShared = script == Script.Common || script == Script.Inherited;
            script = isShared && previous is not null ? previous.Value.Script : script;
            FontFace face = font ?? ChooseFont(graphemes[i], previous?.Script == script && !isShared ? previous?.Font : null, weight);
            if (previous is { } run && run.Font == face && (run.Script == script || run.Script == Script.Common))
            {
                runs[^1] = run with { Length = starts[i + 1] - run.Start, Script = script };
            }
            else
            {
                runs.Add(new(starts[i], starts[i + 1] - starts[i], levels[i], script, face));
            }
        }

        TextRun[] ordered = [.. runs];
        Bidi.Reorder(ordered);
        return ordered;
    }

    /// <summary>Whether a character needs ink. Spaces, joiners, direction marks and variation selectors do not.</summary>
    public static bool IsVisible(Rune character) =>
        Rune.GetUnicodeCategory(character) is not (UnicodeCategory.Format or UnicodeCategory.SpaceSeparator)
        && character.Value is not ((>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF));

    // A word that began in a fallback font stays in it, so that its letters still join.
    private static FontFace ChooseFont(Rune[] grapheme, FontFace? ofWord, int weight)
    {
        Rune[] visible = Array.FindAll(grapheme, IsVisible);
        FontFace usual = DefaultFont.Face(weight);
        if (ofWord is not null && Array.TrueForAll(visible, ofWord.Draws))
        {
            return ofWord;
        }

        return Array.TrueForAll(visible, usual.Draws)
            ? usual
            : SystemFonts.Find(visible, weight) ?? SystemFonts.Find(visible[..1], weight) ?? usual;
    }
}
