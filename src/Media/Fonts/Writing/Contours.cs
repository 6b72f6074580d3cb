using SkiaSharp;

namespace Likewise.Media.Fonts.Writing;

/// <summary>Outlines as TrueType has them: lines and quadratic curves between whole units.</summary>
internal static class Contours
{
    /// <summary>Four quadratic curves follow a quarter circle's cubic to a ten-thousandth of its radius.</summary>
    private const int PiecesOfCubic = 4;

    /// <summary>A character's contours, within the box of its picture.</summary>
    public static List<ContourPoint[]> Of(CharacterMetrics character, int unitsPerEm, SKRectI box)
    {
        List<List<ContourPoint>> contours = [];
        foreach (PlacedGlyph glyph in character.Glyphs)
        {
            using var pen = new SKPaint { Style = SKPaintStyle.StrokeAndFill, StrokeWidth = glyph.Thickening };
            using SKPath? thickened = glyph.Thickening > 0 ? pen.GetFillPath(glyph.Outline) : null;
            Trace(thickened ?? glyph.Outline, () => contours.Add([]), (point, isOnCurve) => contours[^1].Add(new(
                Math.Clamp(Units(glyph.X + point.X), box.Left, box.Right), Math.Clamp(Units(glyph.Y + point.Y), box.Top, box.Bottom),
                isOnCurve)));
        }

        // A contour closes by itself.
        contours.RemoveAll(points => points.Count < 3);
        return [.. contours.Select(points => points[0] == points[^1] ? points[..^1].ToArray() : [.. points])];

        int Units(float length) => (int)MathF.Round(length * unitsPerEm / FontFace.Em);
    }

    private static void Trace(SKPath path, Action start, Action<SKPoint, bool> add)
    {
        using SKPath.RawIterator segments = path.CreateRawIterator();
        var points = new SKPoint[4];
        for (SKPathVerb verb; (verb = segments.Next(points)) != SKPathVerb.Done;)
        {
            switch (verb)
            {
                case SKPathVerb.Move:
                    start();
                    add(points[0], true);
                    break;
                case SKPathVerb.Line:
                    add(points[1], true);
                    break;
                case SKPathVerb.Quad or SKPathVerb.Conic:
                    add(points[1], false);
                    add(points[2], true);
                    break;
                case SKPathVerb.Cubic:
                    TraceCubic(points, add);
                    break;
            }
        }
    }

    /// <summary>Each piece is the quadratic curve through its ends and its middle.</summary>
    private static void TraceCubic(SKPoint[] cubic, Action<SKPoint, bool> add)
    {
        for (float piece = 0; piece < PiecesOfCubic; piece++)
        {
            SKPoint from = At(piece), middle = At(piece + 0.5f), to = At(piece + 1);
            add(Times(2, middle) - Times(0.5f, from + to), false);
            add(to, true);
        }

        SKPoint At(float piece)
        {
            float t = piece / PiecesOfCubic, s = 1 - t;
            return Times(s * s * s, cubic[0]) + Times(3 * s * s * t, cubic[1])
                + Times(3 * s * t * t, cubic[2]) + Times(t * t * t, cubic[3]);
        }

        static SKPoint Times(float factor, SKPoint point) => new(factor * point.X, factor * point.Y);
    }
}
