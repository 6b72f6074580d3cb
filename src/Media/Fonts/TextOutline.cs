using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>Text that has been shaped and laid out, ready to draw at any size. It holds no font open.</summary>
public sealed class TextOutline
{
    private readonly IReadOnlyList<PlacedGlyph> _glyphs;
    private readonly SKRect _bounds;

    internal TextOutline(IReadOnlyList<PlacedGlyph> glyphs)
        : this(glyphs, BoundsOf(glyphs))
    {
    }

    private TextOutline(IReadOnlyList<PlacedGlyph> glyphs, SKRect bounds) => (_glyphs, _bounds) = (glyphs, bounds);

    /// <summary>The same texts with one height and one baseline, so that their pictures line up.</summary>
    public static IReadOnlyList<TextOutline> OnOneBaseline(IReadOnlyList<TextOutline> texts)
    {
        SKRect all = BoundsOf([.. texts.SelectMany(text => text._glyphs)]);
        return [.. texts.Select(text => new TextOutline(text._glyphs, new(text._bounds.Left, all.Top, text._bounds.Right, all.Bottom)))];
    }

    /// <summary>Half the width of a typical stroke, in ems, from up to a few dozen glyphs spread over the texts.</summary>
    public static double StrokeRadius(IReadOnlyList<TextOutline> texts, Compute compute)
    {
        const int MostGlyphs = 24;
        PlacedGlyph[] all = [.. texts.SelectMany(text => text._glyphs)];
        int count = Math.Min(all.Length, MostGlyphs);
        var row = new List<PlacedGlyph>();
        for (int i = 0; i < count; i++)
        {
            PlacedGlyph glyph = all[i * all.Length / count];
            float left = i == 0 ? 0 : row[^1].Bounds.Right + (FontFace.Em / 16);
            row.Add(glyph with { X = glyph.X - glyph.Bounds.Left + left, Y = glyph.Y - glyph.Bounds.Top });
        }

        // Any larger takes longer and measures no better; a font's outlines may lie far outside its em.
        var sample = new TextOutline(row);
        double fontSize = Math.Min(96, FontFace.Em * Math.Min(4096 / sample._bounds.Width, 256 / sample._bounds.Height));
        Image mask = sample.Draw(fontSize, new(2));
        return (GlyphMask.HasOutline(mask) ? new GlyphShape(mask, compute).StrokeRadius : 0.5) / fontSize;
    }

    /// <summary>The size of the mask that <see cref="Draw"/> gives.</summary>
    public Size Measure(double fontSize, Margins margins)
    {
        return new(Side(_bounds.Width, margins.Left + margins.Right), Side(_bounds.Height, margins.Top + margins.Bottom));

        int Side(float units, int room) => (int)Math.Clamp(Math.Ceiling(units * fontSize / FontFace.Em) + room, 1, int.MaxValue);
    }

    /// <summary>Where the lines lie in that mask. All reach as far above and below their baselines as the tallest and deepest do.</summary>
    public IReadOnlyList<TextLine> Lines(double fontSize, Margins margins)
    {
        float scale = (float)(fontSize / FontFace.Em), first = _glyphs[0].Baseline, last = _glyphs[^1].Baseline;
        (float top, float bottom) = (_bounds.Top - first, _bounds.Bottom - last);
        foreach (PlacedGlyph glyph in _glyphs)
        {
            (top, bottom) = (Math.Min(top, glyph.Bounds.Top - glyph.Baseline), Math.Max(bottom, glyph.Bounds.Bottom - glyph.Baseline));
        }

        List<TextLine> lines = [];
        for (int i = 0; i < _glyphs.Count; i++)
        {
            if (i == 0 || _glyphs[i].Baseline != _glyphs[i - 1].Baseline)
            {
                lines.Add(new(margins.Top + (scale * (_glyphs[i].Baseline + top - _bounds.Top)), scale * (bottom - top)));
            }
        }

        return lines;
    }

    /// <summary>A one-channel mask, 255 in the ink, at <paramref name="fontSize"/> pixels to the em.</summary>
    public unsafe Image Draw(double fontSize, Margins margins)
    {
        var (width, height) = Measure(fontSize, margins);
        var mask = new Image(width, height, 1);
        fixed (byte* pixels = mask.Pixels)
        {
            using var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Alpha8), (nint)pixels, width);
            using var paint = new SKPaint { IsAntialias = true, Style = SKPaintStyle.StrokeAndFill };
            foreach (PlacedGlyph glyph in _glyphs)
            {
                surface.Canvas.ResetMatrix();
                surface.Canvas.Translate(margins.Left, margins.Top);
                surface.Canvas.Scale((float)(fontSize / FontFace.Em));
                surface.Canvas.Translate(glyph.X - _bounds.Left, glyph.Y - _bounds.Top);
                paint.StrokeWidth = glyph.Thickening;
                surface.Canvas.DrawPath(glyph.Outline, paint);
            }
        }

        return mask;
    }

    private static SKRect BoundsOf(IReadOnlyList<PlacedGlyph> glyphs)
    {
        SKRect bounds = glyphs[0].Bounds;
        foreach (PlacedGlyph glyph in glyphs)
        {
            bounds = SKRect.Union(bounds, glyph.Bounds);
        }

        return bounds;
    }
}

/// <summary>An outline at its place, in font units, with the width that is added to its strokes.</summary>
internal sealed record PlacedGlyph(SKPath Outline, float X, float Y, float Thickening)
{
    /// <summary>That of its line.</summary>
    public float Baseline { get; init; }

    public SKRect Bounds
    {
        get
        {
            SKRect bounds = SKRect.Inflate(Outline.TightBounds, Thickening / 2, Thickening / 2);
            bounds.Offset(X, Y);
            return bounds;
        }
    }
}
