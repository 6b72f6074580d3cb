namespace Likewise.StyleBlit;

/// <summary>
/// Paints the faces of photos or of a stream of frames in one style (Moravcová 2019). It works on the calling thread, and may be
/// used by one thread at a time. It takes all its memory when it is made, except that <see cref="PortraitMode.Person"/> takes more
/// at the first face, and may again after a <see cref="Reset"/> or a change of size.
/// </summary>
public sealed class PortraitStylizer
{
    private readonly PortraitStyle _style;
    private readonly PortraitOptions _options;
    private readonly FaceCanvas[] _canvases;
    private readonly FaceCanvas?[] _canvasOfFace;
    private readonly FaceGuides _guides;
    private readonly ICanvasPainter _painter;
    private readonly Picture[] _colors;
    private readonly float[] _scratch;
    private readonly OcclusionFinder? _occlusions;
    private readonly FaceFinisher _finisher;
    private readonly Surroundings[] _surroundings;
    private Figures? _figures;
    private PersonPainter? _person;
    private bool _hasFigures;
    private bool _hasScale;

    /// <summary>Makes a stylizer.</summary>
    /// <param name="style">The prepared painting.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public PortraitStylizer(PortraitStyle style, PortraitOptions? options = null)
        : this(style, options, null)
    {
    }

    internal PortraitStylizer(PortraitStyle style, PortraitOptions? options, ICanvasPainter? painter)
    {
        ArgumentNullException.ThrowIfNull(style);
        (_style, _options) = (style, options ??= new());
        ArgumentNullException.ThrowIfNull(options.Chunks);
        Require.InRange(options.MaxFaces, 1, FaceDetectorOptions.MostFaces);
        Require.InRange((int)options.Mode, 0, (int)PortraitMode.Person, nameof(options.Mode));
        Require.InRange((int)options.Colors, 0, (int)PortraitColors.Photo, nameof(options.Colors));
        if (options is { Mode: PortraitMode.Full, Colors: PortraitColors.Photo })
        {
            throw new ArgumentException(
                "The photo's colours are for face and person mode. In full mode only the face is the sitter's.", nameof(options));
        }

        // Found now, so that the first frame need not wait for them.
        _ = options.Mode == PortraitMode.Person ? style.Whole.Parts : null;

        int cells = style.Levels[0].Appearance.Length;
        uint[] pixels = new uint[4 * cells];
        (_guides, _painter, _scratch) = (new(cells), painter ?? new ChunkPainter(options.Chunks.Checked(), cells), new float[cells]);
        _colors = [.. style.Levels.Select(level => new Picture(level.Colors.Width, level.Colors.Height, pixels))];
        _canvases = [.. Enumerable.Range(0, options.MaxFaces).Select(_ => new FaceCanvas(style, options.Mode))];
        _occlusions = options.Mode == PortraitMode.Full ? null : new(style.MostBlocks);
        (_finisher, _surroundings) = (new(style.MostBlocks, cells), options.Mode == PortraitMode.Full ? style.Whole.Surroundings : []);
        _canvasOfFace = new FaceCanvas?[options.MaxFaces];
    }

    /// <summary>The parts that the painting lacks, once a whole person has been painted.</summary>
    internal Part[] LackingParts => _person?.Style.Lacking ?? [];

    /// <summary>
    /// Paints one frame, without allocating. A face near where one was in the previous frame keeps its chunks wherever they
    /// still fit, so the paint holds still. With no face, the result is a copy of the target.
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
        for (int i = 0; i < faces.Length; i++)
        {
            canvases[i].Observe(target, faces[i].Points, _occlusions, parts, _scratch);
        }

        if (!faces.IsEmpty && (_options.Mode == PortraitMode.Person || !partsUsed.Pixels.IsEmpty))
        {
            ObservePeople(target, faces, canvases, parts);
        }

        _hasFigures = !faces.IsEmpty;
        if (!partsUsed.Pixels.IsEmpty)
        {
            DrawParts(partsUsed);
        }

