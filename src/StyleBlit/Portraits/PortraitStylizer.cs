namespace Likewise.StyleBlit;

/// <summary>
/// Paints the faces of photos or of a stream of frames in one style (Moravcová 2019). It works on the calling thread, and may be
/// used by one thread at a time. It takes all its memory when it is made, except that <see cref="PortraitMode.Person"/> takes more
/// at the first frame, and again after a change of size.
/// </summary>
public sealed class PortraitStylizer
{
    // A photo is brightened until its lightest part has this luma, but by no more than the factor.
    private const float WellExposed = 215;
    private const float MostExposure = 1.8f;

    // The cells of all the easels together, where there are several. It is about what one needs for the largest face.
    private const int MostSharedCells = 200_000;

    private readonly PortraitStyle _style;
    private readonly PortraitOptions _options;
    private readonly int _firstLevel;
    private readonly FaceCanvas[] _canvases;
    private readonly FaceCanvas?[] _canvasOfFace;
    private readonly Crew _crew;

    // As many faces are painted at a time, each on its own easel, which has a sheet for each level.
    private readonly Easel[] _easels;
    private readonly Sheet[][] _sheets;
    private Figures? _figures;
    private PersonPainter? _person;
    private bool _hasFigures;

    /// <summary>Makes a stylizer.</summary>
    /// <param name="style">The prepared painting.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public PortraitStylizer(PortraitStyle style, PortraitOptions? options = null)
        : this(style, options, null, [], Crew.Alone)
    {
    }

    /// <summary>
    /// The same with another way to find the faces' strokes, or for one photo, whose faces then decide which levels are prepared.
    /// </summary>
    internal PortraitStylizer(PortraitStyle style, PortraitOptions? options, IDotMatcher? matcher, FaceLandmarks[] photo, Crew crew)
    {
        ArgumentNullException.ThrowIfNull(style);
        (_style, _options, _crew) = (style, (options ??= new()).Checked(), crew);
        if (options is { Mode: PortraitMode.Full, Colors: PortraitColors.Photo })
        {
            throw new ArgumentException(
                "The photo's colours are for face and person mode. In full mode only the face is the sitter's.", nameof(options));
        }

        if (options is { Mode: not PortraitMode.Person, Background: not PortraitBackground.Style })
        {
            throw new ArgumentException("A background can be chosen only in person mode.", nameof(options));
        }

        _firstLevel = style.FirstLiveLevel;
        if (options.Mode == PortraitMode.Full)
        {
            _ = style.Surroundings;
        }

        bool isPhoto = photo.Length > 0;
        int[] wanted = Array.ConvertAll(photo, face => style.NumberNear(
            FaceCanvas.WantedLevel(style, face.Points, isPhoto), options.Mode == PortraitMode.Full ? _firstLevel : 0));
        foreach (int level in wanted)
        {
            _firstLevel = Math.Min(_firstLevel, level);
        }

        // The swatches are made now, so that no frame waits for them.
        StyleLevel[] used = isPhoto ? Array.ConvertAll(wanted, level => style.Levels[level]) : style.Levels[_firstLevel..];
        crew.Both(() => _ = style.Palette, () => Array.ForEach(used, level => level.FaceCutBy(crew)));

        StyleLevel largest = style.Levels[_firstLevel];
        int cells = largest.Columns * largest.Rows;
        int easels = Math.Max(1, Math.Min(Math.Min(photo.Length, crew.Threads), MostSharedCells / cells));
        _easels = Array.ConvertAll(new int[easels], _ => new Easel(style.Palette, options, matcher, cells, largest.Columns));
        _sheets = Array.ConvertAll(_easels, easel => Array.ConvertAll(style.Levels, level => easel.SheetFor(level.Columns, level.Rows)));
        _canvasOfFace = new FaceCanvas?[options.MaxFaces];
        _canvases = Array.ConvertAll(_canvasOfFace, _ => new FaceCanvas(style, options.Mode, _firstLevel, isPhoto));
    }

    /// <summary>
    /// Paints one frame, without allocating. A face near where one was in the previous frame keeps its chunks wherever they
    /// still fit, so the paint holds still. With no face, face mode copies the target, and the other modes keep their background.
    /// </summary>
    /// <param name="target">The photo or camera frame.</param>
    /// <param name="faces">Its faces. In full mode the surroundings follow the first.</param>
    /// <param name="result">A frame of the same upright size, in any format and rotation. It may be the target itself.</param>
    /// <exception cref="ArgumentException">The frames differ in size or overlap in part, or the faces are too many or not
    /// faces.</exception>
    public void Stylize(ReadOnlyFrame target, ReadOnlySpan<FaceLandmarks> faces, Frame result) =>
        Stylize(target, faces, result, null, default);

