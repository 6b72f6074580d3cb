using System.Text;
using HarfBuzzSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace Likewise.Media.Fonts;

public sealed partial class Typesetter
{
    /// <summary>These have thousands of characters, all of one width, so their millions of pairs are not tried.</summary>
    private static readonly Script[] UnkernedScripts = [Script.Han, Script.Hangul, Script.Yi];

    /// <summary>Measures graphemes that <see cref="Set"/> accepts. The advances include <see cref="LetterSpacing"/>.</summary>
    public FontMetrics Measure(IReadOnlyList<string> graphemes, CancellationToken cancellation)
    {
        const int AscenderOffset = 4, DescenderOffset = 6, LineGapOffset = 8;
        FontFace main = _font ?? DefaultFont.Face(Weight);
        int units = main.UnitsPerEm, spacing = (int)Math.Round(LetterSpacing * units);
        using var buffer = new Buffer();
        CharacterMetrics[] characters = [.. graphemes.Select(MeasureOne)];
        FontTerms[] terms = [.. characters.Select(character => character.Run.Font).Distinct().Select(FontTerms.Of)];
        int space = main.Draws(new(' ')) ? main.Advance(buffer, " ", new(0, 1, 0, Script.Common, main)) : units / 4;
        return new(
            units, main.Int16("hhea", AscenderOffset), Math.Abs(main.Int16("hhea", DescenderOffset)), Math.Max(0, space + spacing),
            characters, FindKerning(characters, buffer, units, cancellation), FontTerms.Strictest(terms))
        {
            LineGap = Math.Max(0, main.Int16("hhea", LineGapOffset)),
        };

        CharacterMetrics MeasureOne(string grapheme)
        {
            TextRun run = TextRun.Split(grapheme, _font, Weight)[0];
            List<PlacedGlyph> glyphs = [];
            Place(grapheme, run, 0, glyphs);
            int advance = InUnits(run.Font.Advance(buffer, grapheme, run), run.Font, units);
            bool joins = JoinedScripts.Contains(run.Script);
            return new(grapheme, run, glyphs, Math.Max(0, advance + (advance == 0 || joins ? 0 : spacing)))
            {
                Joins = joins && Rune.IsLetter(Rune.GetRuneAt(grapheme, 0)),
            };
        }
    }

    /// <summary>Shaping each pair finds its kerning in whatever table the font keeps it, and at a variable font's weight.</summary>
    private static List<KerningPair> FindKerning(CharacterMetrics[] characters, Buffer buffer, int units, CancellationToken cancellation)
    {
        int[] kerned =
        [
            .. Enumerable.Range(0, characters.Length)
                .Where(i => !characters[i].Joins && !UnkernedScripts.Contains(characters[i].Run.Script)),
        ];
        int[] alone = [.. characters.Select(character => character.Run.Font.Advance(buffer, character.Text, character.Run))];
        List<KerningPair> pairs = [];
        foreach (int first in kerned)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int second in kerned)
            {
                if (Together(characters[first].Run, characters[second].Run) is not { } run)
                {
                    continue;
                }

                // Few pairs differ from their parts, and of those a few do so by a change of form.
                string pair = characters[first].Text + characters[second].Text;
                int together = run.Font.Advance(buffer, pair, run);
                if (together != alone[first] + alone[second]
                    && InUnits(together - run.Font.Advance(buffer, pair, run, isKerned: false), run.Font, units) is not 0 and var kerning)
                {
                    pairs.Add(new(first, second, kerning));
                }
            }
        }

        return pairs;
    }

    /// <summary>A fallback font has units of its own.</summary>
    private static int InUnits(int length, FontFace font, int units) => (int)Math.Round((double)length * units / font.UnitsPerEm);

    /// <summary>The one run that two characters make, or null if they are shaped apart.</summary>
    private static TextRun? Together(TextRun first, TextRun second)
    {
        TextRun leading = first.Script == Script.Common ? second : first;
        if (first.Font != second.Font || (second.Script != Script.Common && second.Script != leading.Script))
        {
            return null;
        }

        return leading with { Length = first.Length + second.Length };
    }
}