        if (faces.IsEmpty || _options.Mode == PortraitMode.Face)
        {
            result.CopyFrom(target);
        }
        else if (_options.Mode == PortraitMode.Person)
        {
            _person!.Draw(result);
        }

        for (int i = 0; i < faces.Length && _options.Mode == PortraitMode.Full; i++)
        {
            FaceCompositor.DrawSurroundings(result, canvases[i], _surroundings[canvases[i].LevelNumber], headOnly: i > 0);
        }

        for (int i = faces.Length - 1; i >= 0; i--)
        {
            FaceCompositor.DrawFace(result, canvases[i], Paint(canvases[i]), _options.Mode);
        }
    }

    /// <summary>Forgets the previous frame. Call it between unrelated photos, and at a cut.</summary>
    public void Reset()
    {
        (_hasFigures, _hasScale) = (false, false);
        foreach (FaceCanvas canvas in _canvases)
        {
            canvas.IsLive = false;
        }
    }

    private void ObservePeople(
        in ReadOnlyFrame target, ReadOnlySpan<FaceLandmarks> faces, ReadOnlySpan<FaceCanvas> canvases, PartMap? parts)
    {
        var size = (target.Layout.UprightWidth, target.Layout.UprightHeight);
        if (_figures is null || _figures.Size != size)
        {
            (_figures, _person, _hasFigures, _hasScale) = (Figures.ForFrames(size), null, false, false);
        }

        _figures.Update(target, faces, canvases, parts, isFresh: !_hasFigures);
        if (_options.Mode != PortraitMode.Person)
        {
            return;
        }

        // The scale of the strokes is chosen for the first face and then kept, so that they never change all at once.
        if (!_hasScale)
        {
            float area = _figures.Cover.Length * PaintingCells.Side * PaintingCells.Side;
            PersonStyle style = _style.Whole.PersonStyleFor(FaceShape.Size(faces[0].Points) * PaintingCells.Side / _figures.CellSide, area);
            (_person, _hasScale) =
                (_person?.Style == style ? _person : new(style, _style.Whole.BackdropFor(area), _options, _figures), true);
        }

        _person!.Observe(target, faces, canvases, isFresh: !_hasFigures);
    }

    private void DrawParts(in Frame picture)
    {
        if (_hasFigures)
        {
            _figures!.Draw(picture, pixelSide: 1);
        }
        else
        {
            System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(picture.Pixels).Fill(PartMap.Color(Vector4.UnitW));
        }
    }

    /// <summary>Gives each face the canvas that it had in the previous frame, or else an idle one.</summary>
    private Span<FaceCanvas> Assign(ReadOnlySpan<FaceLandmarks> faces)
    {
        Span<FaceCanvas?> assigned = _canvasOfFace.AsSpan(0, faces.Length);
        assigned.Clear();
        foreach (FaceCanvas canvas in _canvases)
        {
            int face = 0;
            while (canvas.IsLive && face < faces.Length
                && (assigned[face] is not null || !FaceShape.IsSameFace(canvas.Upright, faces[face].Points)))
            {
                face++;
            }

            if (canvas.IsLive &= face < faces.Length)
            {
                assigned[face] = canvas;
            }
        }

        for (int face = 0, idle = 0; face < faces.Length; face++)
        {
            while (assigned[face] is null)
            {
                assigned[face] = _canvases[idle].IsLive ? null : _canvases[idle];
                idle++;
            }
        }

        return assigned!;
    }

    private Picture Paint(FaceCanvas face)
    {
        Picture colors = _colors[face.LevelNumber];
        _guides.Make(face);
        _painter.Paint(face, _guides, colors);
        _style.Mouth.Paint(face, colors);
        if (_options.Colors == PortraitColors.Photo)
        {
            _finisher.Recolor(face, colors);
        }

        if (_occlusions is not null)
        {
            FaceFinisher.ApplyMatte(face, colors);
        }

        if (face.Matte.Eyewear.Kind == EyewearKind.Glasses)
        {
            _finisher.ClearFrames(face, colors);
        }

        return colors;
    }
}
