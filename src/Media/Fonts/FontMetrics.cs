using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>All that it takes to set some characters one by one as their font does. Lengths are in the font's units.</summary>
/// <param name="UnitsPerEm">The font's units.</param>
/// <param name="Ascender">From the baseline up to the top of a line.</param>
/// <param name="Descender">From the baseline down to its foot, as a positive length.</param>
/// <param name="Space">The advance of a space.</param>
/// <param name="Characters">In the order in which they were asked for.</param>
/// <param name="Kerning">Ordered by the first character, and then by the second.</param>
/// <param name="Terms">Of all the fonts that gave a character.</param>
public sealed record FontMetrics(
    int UnitsPerEm, int Ascender, int Descender, int Space,
    IReadOnlyList<CharacterMetrics> Characters, IReadOnlyList<KerningPair> Kerning, FontTerms Terms)
{
    /// <summary>The room between one line's foot and the next one's top.</summary>
    public int LineGap { get; init; }
}

/// <summary>What is added to the advance between two characters, which are counted in <see cref="FontMetrics.Characters"/>.</summary>
public readonly record struct KerningPair(int First, int Second, int Adjustment);

/// <summary>One grapheme, set alone with the pen at the origin.</summary>
public sealed class CharacterMetrics
{
    internal CharacterMetrics(string text, TextRun run, IReadOnlyList<PlacedGlyph> glyphs, int advance) =>
        (Text, Run, Glyphs, Advance, Ink) = (text, run, glyphs, advance, glyphs.Select(glyph => glyph.Bounds).Aggregate(SKRect.Union));

    public string Text { get; }

    public int Advance { get; }

    /// <summary>Ems from the pen to the ink's left edge.</summary>
    public double InkLeft => (double)Ink.Left / FontFace.Em;

    /// <summary>Ems from the baseline up to the ink's top.</summary>
    public double InkTop => (double)-Ink.Top / FontFace.Em;

    internal TextRun Run { get; }

    internal IReadOnlyList<PlacedGlyph> Glyphs { get; }

    internal SKRect Ink { get; }

    /// <summary>Whether it is a letter that takes another form beside its neighbours.</summary>
    internal bool Joins { get; init; }
}
