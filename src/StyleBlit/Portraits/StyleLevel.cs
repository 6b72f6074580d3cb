namespace Likewise.StyleBlit;

/// <summary>
/// A portrait at one scale. A target's face is painted on a canvas like the window around the model's. The swatches are made when
/// they are first needed. Any number of threads may share it.
/// </summary>
internal sealed class StyleLevel
{
    // The room around the face, in eye distances and then in pixels, for faces of other shapes.
    private const float WindowRoom = 0.2f;
    private const int WindowMargin = 12;

    private readonly Picture _painting;
    private readonly PartMap _parts;
    private readonly float _scale;
    private readonly Box _window;
    private readonly float[] _hairline;
    private readonly float _likeness;
    private readonly Lazy<Swatches> _figure;
    private readonly object _cutting = new();
    private Swatches? _face;

    public StyleLevel(Picture painting, Vector2[] landmarks, PartMap parts, float[] hairline, float scale, float appearanceWeight)
    {
        (_painting, _scale, _hairline) = (painting, scale, hairline);
        _parts = parts with { FromUpright = Picture.Scaling(1 / scale).Then(parts.FromUpright) };
        WholeLandmarks = Array.ConvertAll(landmarks, Picture.Scaling(scale).Apply);
        EyeDistance = FaceShape.EyeDistance(WholeLandmarks);

        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        FaceOutline.Trace(WholeLandmarks, FaceOutline.FullReach, outline);
        Box window = Box.Around(outline).Grown((int)(WindowRoom * EyeDistance) + WindowMargin);
        (Columns, Rows) = (window.Width / Canvas.CellSide, window.Height / Canvas.CellSide);
        _window = window with { Right = window.Left + (Canvas.CellSide * Columns), Bottom = window.Top + (Canvas.CellSide * Rows) };
        Landmarks = Array.ConvertAll(WholeLandmarks, CellsToWhole.Inverse().Apply);

        _likeness = appearanceWeight / PortraitStyle.DefaultAppearanceWeight;
        _figure = new(() => FigureSwatches.Cut(NewCells(), Math.Max(1, _likeness)));
    }

    /// <summary>In the pixels of the whole painting at this scale.</summary>
    public Vector2[] WholeLandmarks { get; }

    /// <summary>In pixels.</summary>
    public float EyeDistance { get; }

    /// <summary>The window's width in cells.</summary>
    public int Columns { get; }

    public int Rows { get; }

    /// <summary>In the window's cells.</summary>
    public Vector2[] Landmarks { get; }

    /// <summary>The distance in cells within which a deformation's handles share their pull.</summary>
    public float Softness => 0.02f * EyeDistance / Canvas.CellSide;

    /// <summary>The window.</summary>
    public Swatches Face => FaceCutBy(Crew.Alone);

    /// <summary>The hair, skin and clothes.</summary>
    public Swatches Figure => _figure.Value;

    private Similarity CellsToWhole => Canvas.CellsToPixels.Then(new Similarity(Vector2.UnitX, new(_window.Left, _window.Top)));

    /// <summary>The cells are made for each use, since they are quick to make and large to keep.</summary>
    public PaintingCells NewCells() => new(_scale == 1 ? _painting : _painting.Resize(_scale), WholeLandmarks, _parts);

    public Swatches FaceCutBy(Crew crew)
    {
        lock (_cutting)
        {
            return _face ??= CutFace(crew);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private Swatches CutFace(Crew crew)
    {
        Picture window = _painting.Resize(new(_scale), _window, crew);
        window.Sharpen();
        var sketch = new Sketch(Columns * Rows);
        Span<Vector2> outline = stackalloc Vector2[FaceOutline.Corners];
        FaceOutline.Trace(Landmarks, FaceOutline.FullReach, outline);
        Polygon.Fill(outline, 0.02f * EyeDistance / Canvas.CellSide, 1, sketch.Cover, Columns, Rows);
        byte[] penalties = new byte[Columns * Rows];
        Similarity toWhole = CellsToWhole;
        for (int cell = 0; cell < penalties.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, Columns);
            Vector4 shares = _parts.At(toWhole.Apply(new(x, y)));
            (sketch.Skin[cell], sketch.PlaceX[cell], sketch.PlaceY[cell]) = (shares[(int)Part.Skin], x, y);
            sketch.Cover[cell] *= 1 - shares[(int)Part.Background];
            penalties[cell] = sketch.Cover[cell] > 0.5f ? default : Swatches.Unusable;
        }

        FaceOutline.Trace(Landmarks, _hairline, outline);

        // The painter's deepest shadows look like hair, but belong to the face.
        Polygon.Fill(outline, 0, 1, sketch.Skin, Columns, Rows);
        sketch.MarkFace(Landmarks, outline, Columns, Rows);
        return new(window, sketch, penalties, EyeDistance, _likeness, copiesWash: true, crew);
    }
}
