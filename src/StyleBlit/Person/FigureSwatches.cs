namespace Likewise.StyleBlit;

/// <summary>Cuts swatches for a sitter's hair, skin and clothes: the model as painted, and below that its head at three turns.</summary>
internal static class FigureSwatches
{
    // The height of a turned head, and how far its middle lies above the eyes, in faces.
    private const float HeadHeight = 2;
    private const float HeadRise = 0.8f;

    // Where the sitter has no direction, the strokes keep the slant of the painter's hand.
    private const byte TurnPenalty = 6;

    // In a drawing the skin is within this distance of the bare paper. Its tones are made of strokes, so none is a mere detail.
    private const float SkinOnPaper = 85;

    private const float Diagonal = 0.70710678f;

    [MethodImpl(Kernel.Hot)]
    public static Swatches Cut(PaintingCells painting, float likeness)
    {
        const int Side = Canvas.CellSide;
        ReadOnlySpan<Vector2> turns = [Vector2.UnitX, new(Diagonal, Diagonal), -Vector2.UnitY, new(-Diagonal, Diagonal)];
        int columns = Math.Max(painting.Columns, 3 * Swatches.Margin), headRows = (int)(HeadHeight * painting.FaceSize);
        int rows = painting.Rows + ((turns.Length - 1) * headRows);
        var (sheet, penalties) = (new Picture(Side * columns, Side * rows), new byte[columns * rows]);
        var sketch = new Sketch(columns * rows, noFace: GridScale.NewPlane(columns * rows));
        Vector4? paper = painting.Paper;
        bool isDrawing = paper is { } bare && Kernel.SquaredLength(painting.Mean(painting.Face()) - bare) < SkinOnPaper * SkinOnPaper;
        float[] usable = PlainStrokes(painting, paper, isDrawing), hair = painting.Share(Part.Hair), skin = painting.Share(Part.Skin);
        Picture sharpened = painting.Painting.Crop(new(0, 0, Side * painting.Columns, Side * painting.Rows));
        for (int y = 0; y < sharpened.Height; y++)
        {
            sharpened.Row(y).CopyTo(sheet.Row(y));
        }

        sharpened.Sharpen();
        Box painted = new Box(0, 0, painting.Columns, painting.Rows).Grown(-1);
        for (int turn = 0, top = 0; turn < turns.Length; turn++)
        {
            var band = new Box(0, top, columns, top + (turn == 0 ? painting.Rows : headRows));
            Similarity toPainting = Similarity.Identity;
            if (turn > 0)
            {
                toPainting = Similarity.Placing(turns[turn], new(columns / 2f, top + (headRows / 2f)), painting.OnHead(new(0, -HeadRise)));
                Draw(sharpened, sheet, band, toPainting);
            }

            for (int cell = top * columns; cell < band.Bottom * columns; cell++)
            {
                var (y, x) = Math.DivRem(cell, columns);
                Vector2 place = toPainting.Apply(new(x, y)) + new Vector2(0.5f);
                int source = ((int)place.Y * painting.Columns) + (int)place.X;
                if (band.Grown(-Swatches.Margin).Contains(x, y) && painted.Contains((int)place.X, (int)place.Y) && usable[source] > 0)
                {
                    (sketch.Cover[cell], sketch.Hair[cell], sketch.Skin[cell]) = (1, hair[source], skin[source]);
                    penalties[cell] = turn == 0 ? default : TurnPenalty;
                }
                else
                {
                    penalties[cell] = Swatches.Unusable;
                }
            }

            top = band.Bottom;
        }

        return new(sheet, sketch, penalties, painting.FaceSize * Side, likeness, copiesWash: isDrawing, Crew.Alone);
    }

    /// <summary>The cells that show how each part is painted, and nothing of the model's own, such as an ear or a striped collar.</summary>
    [MethodImpl(Kernel.Hot)]
    private static float[] PlainStrokes(PaintingCells painting, Vector4? paper, bool isDrawing)
    {
        float[] plain = new float[painting.Colors.Length];
        (float[]? Examples, float Tolerance)[] parts =
        [
            (painting.Examples(Part.Hair), 5),
            (painting.SkinOrFace(), isDrawing ? 50 : 3.2f),
            (painting.Examples(Part.Clothes, paper), isDrawing ? 50 : 3),
        ];
        foreach (var (examples, tolerance) in parts)
        {
            float[] calm = examples is null ? [] : painting.WithoutDetails(examples, painting.Wash(examples, reach: 0.08f), tolerance);
            for (int cell = 0; cell < calm.Length; cell++)
            {
                plain[cell] += calm[cell];
            }
        }

        return plain;
    }

    /// <summary>Fills a band of cells with the painting, which may not reach everywhere.</summary>
    private static void Draw(Picture painting, Picture sheet, Box band, Similarity cellsToPainting)
    {
        int top = band.Top * Canvas.CellSide, height = band.Height * Canvas.CellSide;
        var frame = new Frame(new(sheet.Width, height), sheet.Bytes[(top * sheet.Width * sizeof(uint))..]);
        Similarity toPixels = new Similarity(Vector2.UnitX, new(0, top))
            .Then(Canvas.CellsToPixels.Inverse()).Then(cellsToPainting).Then(Canvas.CellsToPixels);
        TileWarp.Draw(frame, new(0, 0, sheet.Width, height), 8, painting, new AffineWarp(toPixels), over: false);
    }
}
