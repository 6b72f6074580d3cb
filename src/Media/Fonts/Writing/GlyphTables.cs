using System.Text;

namespace Likewise.Media.Fonts.Writing;

/// <summary>
/// The tables with something for each glyph. No kind of picture is drawn everywhere: Chromium draws only <c>sbix</c> and Firefox only
/// <c>SVG</c>. <c>COLR</c>, which both draw, holds no pictures.
/// </summary>
internal static class GlyphTables
{
    public static byte[] Hmtx(IReadOnlyList<ColorGlyph> glyphs) => FontWriter.Table(table =>
    {
        foreach (ColorGlyph glyph in glyphs)
        {
            table.Int16(glyph.Advance, glyph.Box.Left);
        }
    });

    public static (byte[] Glyf, byte[] Loca) Outlines(IReadOnlyList<ColorGlyph> glyphs)
    {
        using FontWriter outlines = new(), locations = new();
        locations.Int32(0);
        foreach (ColorGlyph glyph in glyphs)
        {
            if (glyph.Contours.Count > 0)
            {
                WriteOutline(glyph, outlines);
            }

            locations.Int32((int)outlines.Length);
        }

        return (outlines.ToArray(), locations.ToArray());
    }

    /// <summary>One strike. A picture's lower left corner is that of its outline's box.</summary>
    public static byte[] Sbix(IReadOnlyList<ColorGlyph> glyphs, int pixelsPerEm) => FontWriter.Table(table =>
    {
        const int Version = 1, Flags = 1, Strikes = 1, StrikeOffset = 12, PixelsPerInch = 72, PictureHeaderLength = 8;
        table.Int16(Version, Flags);
        table.Int32(Strikes, StrikeOffset);
        table.Int16(pixelsPerEm, PixelsPerInch);
        int offset = 4 + (4 * (glyphs.Count + 1));
        table.Int32(offset);
        foreach (ColorGlyph glyph in glyphs)
        {
            offset += glyph.Png is null ? 0 : PictureHeaderLength + glyph.Png.Length;
            table.Int32(offset);
        }

        foreach (byte[] png in glyphs.Select(glyph => glyph.Png).OfType<byte[]>())
        {
            table.Int16(0, 0);
            table.Write("png "u8);
            table.Write(png);
        }
    });

    /// <summary>A document for each glyph, so that only those in use are parsed.</summary>
    public static byte[] Svg(IReadOnlyList<ColorGlyph> glyphs) => FontWriter.Table(table =>
    {
        const int ListOffset = 10, RecordLength = 12;
        int[] painted = [.. Enumerable.Range(0, glyphs.Count).Where(id => glyphs[id].Png is not null)];
        byte[][] documents = Array.ConvertAll(painted, id => Document(id, glyphs[id]));
        table.Int16(0);
        table.Int32(ListOffset, 0);
        table.Int16(painted.Length);
        for (int i = 0, offset = 2 + (RecordLength * painted.Length); i < painted.Length; offset += documents[i++].Length)
        {
            table.Int16(painted[i], painted[i]);
            table.Int32(offset, documents[i].Length);
        }

        Array.ForEach(documents, document => table.Write(document));
    });

    private static byte[] Document(int id, ColorGlyph glyph) => Encoding.ASCII.GetBytes(FormattableString.Invariant($"""
        <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"><g id="glyph{id}">
        <image x="{glyph.Box.Left}" y="{glyph.Box.Top}" width="{glyph.Box.Width}" height="{glyph.Box.Height}" preserveAspectRatio="none"
        xlink:href="data:image/png;base64,{Convert.ToBase64String(glyph.Png!)}"/></g></svg>
        """).ReplaceLineEndings(" "));

    // Every step is written in full, so a flag says only whether its point is on the curve.
    private static void WriteOutline(ColorGlyph glyph, FontWriter table)
    {
        table.Int16(glyph.Contours.Count, glyph.Box.Left, -glyph.Box.Bottom, glyph.Box.Right, -glyph.Box.Top);
        List<ContourPoint> points = [];
        foreach (ContourPoint[] contour in glyph.Contours)
        {
            points.AddRange(contour);
            table.Int16(points.Count - 1);
        }

        const int Instructions = 0;
        table.Int16(Instructions);
        table.Write([.. points.Select(point => (byte)(point.IsOnCurve ? 1 : 0))]);
        table.Int16([.. points.Zip(points.Prepend(default), (point, last) => point.X - last.X)]);
        table.Int16([.. points.Zip(points.Prepend(default), (point, last) => last.Y - point.Y)]);
        table.Align();
    }
}
