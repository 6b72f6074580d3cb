namespace Likewise.StyleBlit;

/// <summary>A painting's background without its sitter, at any size: a smooth wash, and over it a patchwork of its strokes.</summary>
internal sealed class Backdrop
{
    private readonly PaintingCells _painting;
    private readonly Vector4[] _wash;
    private readonly Patchwork _strokes;

    public Backdrop(PaintingCells painting)
    {
        float[] examples = painting.Examples(Part.Background) ?? painting.SkinOrFace();
        Vector4[] underStrokes = painting.Wash(examples, reach: 0.12f);
        examples = painting.WithoutDetails(examples, underStrokes, tolerance: 3);
        (_painting, _wash, Mean) = (painting, painting.Wash(examples, reach: 0.3f), painting.Mean(examples));
        _strokes = new(painting, examples, underStrokes, spacingInFaces: 0.36f, candidates: 4);
    }

    /// <summary>The background's mean colour.</summary>
    public Vector4 Mean { get; }

    /// <summary>Adds strokes to a colour, which keeps its alpha.</summary>
    [MethodImpl(Kernel.Inline)]
    public static uint Over(Vector4 wash, uint strokes) => Rgba.Pack(wash + ((Rgba.Unpack(strokes) - new Vector4(128)) * Rgba.ColorOnly));

    /// <summary>The wash at a pixel of the painting, or at the nearest one.</summary>
    [MethodImpl(Kernel.Inline)]
    public Vector4 WashAt(Vector2 pixel) => GridFilter.At(_wash, _painting.Columns, _painting.Rows, PaintingCells.ToCell(pixel));

    /// <summary>A square of strokes around grey that can be repeated.</summary>
    public Picture Strokes(int patches)
    {
        int side = patches * _strokes.Spacing;
        var picture = new Picture(side, side);
        _strokes.Fill(picture, new(0, 0, side, side), seed: 0, _ => Mean);
        return picture;
    }

    /// <summary>The whole background, with the wash stretched over the given size.</summary>
    [MethodImpl(Kernel.Hot)]
    public Picture Paint(int width, int height, int seed)
    {
        var (picture, scale) =
            (new Picture(width, height), new Vector2((float)_painting.Painting.Width / width, (float)_painting.Painting.Height / height));
        _strokes.Fill(picture, new(0, 0, width, height), seed, pixel => WashAt(pixel * scale));
        for (int y = 0; y < height; y++)
        {
            Span<uint> row = picture.Row(y);
            for (int x = 0; x < width; x++)
            {
                row[x] = Over(WashAt(new Vector2(x, y) * scale), row[x]);
            }
        }

        return picture;
    }
}
