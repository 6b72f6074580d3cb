using System.Text;
using HarfBuzzSharp;

namespace Likewise.Media.Fonts.Writing;

/// <summary>The table <c>cmap</c>, which takes code points to glyphs.</summary>
internal static class CharacterMap
{
    private const int Windows = 3, BasicPlane = 1, AllPlanes = 10, LastCode = 0xFFFF;

    /// <summary>The one code point that a grapheme composes to, variation selectors aside, or null if there is none.</summary>
    public static int? CodePointOf(string grapheme)
    {
        Rune[] runes = [.. grapheme.EnumerateRunes().Where(TextRun.IsVisible)];
        int composed = runes[0].Value;
        foreach (Rune mark in runes.Skip(1))
        {
            if (!UnicodeFunctions.Default.TryCompose(composed, mark.Value, out composed))
            {
                return null;
            }
        }

        return composed;
    }

    /// <summary>Format 4 for programs that know only the basic plane, and format 12. Each code point is a range of its own.</summary>
    public static byte[] Cmap(SortedDictionary<int, int> glyphs) => FontWriter.Table(table =>
    {
        const int HeaderLength = 20;
        int[] codes = [.. glyphs.Keys.Where(code => code < LastCode), LastCode];
        int basicLength = 16 + (8 * codes.Length);
        table.Int16(0, 2);
        table.Int16(Windows, BasicPlane);
        table.Int32(HeaderLength);
        table.Int16(Windows, AllPlanes);
        table.Int32(HeaderLength + basicLength);

        table.Int16(4, basicLength, 0, 2 * codes.Length);
        table.SearchHints(codes.Length, 2);
        table.Int16([.. codes, 0, .. codes]);
        table.Int16([.. codes.Select(code => code == LastCode ? 1 : glyphs[code] - code)]);
        table.Int16(new int[codes.Length]);

        table.Int16(12, 0);
        table.Int32(16 + (12 * glyphs.Count), 0, glyphs.Count);
        foreach (var (code, glyph) in glyphs)
        {
            table.Int32(code, code, glyph);
        }
    });
}
