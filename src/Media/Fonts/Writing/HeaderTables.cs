using System.Text;
using SkiaSharp;

namespace Likewise.Media.Fonts.Writing;

/// <summary>The tables that describe a font as a whole, field by field as OpenType 1.9 lists them.</summary>
internal sealed class HeaderTables(FontMetrics metrics, IReadOnlyList<ColorGlyph> glyphs)
{
    private const int Version1 = 0x0001_0000;

    private readonly SKRectI _box = glyphs.Select(glyph => glyph.Box).Aggregate(SKRectI.Union);

    public byte[] Head() => FontWriter.Table(table =>
    {
        const int Magic = 0x5F0F_3CF5, BaselineAndBearingAtZero = 0x3, SmallestSize = 8, MixedDirections = 2, LongLocations = 1;

        // Seconds from 1904 to 2000. A fixed date gives the same file for the same inputs.
        const int Date = unchecked((int)3_029_529_600);
        table.Int32(Version1, Version1, 0, Magic);
        table.Int16(BaselineAndBearingAtZero, metrics.UnitsPerEm);
        table.Int32(0, Date, 0, Date);
        table.Int16(_box.Left, -_box.Bottom, _box.Right, -_box.Top);
        table.Int16(0, SmallestSize, MixedDirections, LongLocations, 0);
    });

    public byte[] Hhea() => FontWriter.Table(table =>
    {
        const int CaretRise = 1;
        table.Int32(Version1);
        table.Int16(metrics.Ascender, -metrics.Descender, metrics.LineGap, glyphs.Max(glyph => glyph.Advance));
        table.Int16(_box.Left, glyphs.Min(glyph => glyph.Advance - glyph.Box.Right), _box.Right, CaretRise);
        table.Int16(new int[7]);
        table.Int16(glyphs.Count);
    });

    public byte[] Maxp() => FontWriter.Table(table =>
    {
        const int Zones = 1;
        table.Int32(Version1);
        table.Int16(glyphs.Count, glyphs.Max(glyph => glyph.Contours.Sum(points => points.Length)));
        table.Int16(glyphs.Max(glyph => glyph.Contours.Count));
        table.Int16(0, 0, Zones);
        table.Int16(new int[8]);
    });

    public byte[] Os2(IReadOnlyCollection<int> codePoints) => FontWriter.Table(table =>
    {
        const int Version = 4, NormalWidth = 5, RegularWithTypoMetrics = 0xC0, BasicLatin = 1, Latin1CodePage = 1, LongestContext = 2;
        table.Int16(Version, (int)glyphs.Average(glyph => glyph.Advance), Typefaces.Regular, NormalWidth, metrics.Terms.Embedding);

        // Subscripts, superscripts and the strikeout, and then no family class and no PANOSE.
        table.Int16(Ems(0.65), Ems(0.65), 0, Ems(0.15), Ems(0.65), Ems(0.65), 0, Ems(0.35), Ems(0.05), Ems(0.3));
        table.Int16(new int[6]);
        table.Int32(BasicLatin, 0, 0, 0);
        table.Write("NONE"u8);
        table.Int16(RegularWithTypoMetrics, codePoints.Min(), Math.Min(ushort.MaxValue, codePoints.Max()));
        table.Int16(metrics.Ascender, -metrics.Descender, metrics.LineGap);

        // Windows clips what is beyond these two, so they hold the effect as well.
        table.Int16(Math.Max(metrics.Ascender, -_box.Top), Math.Max(metrics.Descender, _box.Bottom));
        table.Int32(Latin1CodePage, 0);
        table.Int16(HeightOf("x", usual: 0.5), HeightOf("H", usual: 0.7), 0, ' ', LongestContext);
    });

    public byte[] Post() => FontWriter.Table(table =>
    {
        const int WithoutGlyphNames = 0x0003_0000;
        table.Int32(WithoutGlyphNames, 0);
        table.Int16(-Ems(0.1), Ems(0.05));
        table.Int32(new int[5]);
    });

    public byte[] Name(string family) => FontWriter.Table(table =>
    {
        // Three notices of this length still fit the table's 16-bit offsets.
        const int Windows = 3, Unicode = 1, English = 0x409, LongestNotice = 10_000;
        string postScript = $"{family.Replace(" ", "")}-Regular";
        (NameId Id, string? Text)[] all =
        [
            (NameId.Copyright, metrics.Terms.Copyright), (NameId.Family, family), (NameId.Style, "Regular"), (NameId.Unique, postScript),
            (NameId.Full, family), (NameId.Version, "Version 1.000"), (NameId.PostScript, postScript),
            (NameId.License, metrics.Terms.License), (NameId.LicenseUrl, metrics.Terms.LicenseUrl),
        ];
        var names = Array.FindAll(all, name => name.Text is not null);
        using var storage = new FontWriter();
        table.Int16(0, names.Length, 6 + (12 * names.Length));
        foreach (var (id, text) in names)
        {
            byte[] encoded = Encoding.BigEndianUnicode.GetBytes(text!.Length > LongestNotice ? text[..LongestNotice] : text);
            table.Int16(Windows, Unicode, English, (int)id, encoded.Length, (int)storage.Length);
            storage.Write(encoded);
        }

        storage.WriteTo(table);
    });

    private int Ems(double length) => (int)Math.Round(length * metrics.UnitsPerEm);

    private int HeightOf(string letter, double usual) =>
        Ems(metrics.Characters.FirstOrDefault(character => character.Text == letter)?.InkTop ?? usual);
}
