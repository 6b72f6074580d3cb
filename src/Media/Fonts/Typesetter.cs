using System.Globalization;
using System.Text;
using HarfBuzzSharp;
using SkiaSharp;

namespace Likewise.Media.Fonts;

public enum TextAlign
{
    Left,
    Center,
    Right,
}

/// <summary>The name of a family of installed fonts.</summary>
public readonly record struct FontFamily(string Name);

/// <summary>Sets text in one font file or installed family, or in the default font with the installed fonts as fallback.</summary>
public sealed partial class Typesetter : IDisposable
{
    // A font that is much lighter than the weight wanted gains this much stroke width, in ems, for each unit that it lacks.
    private const float Thickening = 1e-4f;
    private const int LeastThickened = 150;

    // Spacing would break the strokes that join the letters of these scripts.
    private static readonly Script[] JoinedScripts =
        [Script.Arabic, Script.Syriac, Script.Mongolian, Script.Nko, Script.Devanagari, Script.Bengali, Script.Gurmukhi];

    private readonly FontFace? _font;
    private readonly bool _ownsFont;

    /// <exception cref="MediaException">The file is no font.</exception>
    public Typesetter(string? fontPath = null)
        : this(fontPath, weight: null)
    {
    }

    /// <param name="fontPath">Null for the default font.</param>
    /// <param name="weight">From 1 to 1000. By default the default font is bold, a variable font regular, and any other as it is.</param>
    /// <exception cref="MediaException">The file is no font.</exception>
    public Typesetter(string? fontPath, int? weight)
        : this(fontPath is null ? null : FontFace.Open(fontPath, weight), weight, ownsFont: true)
    {
    }

    /// <param name="family">An installed family.</param>
    /// <param name="weight">From 1 to 1000, and regular by default.</param>
    /// <exception cref="MediaException">No such family is installed.</exception>
    public Typesetter(FontFamily family, int? weight)
        : this(SystemFonts.Family(family.Name, weight ?? Typefaces.Regular), weight, ownsFont: false)
    {
    }

    private Typesetter(FontFace? font, int? weight, bool ownsFont) =>
        (_font, Weight, _ownsFont) = (font, weight ?? font?.Weight ?? Typefaces.Bold, ownsFont);

    /// <summary>The weight that is wanted.</summary>
    public int Weight { get; }

    /// <summary>The nearest that the font has.</summary>
    public int FontWeight => (_font ?? DefaultFont.Face(Weight)).Weight;

    public TextAlign Align { get; init; } = TextAlign.Center;

    /// <summary>Ems added between letters.</summary>
    public double LetterSpacing { get; init; }

    /// <summary>Ems from one baseline to the next.</summary>
    public double LineHeight { get; init; } = 1.25;

    /// <summary>The graphemes of a text that need ink, each once, in the order of their first use.</summary>
    public static IReadOnlyList<string> DistinctCharacters(string text)
    {
        int[] starts = [.. StringInfo.ParseCombiningCharacters(text), text.Length];
        return
        [
            .. starts.Skip(1).Select((end, i) => text[starts[i]..end])
                .Where(grapheme => !string.IsNullOrWhiteSpace(grapheme) && grapheme.EnumerateRunes().Any(TextRun.IsVisible))
                .Distinct(),
        ];
    }

    /// <exception cref="MediaException">A character has no glyph, or none has any ink.</exception>
    public TextOutline Set(string text)
    {
        var glyphs = new List<PlacedGlyph>();
        string[] lines = Lines(text);
        for (int i = 0; i < lines.Length; i++)
        {
            var placed = new List<PlacedGlyph>();
            float width = Place(lines[i].Trim(' '), placed);
            float left = -width * (int)Align / 2, baseline = (float)(i * LineHeight * FontFace.Em);
            glyphs.AddRange(placed.Select(glyph => glyph with { X = glyph.X + left, Y = glyph.Y + baseline, Baseline = baseline }));
        }

        if (glyphs.Count == 0)
        {
            throw new MediaException("has no visible character");
        }

        return new(glyphs);
    }

    public void Dispose() => (_ownsFont ? _font : null)?.Dispose();

    internal static string[] Lines(string text) => text.Replace('\t', ' ').ReplaceLineEndings("\n").Split('\n');

    /// <summary>The ems that a piece of a line takes.</summary>
    internal double Advance(string piece) => Place(piece, []) / FontFace.Em;

    private float Place(string line, List<PlacedGlyph> placed)
    {
        float pen = 0;
        foreach (TextRun run in TextRun.Split(line, _font, Weight))
        {
            pen = Place(line, run, pen, placed);
        }

        return pen;
    }

    /// <summary>Adds a run's glyphs from the pen's place onwards, and returns its next place.</summary>
    private float Place(string line, TextRun run, float pen, List<PlacedGlyph> placed)
    {
        var (glyphs, positions) = run.Font.Shape(line, run);
        float spacing = JoinedScripts.Contains(run.Script) ? 0 : (float)(LetterSpacing * FontFace.Em);
        float thickening = Weight - run.Font.Weight is >= LeastThickened and var lacking ? lacking * Thickening * FontFace.Em : 0;
        int before = placed.Count;
        for (int i = 0; i < glyphs.Length; i++)
        {
            if (glyphs[i].Codepoint == 0)
            {
                RefuseMissing(line[(int)glyphs[i].Cluster..(run.Start + run.Length)], run.Font);
            }
            else if (run.Font.Outline(glyphs[i].Codepoint) is { IsEmpty: false } outline)
            {
                placed.Add(new(outline, pen + positions[i].XOffset, -positions[i].YOffset, thickening));
            }

            bool endsLetter = i == glyphs.Length - 1 || glyphs[i + 1].Cluster != glyphs[i].Cluster;
            pen += positions[i].XAdvance + (endsLetter && positions[i].XAdvance != 0 ? spacing : 0);
        }

        if (placed.Count == before)
        {
            RefuseMissing(line.Substring(run.Start, run.Length), run.Font);
        }

        return pen;
    }

    private void RefuseMissing(string text, FontFace font)
    {
        foreach (Rune character in text.EnumerateRunes().Where(character => TextRun.IsVisible(character) && !font.Draws(character)))
        {
            string name = Rune.IsControl(character) ? $"U+{character.Value:X4}" : $"'{character}' (U+{character.Value:X4})";
            throw new MediaException(
                _font is null
                    ? $"neither the default font nor an installed one has {name}; give a font that does"
                    : $"the font has no glyph for {name}");
        }
    }
}
