using System.Security.Cryptography;
using SkiaSharp;

namespace Likewise.Media.Fonts.Writing;

/// <summary>An OpenType font whose glyphs are pictures, over plain outlines for programs that draw none.</summary>
public sealed class ColorFont
{
    /// <summary>The glyph for a missing character comes first, and then the space.</summary>
    private const int SpaceGlyph = 1, FirstCharacter = 2;

    /// <summary>The step between two points is a 16-bit number.</summary>
    private const int FarthestUnits = short.MaxValue / 2;

    private readonly Dictionary<string, byte[]> _tables;

    /// <param name="metrics">Of characters that <see cref="RequireMappable"/> accepts.</param>
    /// <param name="pictures">One for each character.</param>
    /// <param name="pixelsPerEm">The size that they were painted at.</param>
    /// <param name="words">What to call the family. Words that the base font reserves are left out.</param>
    /// <exception cref="MediaException">A picture reaches too far for the font's units.</exception>
    public ColorFont(FontMetrics metrics, IReadOnlyList<PaintedGlyph> pictures, int pixelsPerEm, IEnumerable<string> words)
    {
        ColorGlyph[] glyphs =
        [
            MissingGlyph(metrics.UnitsPerEm), new(metrics.Space, default, null, []),
            .. metrics.Characters.Zip(pictures, (character, picture) => Glyph(character, picture, metrics, pixelsPerEm)),
        ];
        SortedDictionary<int, int> map = new() { [' '] = SpaceGlyph, ['\u00A0'] = SpaceGlyph };
        for (int i = 0; i < pictures.Count; i++)
        {
            map.TryAdd(CharacterMap.CodePointOf(metrics.Characters[i].Text)!.Value, FirstCharacter + i);
        }

        var headers = new HeaderTables(metrics, glyphs);
        _tables = new()
        {
            ["head"] = headers.Head(),
            ["hhea"] = headers.Hhea(),
            ["maxp"] = headers.Maxp(),
            ["OS/2"] = headers.Os2(map.Keys),
            ["post"] = headers.Post(),
            ["cmap"] = CharacterMap.Cmap(map),
            ["hmtx"] = GlyphTables.Hmtx(glyphs),
            ["sbix"] = GlyphTables.Sbix(glyphs, pixelsPerEm),
            ["SVG "] = GlyphTables.Svg(glyphs),
        };
        (_tables["glyf"], _tables["loca"]) = GlyphTables.Outlines(glyphs);
        if (metrics.Kerning.Count > 0)
        {
            _tables["GPOS"] = KerningTable.Gpos(metrics, FirstCharacter);
        }

        // Two fonts of one name cannot be installed side by side, so the name ends in a hash of what the font shows.
        string mark = Convert.ToHexString(SHA256.HashData([.. _tables["sbix"], .. _tables["hmtx"]]), 0, 3);
        Family = string.Join(' ', words.Where(word => !metrics.Terms.Reserves(word)).Append(mark));
        _tables["name"] = headers.Name(Family);
    }

    public string Family { get; }

    /// <exception cref="MediaException">A character cannot be had from one picture for each code point.</exception>
    public static void RequireMappable(FontMetrics metrics)
    {
        foreach (CharacterMetrics character in metrics.Characters)
        {
            if (character.Joins)
            {
                throw new MediaException($"'{character.Text}' changes its form beside other letters, which a font of pictures cannot do");
            }

            if (CharacterMap.CodePointOf(character.Text) is null)
            {
                throw new MediaException($"'{character.Text}' is made of several code points, and a font has one picture for each");
            }
        }
    }

    public byte[] ToTrueType() => FontFile.Assemble(FontFile.TrueType, _tables);

    public byte[] ToWoff2() => Woff2.Pack(_tables);

    private static ColorGlyph Glyph(CharacterMetrics character, PaintedGlyph picture, FontMetrics metrics, int pixelsPerEm)
    {
        var box = new SKRectI(
            Units(-picture.PenX), Units(-picture.Baseline),
            Units(picture.Size.Width - picture.PenX), Units(picture.Size.Height - picture.Baseline));
        if (!new SKRectI(-FarthestUnits, -FarthestUnits, FarthestUnits, FarthestUnits).Contains(box))
        {
            throw new MediaException($"'{character.Text}' reaches too far with its effect for a font");
        }

        // Lone points draw nothing. These two stretch the outline's box to the picture's, which places it and keeps it from being clipped.
        List<ContourPoint[]> contours = metrics.Terms.AllowsOutlines ? Contours.Of(character, metrics.UnitsPerEm, box) : [];
        return new(character.Advance, box, picture.Png, [.. contours, [new(box.Left, box.Bottom, true)], [new(box.Right, box.Top, true)]]);

        int Units(double pixels) => (int)Math.Round(pixels * metrics.UnitsPerEm / pixelsPerEm);
    }

    /// <summary>The customary empty frame.</summary>
    private static ColorGlyph MissingGlyph(int unitsPerEm)
    {
        int line = unitsPerEm / 16;
        SKRectI outer = new(line, -11 * line, 8 * line, 0), inner = SKRectI.Inflate(outer, -line, -line);
        return new(9 * line, outer, null, [Clockwise(outer), [.. Clockwise(inner).Reverse()]]);

        static ContourPoint[] Clockwise(SKRectI box) =>
        [
            new(box.Left, box.Bottom, true), new(box.Left, box.Top, true), new(box.Right, box.Top, true), new(box.Right, box.Bottom, true),
        ];
    }
}
