namespace Likewise.StyleBlit;

/// <summary>Paints frames of one size, all but their faces: hair, skin and clothes, and the background.</summary>
internal sealed class PersonPainter
{
    // The eye distance in a portrait, as a share of the root of its area. A painter's brush suits the canvas, whoever is on it.
    private const float UsualFaceShare = 0.19f;

    private readonly PortraitBackground _background;
    private readonly Figures _figures;
    private readonly Swatches _swatches;
    private readonly Easel _easel;
    private readonly Sheet _sheet;
    private readonly Canvas _canvas;
    private readonly Mosaic _mosaic;
    private readonly StrokeAnchors _anchors;
    private readonly Sitter _sitter = new();
    private readonly float[] _painted;
    private readonly Picture? _backdrop;

    public PersonPainter(PortraitStyle style, int firstLevel, PortraitOptions options, Figures figures)
    {
        var (columns, rows) = (figures.Columns, figures.Rows);
        StyleLevel level = style.LevelNear(UsualFaceShare * Canvas.CellSide * MathF.Sqrt(columns * rows), firstLevel);
        (_background, _figures, _swatches) = (options.Background, figures, level.Figure);
        _easel = new(style.Palette, options, null, columns * rows, columns);
        (_sheet, _mosaic) = (_easel.SheetFor(columns, rows), new(columns, rows, new int[columns * rows]));
        (_anchors, _painted) = (new(_mosaic), new float[columns * rows]);
        _canvas = new(columns * rows, rows) { Drift = _anchors.Drift };
        if (_background == PortraitBackground.Style)
        {
            _backdrop = new Backdrop(level.NewCells()).Paint(_sheet.Pixels.Width, _sheet.Pixels.Height, options.Chunks.Seed);
        }
    }

    /// <summary>Takes in all that is needed from a frame whose figures are known. It may be painted over afterwards.</summary>
    public void Observe(in ReadOnlyFrame frame, bool isFresh)
    {
        _canvas.Observe(frame, Picture.Scaling(_figures.CellSide), _swatches, _mosaic, isFresh, _easel.Scratch);
        if (isFresh)
        {
            _sitter.Forget();
        }
    }

    /// <summary>Paints the frame, once the faces' sitters are known. Without a face, it goes on as for the last one.</summary>
    public void Draw(in Frame frame, ReadOnlySpan<FaceCanvas> faces)
    {
        (Vector2, float)? head = null;
        float pixelSide = _figures.CellSide / Canvas.CellSide;
        if (!faces.IsEmpty)
        {
            _sitter.CopyFrom(faces[0].Sitter);
        }

        if (faces is [{ Upright: var face }])
        {
            head = (FaceShape.BetweenEyes(face) / pixelSide, FaceShape.Size(face) / pixelSide);
        }

        Sketch sketch = MakeSketch();
        GridFilter.Greatest(sketch.Cover, _painted, _easel.Scratch, _figures.Columns, _figures.Rows);
        foreach (FaceCanvas each in faces)
        {
            SpareFace(each, _painted);
        }

        _anchors.Carry(sketch, _figures.Cover, _painted, head, _canvas.IsFresh);
        _easel.Paint(_canvas, _sitter, _sheet, _backdrop);
        Picture picture = _sheet.Pixels;
        if (_background == PortraitBackground.Transparent)
        {
            ClearHidden(picture);
        }

        FrameLayout layout = frame.Layout;
        if (pixelSide == 1 && _background != PortraitBackground.Photo)
        {
            var whole = new FrameLayout(layout.UprightWidth, layout.UprightHeight) { Stride = picture.Width * sizeof(uint) };
            frame.CopyFrom(new(whole, picture.Bytes));
        }
        else
        {
            var warp = new AffineWarp(layout.StoredToUpright.Then(Picture.Scaling(1 / pixelSide)));
            TileWarp.Draw(frame, new(0, 0, layout.Width, layout.Height), 8, picture, warp, over: _background == PortraitBackground.Photo);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private Sketch MakeSketch()
    {
        var (sketch, person) = (_easel.Sketch, _figures.Cover);
        _figures.SampleParts(sketch.Hair, sketch.Skin);
        person.CopyTo(sketch.Cover, 0);
        bool hasScene = _background == PortraitBackground.Scene;
        for (int cell = 0; cell < person.Length; cell += Vector<float>.Count)
        {
            Vector<float> share = hasScene ? new(sketch.Cover, cell) : Vector<float>.One;
            Vector<float> hair = new Vector<float>(sketch.Hair, cell) * share, skin = new Vector<float>(sketch.Skin, cell) * share;
            hair.CopyTo(sketch.Hair, cell);
            skin.CopyTo(sketch.Skin, cell);
            (share - hair - skin).CopyTo(sketch.Clothes, cell);
        }

        if (hasScene)
        {
            sketch.Cover.AsSpan().Fill(1);
        }

        sketch.Cover.CopyTo(sketch.Opacity, 0);
        return sketch;
    }

    /// <summary>Leaves out the cells that a face will hide.</summary>
    [MethodImpl(Kernel.Hot)]
    private void SpareFace(FaceCanvas face, float[] painted)
    {
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        Similarity toCells = face.UprightToCells.Inverse().Then(Picture.Scaling(1 / _figures.CellSide));
        toCells.Apply(face.Outline, outline);

        // Only within this much is the face's paint sure to be opaque, and inside its canvas.
        Vector2 middle = Similarity.Center(outline);
        foreach (ref Vector2 corner in outline)
        {
            corner = Kernel.Lerp(corner, middle, 0.2f);
        }

        Box box = Box.Around(outline).Grown(-2).Within(_figures.Columns, _figures.Rows);
        for (int y = box.Top; y < box.Bottom; y++)
        {
            var (left, right) = Polygon.Extent(outline, y, y);
            if (right - left > 4)
            {
                Box run = new Box((int)left + 2, y, (int)right - 1, y + 1).Within(box);
                painted.AsSpan(y * _figures.Columns, _figures.Columns).Slice(Math.Min(run.Left, _figures.Columns), run.Width).Clear();
            }
        }
    }

    /// <summary>The room must not be left in the colours of transparent pixels.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void ClearHidden(Picture picture)
    {
        for (int at = 0, length = picture.Width * picture.Height; at < length; at += Vector128<uint>.Count)
        {
            Vector128<uint> paint = Vector128.Create(picture.Pixels, at);
            Vector128.AndNot(paint, Vector128.Equals(paint >> 24, default)).CopyTo(picture.Pixels, at);
        }
    }
}
