using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>The glyphs of colour fonts, which have layers and paints in place of one outline.</summary>
internal static class ColorGlyphs
{
    /// <summary>
    /// The union of the layers. Only drawing a glyph resolves them, so this is its pixels at the font's size, row by row.
    /// </summary>
    public static SKPath? Outline(SKFont font, ushort glyph)
    {
        font.MeasureText([glyph], out SKRect extent);
        SKRectI bounds =
            SKRectI.Ceiling(SKRect.Intersect(extent, new(-2 * font.Size, -3 * font.Size, 5 * font.Size, 2 * font.Size)), outwards: true);
        if (bounds.Width <= 0 || bounds.Height <= 0)
        {
            return null;
        }

        using var pixels = new SKBitmap(bounds.Width, bounds.Height, SKColorType.Rgba8888, SKAlphaType.Premul);
        using (var canvas = new SKCanvas(pixels))
        {
            using var builder = new SKTextBlobBuilder();
            builder.AddRun([glyph], font);
            using SKTextBlob? text = builder.Build();
            using var paint = new SKPaint();
            canvas.Clear();
            canvas.DrawText(text, -bounds.Left, -bounds.Top, paint);
        }

        using var outline = new SKPathBuilder();
        for (int y = 0; y < bounds.Height; y++)
        {
            ReadOnlySpan<byte> row = pixels.GetPixelSpan()[(y * pixels.RowBytes)..];
            for (int x = 0, start = 0; x <= bounds.Width; x++)
            {
                if (x < bounds.Width && row[(4 * x) + 3] >= 128)
                {
                    continue;
                }

                if (start < x)
                {
                    outline.AddRect(SKRect.Create(bounds.Left + start, bounds.Top + y, x - start, 1));
                }

                start = x + 1;
            }
        }

        return outline.Detach();
    }
}