    /// <summary>The same with the target's parts given, or drawn into an RGBA frame of its size, or both.</summary>
    internal void Stylize(ReadOnlyFrame target, ReadOnlySpan<FaceLandmarks> faces, Frame result, PartMap? parts, Frame partsUsed)
    {
        Require.Compatible(target, result);
        Require.InRange(faces.Length, 0, _options.MaxFaces);
        foreach (FaceLandmarks face in faces)
        {
            ArgumentNullException.ThrowIfNull(face, nameof(faces));
            FaceShape.Check(face.Points, nameof(faces));
        }

        Span<FaceCanvas> canvases = Assign(faces);
        float? exposure = ExposureOf(target);
        for (int i = 0; i < faces.Length; i++)
        {
            canvases[i].Observe(target, faces[i], parts, exposure, _easels[0].Scratch);
        }

        if (_options.Mode == PortraitMode.Person || !partsUsed.Pixels.IsEmpty)
        {
            ObservePeople(target, faces, parts);
        }

        if (!partsUsed.Pixels.IsEmpty)
        {
            _figures!.Draw(partsUsed, pixelSide: 1);
        }

        if (_options.Mode == PortraitMode.Face || _options.Background == PortraitBackground.Photo)
        {
            result.CopyFrom(target);
        }

        // The body is painted as the first face's sitter is, who is known once that face is measured.
        PaintFaces(0, faces.Length);
        if (_options.Mode == PortraitMode.Person)
        {
            _person!.Draw(result, canvases);
        }
        else if (_options.Mode == PortraitMode.Full)
        {
            DrawSurroundings(result, canvases);
        }

        for (int i = 0; i < canvases.Length; i++)
        {
            if (i > 0 && i % _easels.Length == 0)
            {
                PaintFaces(i, faces.Length);
            }

            FaceCompositor.DrawFace(result, canvases[i], SheetOf(i).Pixels, _options.Mode);
        }
    }

    /// <summary>Forgets the previous frame. Call it between unrelated photos, and at a cut.</summary>
    public void Reset()
    {
        _hasFigures = false;
        foreach (FaceCanvas canvas in _canvases)
        {
            canvas.IsLive = false;
        }
    }

    /// <summary>The first face without a canvas that lies where a canvas's was, or -1.</summary>
    private static int FaceOn(FaceCanvas canvas, ReadOnlySpan<FaceLandmarks> faces, ReadOnlySpan<FaceCanvas?> assigned)
    {
        for (int face = 0; face < faces.Length; face++)
        {
            if (assigned[face] is null && FaceShape.IsSameFace(canvas.Upright, faces[face].Points))
            {
                return face;
            }
        }

        return -1;
    }

    /// <summary>The factor for a frame's luma, or null where each face is to take the tone of the model's.</summary>
    [MethodImpl(Kernel.Hot)]
    private float? ExposureOf(in ReadOnlyFrame frame)
    {
        if (_options.Colors == PortraitColors.Photo)
        {
            return 1;
        }

        if (_options.Colors == PortraitColors.Style || _options.Mode == PortraitMode.Full)
        {
            return null;
        }

        const int Side = 24;
        Span<Vector4> row = stackalloc Vector4[Side];
        Vector2 step = new Vector2(frame.Layout.UprightWidth, frame.Layout.UprightHeight) / Side;
        Affine toStored = new Affine(new(step.X, 0), new(0, step.Y), step / 2).Then(frame.Layout.UprightToStored);
        float lightest = 1;
        for (int y = 0; y < Side; y++)
        {
            frame.SampleColors(toStored, y, row);
            foreach (Vector4 color in row)
            {
                lightest = Math.Max(lightest, Rgba.Luma(color));
            }
        }

        return Math.Clamp(WellExposed / lightest, 1, MostExposure);
    }

    /// <summary>Paints as many faces as there are easels, from a first one on.</summary>
    private void PaintFaces(int first, int faces)
    {
        int count = Math.Min(_easels.Length, faces - first);
        if (count == 1)
        {
            PaintFace(first);
        }
        else if (count > 1)
        {
            PaintSideBySide(first, count);
        }
    }

    // A method of its own, since its closure is allocated on entry.
    private void PaintSideBySide(int first, int count) => _crew.For(count, i => PaintFace(first + i));

    private void PaintFace(int face) => _canvasOfFace[face]!.Paint(_easels[face % _easels.Length], SheetOf(face));

    private Sheet SheetOf(int face) => _sheets[face % _easels.Length][_canvasOfFace[face]!.LevelNumber];

    private void ObservePeople(in ReadOnlyFrame target, ReadOnlySpan<FaceLandmarks> faces, PartMap? parts)
    {
        var size = (target.Layout.UprightWidth, target.Layout.UprightHeight);
        if (_figures is null || _figures.Size != size)
        {
            (_figures, _hasFigures) = (Figures.ForFrames(size), false);
            _person = _options.Mode == PortraitMode.Person ? new(_style, _firstLevel, _options, _figures) : null;
        }

        _figures.Update(target, faces, parts, isFresh: !_hasFigures);
        _person?.Observe(target, isFresh: !_hasFigures);
        _hasFigures = true;
    }

    private void DrawSurroundings(in Frame result, ReadOnlySpan<FaceCanvas> faces)
    {
        if (faces.IsEmpty)
        {
            FaceCompositor.DrawBackground(result, _style.Surroundings[0]);
        }

        for (int i = 0; i < faces.Length; i++)
        {
            FaceCompositor.DrawSurroundings(result, faces[i], _style.Surroundings[faces[i].LevelNumber - _firstLevel], headOnly: i > 0);
        }
    }

    /// <summary>Gives each face the canvas that it had in the previous frame, or else an idle one.</summary>
    private Span<FaceCanvas> Assign(ReadOnlySpan<FaceLandmarks> faces)
    {
        Span<FaceCanvas?> assigned = _canvasOfFace.AsSpan(0, faces.Length);
        assigned.Clear();
        foreach (FaceCanvas canvas in _canvases)
        {
            int face = canvas.IsLive ? FaceOn(canvas, faces, assigned) : -1;
            canvas.IsLive = face >= 0;
            if (canvas.IsLive)
            {
                assigned[face] = canvas;
            }
        }

        foreach (FaceCanvas canvas in _canvases)
        {
            for (int face = 0; face < faces.Length && !canvas.IsLive; face++)
            {
                if (assigned[face] is null)
                {
                    assigned[face] = canvas;
                    break;
                }
            }
        }

        return assigned!;
    }
}
