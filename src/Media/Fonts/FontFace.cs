using System.Buffers.Binary;
using System.Text;
using HarfBuzzSharp;
using SkiaSharp;
using Buffer = HarfBuzzSharp.Buffer;

namespace Likewise.Media.Fonts;

/// <summary>One font: HarfBuzz places its glyphs and Skia outlines them, both at <see cref="Em"/> units to the em.</summary>
internal sealed class FontFace : IDisposable
{
    public const int Em = 1024;

    /// <summary>What would put other glyphs in place of a character's own.</summary>
    private static readonly string[] Substitutions = ["-liga", "-clig", "-calt"];

    /// <summary>Left unset, the language would follow the machine's locale.</summary>
    private static readonly Language NoLanguage = new("und");

    private readonly SKTypeface _typeface;
    private readonly SKFont _outlines;
    private readonly Face _face;
    private readonly Font _shaper;
    private readonly Lazy<(Font Font, Feature[] Kerned, Feature[] Unkerned)> _measurer;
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
        _shaper = Shaper(Em);
        _measurer = new(() =>
            (Shaper(UnitsPerEm), [.. Substitutions.Select(Feature.Parse)], [.. Substitutions.Append("-kern").Select(Feature.Parse)]));
    }

    public int Weight { get; }

    public string Family => _typeface.FamilyName;

    public int UnitsPerEm => _typeface.UnitsPerEm;

    /// <summary>A collection gives its first font, unless a weight is asked for that another of the same family is nearer to.</summary>
    /// <exception cref="MediaException">The file is no font.</exception>
    public static FontFace Open(string path, int? weight = null)
    {
        // A copy rather than a mapping, because the caller may delete the file while the font is in use.
        byte[] content = File.ReadAllBytes(path);
        using var data = SKData.CreateCopy(content.AsSpan().StartsWith("wOF2"u8) ? Woff2.Unpack(content) : content);
        SKTypeface? Font(int index) => data.Size == 0 ? null : SKTypeface.FromData(data, index) ?? FontCollection.OpenLater(path, index);
        List<SKTypeface> fonts = [.. Typefaces.All(Font).Take(weight is null ? 1 : int.MaxValue)];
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
        Shape(_shaper, buffer, line, run, []);
        return (buffer.GlyphInfos, buffer.GlyphPositions);
    }

    /// <summary>The advance of a run without ligatures, in the font's own units. The buffer is scratch, for reuse.</summary>
    public int Advance(Buffer buffer, string line, TextRun run, bool isKerned = true)
    {
        var (font, kerned, unkerned) = _measurer.Value;
        Shape(font, buffer, line, run, isKerned ? kerned : unkerned);
        int advance = 0;
        foreach (GlyphPosition position in buffer.GetGlyphPositionSpan())
        {
            advance += position.XAdvance;
        }

        return advance;
    }

    /// <summary>Empty if the font has none.</summary>
    public byte[] Table(string tag) => _typeface.TryGetTableData(Tag.Parse(tag), out byte[]? table) ? table : [];

    /// <summary>A field of a table, or 0 if the font lacks it.</summary>
    public int Int16(string tag, int offset) =>
        Table(tag) is var table && offset + 2 <= table.Length ? BinaryPrimitives.ReadInt16BigEndian(table.AsSpan(offset)) : 0;

    public void Dispose()
    {
        if (_measurer.IsValueCreated)
        {
            _measurer.Value.Font.Dispose();
        }

        _shaper.Dispose();
        _face.Dispose();
        _outlines.Dispose();
        _typeface.Dispose();
    }

    private static void Shape(Font shaper, Buffer buffer, string line, TextRun run, Feature[] features)
    {
        buffer.ClearContents();
        buffer.AddUtf16(line, run.Start, run.Length);
        buffer.Direction = run.IsRightToLeft ? Direction.RightToLeft : Direction.LeftToRight;
        buffer.Script = run.Script;
        buffer.Language = NoLanguage;
        shaper.Shape(buffer, features);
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

    private Font Shaper(int unitsPerEm)
    {
        var shaper = new Font(_face);
        shaper.SetFunctionsOpenType();
        shaper.SetScale(unitsPerEm, unitsPerEm);
        if (_typeface.HasWeights())
        {
            shaper.SetVariations([new Variation { Tag = (uint)Typefaces.WeightAxis, Value = Weight }]);
        }

        return shaper;
    }
}
