namespace Likewise.StyleBlit;

/// <summary>A whole painting at one scale, continued past its edges for frames that show more than it does.</summary>
/// <param name="Bordered">The painting in a border, across which it passes into plain background.</param>
/// <param name="Beyond">A square of that background, to be repeated.</param>
/// <param name="Margin">The border's width.</param>
internal sealed record Surroundings(Picture Bordered, Picture Beyond, float Margin)
{
    private const float MarginInFaces = 1;
    private const int PatchesBeyond = 14;

    /// <summary>One for each level, the largest first.</summary>
    public static Surroundings[] Build(PaintingCells painting, int levels, float levelStep)
    {
        var backdrop = new Backdrop(painting);
        int margin = (int)(MarginInFaces * painting.FaceSize) * Canvas.CellSide;
        Picture strokes = backdrop.Strokes(PatchesBeyond);
        Picture bordered = AddBorder(painting, backdrop, strokes, margin);
        Picture beyond =
            new(strokes.Width, strokes.Height, Array.ConvertAll(strokes.Pixels, stroke => Backdrop.Over(backdrop.Mean, stroke)));
        var all = new Surroundings[levels];
        float width = margin;
        for (int level = 0; level < levels; level++, width *= levelStep)
        {
            (bordered, beyond) = level == 0 ? (bordered, beyond) : (bordered.Resize(levelStep), beyond.Resize(levelStep));
            all[level] = new(bordered, beyond, width);
        }

        Array.ForEach(all, level => level.Bordered.Sharpen());
        return all;
    }

    /// <summary>
    /// Near the edge the border is the painting's mirror image, so that its strokes run on. Shoulders that the edge cut off end
    /// in a ragged line, as in an unfinished portrait. Beyond that come the background's wash and new strokes.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static Picture AddBorder(PaintingCells cells, Backdrop backdrop, Picture strokes, int margin)
    {
        Picture painting = cells.Painting, bordered = painting.Crop(new Box(0, 0, painting.Width, painting.Height).Grown(margin));
        float[] background = cells.Share(Part.Background);
        float BackgroundAt(Vector2 pixel) => GridFilter.At(background, cells.Columns, cells.Rows, PaintingCells.ToCell(pixel));
        for (int y = -margin; y < painting.Height + margin; y++)
        {
            Span<uint> row = bordered.Row(y + margin);
            for (int x = -margin; x < painting.Width + margin; x++)
            {
                Vector2 place = new(x, y), edge = Vector2.Clamp(place, default, new(painting.Width - 1, painting.Height - 1));
                if (place == edge)
                {
                    x = painting.Width - 1;
                    continue;
                }

                Vector2 mirrored = edge + edge - place;
                float distance = (place - edge).Length() / margin;
                Vector4 wash = Kernel.Lerp(backdrop.WashAt(edge), backdrop.Mean, Smooth(Kernel.Ramp(distance, 0, 0.9f)));
                uint fresh = Backdrop.Over(wash, strokes.Nearest((x + margin) % strokes.Width, (y + margin) % strokes.Height));
                float ragged = 0.08f + (0.2f * Noise(place * 4 / margin)) + (0.08f * Noise(place * 16 / margin))
                    + (0.04f * Noise(place * 50 / margin));
                uint paint = painting.Nearest((int)mirrored.X, (int)mirrored.Y);
                float standsOut = Kernel.Ramp(Kernel.SquaredLength(Rgba.Unpack(paint) - backdrop.WashAt(mirrored)), 25 * 25, 50 * 50);
                float figure = (1 - BackgroundAt(mirrored)) * standsOut;
                float kept = ((1 - figure) * Kernel.Ramp(distance - (0.6f * ragged), 0.04f, -0.04f))
                    + (figure * (1 - BackgroundAt(edge)) * Kernel.Ramp(distance - ragged, 0.015f, -0.015f));
                row[x + margin] = Rgba.Mix(fresh, paint, (uint)(Rgba.Whole * kept));
            }
        }

        return bordered;
    }

    private static float Smooth(float share) => share * share * (3 - (2 * share));

    /// <summary>Smooth noise from 0 to 1, which changes over a distance of about 1.</summary>
    [MethodImpl(Kernel.Hot)]
    private static float Noise(Vector2 place)
    {
        int x = (int)MathF.Floor(place.X), y = (int)MathF.Floor(place.Y);
        static Vector2 Pair(int x, int y) => new Vector2(Kernel.Hash(0, x, y) & 255, Kernel.Hash(0, x, y + 1) & 255) / 255;
        Vector2 column = Kernel.Lerp(Pair(x, y), Pair(x + 1, y), Smooth(place.X - x));
        return column.X + ((column.Y - column.X) * Smooth(place.Y - y));
    }
}
