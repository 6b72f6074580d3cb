namespace Likewise.StyleBlit;

/// <summary>
/// Paints the faces of photos or of a stream of frames in one style (Moravcová 2019). It takes all its memory when it is made,
/// works on the calling thread, and may be used by one thread at a time.
/// </summary>
public sealed class PortraitStylizer
{
    private readonly PortraitStyle _style;
    private readonly PortraitOptions _options;
    private readonly FaceCanvas[] _canvases;
    private readonly FaceCanvas?[] _canvasOfFace;
    private readonly FaceGuides _guides;
    private readonly ICanvasPainter _painter;
    private readonly Picture[] _colours;
    private readonly float[] _scratch;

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
        Require.InRange((int)options.Mode, 0, (int)PortraitMode.Full, nameof(options.Mode));

        int cells = style.Levels[0].Appearance.Length;
        uint[] pixels = new uint[4 * cells];
        (_guides, _painter, _scratch) = (new(cells), painter ?? new ChunkPainter(options.Chunks.Checked(), cells), new float[cells]);
        _colours = [.. style.Levels.Select(level => new Picture(level.Colours.Width, level.Colours.Height, pixels))];
        _canvases = [.. Enumerable.Range(0, options.MaxFaces).Select(_ => new FaceCanvas(style))];
        _canvasOfFace = new FaceCanvas?[options.MaxFaces];
    }

    /// <summary>
    /// Paints one frame, without allocating. A face near where one was in the previous frame keeps its chunks wherever they
    /// still fit, so the paint holds still. With no face, the result is a copy of the target.
    /// </summary>
    /// <param name="target">The photo or camera frame.</param>
    /// <param name="faces">Its faces. In full mode the surroundings follow the first.</param>
    /// <param name="result">A frame of the same upright size, in any format and rotation. It may be the target itself.</param>
    /// <exception cref="ArgumentException">The frames differ in size or overlap in part, or the faces are too many or not faces.</exception>
    public void Stylize(ReadOnlyFrame target, ReadOnlySpan<FaceLandmarks> faces, Frame result)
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
            canvases[i].Observe(target, faces[i].Points, _options.Mode, _scratch);
        }

        if (faces.IsEmpty || _options.Mode == PortraitMode.Face)
        {
            result.CopyFrom(target);
        }

        for (int i = 0; i < faces.Length && _options.Mode == PortraitMode.Full; i++)
        {
            FaceCompositor.DrawSurroundings(result, canvases[i], headOnly: i > 0);
        }

        for (int i = faces.Length - 1; i >= 0; i--)
        {
            FaceCompositor.DrawFace(result, canvases[i], Paint(canvases[i]), _options.Mode);
        }
    }

    /// <summary>Forgets the previous frame. Call it between unrelated photos, and at a cut.</summary>
    public void Reset()
    {
        foreach (FaceCanvas canvas in _canvases)
        {
            canvas.IsLive = false;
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
        Picture colours = _colours[Array.IndexOf(_style.Levels, face.Level)];
        _guides.Make(face);
        _painter.Paint(face, _guides, colours);
        _style.Mouth.Paint(face, colours);
        return colours;
    }
}
