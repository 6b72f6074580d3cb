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
    private readonly bool _hasColors;

    /// <summary>Takes over the typeface. If that is variable, it is set as near to the weight as it goes.</summary>
    public FontFace(SKTypeface typeface, int weight)
    {
        Weight = typeface.NearestWeight(weight);
        if (typeface.HasWeights())
        {
            using SKTypeface variable = typeface;
            typeface = variable.Clone([new SKFontVariationPositionCoordinate { Axis = Typefaces.WeightAxis, Value = Weight }]);
        }

        _typeface = typeface;
        _hasColors = typeface.GetTableSize(new Tag('C', 'O', 'L', 'R')) > 0;
        _outlines = new(typeface, Em) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true };

        // Skia hands over the tables unpacked, so collections and WOFF files shape too.
        _face = new((_, tag) => ReadTable(typeface, tag)) { UnitsPerEm = typeface.UnitsPerEm, GlyphCount = typeface.GlyphCount };
        _shaper = new(_face);
        _shaper.SetFunctionsOpenType();
        _shaper.SetScale(Em, Em);
        if (typeface.HasWeights())
        {
            _shaper.SetVariations([new Variation { Tag = (uint)Typefaces.WeightAxis, Value = Weight }]);
        }
    }

    public int Weight { get; }

    /// <summary>A collection gives its first font, unless a weight is asked for that another of the same family is nearer to.</summary>
    /// <exception cref="MediaException">The file is no font.</exception>
    public static FontFace Open(string path, int? weight = null)
    {
        // A copy rather than a mapping, because the caller may delete the file while the font is in use.
        byte[] content = File.ReadAllBytes(path);
        using var data = SKData.CreateCopy(content.AsSpan().StartsWith("wOF2"u8) ? Woff2.Unpack(content) : content);
        List<SKTypeface> fonts =
            [.. Typefaces.All(index => data.Size == 0 ? null : SKTypeface.FromData(data, index)).Take(weight is null ? 1 : int.MaxValue)];
        SKTypeface chosen = fonts.Where(font => font.FamilyName == fonts[0].FamilyName)
            .MinBy(font => font.Unlikeness(weight ?? Typefaces.Regular))
            ?? throw new MediaException("is not a TrueType or OpenType font (TTF, OTF, TTC, WOFF or WOFF2), or is damaged");
        fonts.Remove(chosen);
        fonts.ForEach(font => font.Dispose());
        return new(chosen, weight ?? Typefaces.Regular);
    }

    /// <summary>Whether it has an outline for the character. Emoji that are bitmaps have none.</summary>
    public bool Draws(Rune character)
    {
        if (!_shaper.TryGetNominalGlyph(character.Value, out uint glyph) || glyph == 0)
        {
            return false;
        }

        using SKPath? outline = Outline(glyph);
        return outline is { IsEmpty: false } || Rune.IsWhiteSpace(character);
    }

    public SKPath? Outline(uint glyph)
    {
        if (_outlines.GetGlyphPath((ushort)glyph) is { IsEmpty: false } outline)
        {
            return outline;
        }

        return _hasColors ? ColorGlyphs.Outline(_outlines, (ushort)glyph) : null;
    }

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
