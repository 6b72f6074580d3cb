namespace Likewise.Engine.Glyphs;

/// <summary>The rows that one line of text takes in a mask, over which a vertical gradient runs once.</summary>
public sealed record TextLine(float Top, float Height)
{
    /// <summary>A line of letters is this many stroke radii high, and this many times as wide as high, unlike a bar or a dot.</summary>
    private const float LeastRadii = 6, LeastAspect = 2;

    /// <summary>The lines of a picture, where blank rows part them. Anything else is one line.</summary>
    internal static TextLine[] Find(GlyphShape shape)
    {
        List<TextLine> lines = [];
        for (int y = shape.Room.Top; y < shape.Size.Height; y++)
        {
            int top = y;
            while (y < shape.Size.Height && shape.Mask.Row(y).ContainsAnyInRange(GlyphMask.Half, byte.MaxValue))
            {
                y++;
            }

            if (y - top >= LeastRadii * shape.StrokeRadius && shape.InkSize.Width >= LeastAspect * (y - top))
            {
                lines.Add(new(top, y - top));
            }
        }

        return lines.Count > 1 ? [.. lines] : [new(shape.Room.Top, shape.InkSize.Height)];
    }

    /// <summary>Each row's place in its nearest line: 0 at the line's top, and 1 at its bottom.</summary>
    internal static float[] Heights(IReadOnlyList<TextLine> lines, int rows)
    {
        float[] heights = new float[rows];
        for (int y = 0, own = 0; y < rows; y++)
        {
            while (own + 1 < lines.Count && 2 * y > lines[own].Top + lines[own].Height + lines[own + 1].Top)
            {
                own++;
            }

            heights[y] = (y - lines[own].Top) * (1 / lines[own].Height);
        }

        return heights;
    }
}
