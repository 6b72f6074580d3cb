using System.Text;
using HarfBuzzSharp;
using SkiaSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace Likewise.Media.Fonts;

/// <summary>One font: HarfBuzz places its glyphs and Skia outlines them, both at <see cref="Em"/> units to the em.</summary>
internal sealed class FontFace : IDisposable
{
    public const int Em = 1024;

    private readonly SKTypeface _typeface;
    private readonly SKFont _outlines;
    private readonly Face _face;
    private readonly Font _shaper;

    public FontFace(SKTypeface typeface)
    {
        _typeface = typeface;
        _outlines = new(typeface, Em) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true };

        // Skia hands over the tables unpacked, so collections and WOFF files shape too.
        _face = new((_, tag) => ReadTable(typeface, tag)) { UnitsPerEm = typeface.UnitsPerEm, GlyphCount = typeface.GlyphCount };
        _shaper = new(_face);
        _shaper.SetFunctionsOpenType();
        _shaper.SetScale(Em, Em);
    }

    public int Weight => _typeface.FontWeight;

    /// <exception cref="MediaException">The file is no font.</exception>
    public static FontFace Open(string path)
    {
        // A copy rather than a mapping, because the caller may delete the file while the font is in use.
        byte[] content = File.ReadAllBytes(path);
        if (content.AsSpan().StartsWith("wOF2"u8))
        {
            throw new MediaException("is a WOFF2 font, which cannot be read; use the same font as TTF, OTF or WOFF");
        }

        using var data = SKData.CreateCopy(content);
        SKTypeface? typeface = data.Size == 0 ? null : SKTypeface.FromData(data);
        return typeface is { GlyphCount: > 0, UnitsPerEm: > 0 }
            ? new(typeface)
            : throw new MediaException("is not a TrueType or OpenType font (TTF, OTF, TTC or WOFF), or is damaged");
    }

    /// <summary>Whether it has an outline for the character. Colour emoji, which are bitmaps, have none.</summary>
    public bool Draws(Rune character)
    {
        if (!_shaper.TryGetNominalGlyph(character.Value, out uint glyph) || glyph == 0)
        {
            return false;
        }

        using SKPath? outline = Outline(glyph);
        return outline is { IsEmpty: false } || Rune.IsWhiteSpace(character);
    }

    public SKPath? Outline(uint glyph) => _outlines.GetGlyphPath((ushort)glyph);

    /// <summary>Shapes part of a line, with the rest as context. The glyphs come from left to right.</summary>
    public (GlyphInfo[] Glyphs, GlyphPosition[] Positions) Shape(string line, TextRun run)
    {
        using var buffer = new Buffer();
        buffer.AddUtf16(line, run.Start, run.Length);
        buffer.Direction = run.IsRightToLeft ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.Script = run.Script;

        // Left unset, the language would follow the machine's locale.
        using var language = new Language("und");
        buffer.Language = language;
        _shaper.Shape(buffer);
        return (buffer.GlyphInfos, buffer.GlyphPositions);
    }

    public void Dispose()
    {
        _shaper.Dispose();
        _face.Dispose();
        _outlines.Dispose();
        _typeface.Dispose();
    }

    private static unsafe Blob? ReadTable(SKTypeface typeface, Tag tag)
    {
        if (!typeface.TryGetTableData(tag, out byte[]? table) || table is not { Length: > 0 })
        {
            return null;
        }

        fixed (byte* start = table)
        {
            return new((nint)start, table.Length, MemoryMode.Duplicate);
        }
    }
}
