namespace Likewise.StyleBlit;

/// <summary>
/// One face of the target, carried from frame to frame on a canvas that is pinned to it. The canvas has the style's scale
/// and tilt, so chunks follow the face, and the face may have any size and angle in the frame.
/// </summary>
internal sealed class FaceCanvas
{
    private const int HandleCount = FaceLandmarks.Count + FaceOutline.Rays;

    // The canvas keeps its level while that has this many of the pixels that it should. A change of level repaints the face.
    private const float CoarsestKept = 0.7f;
    private const float FinestKept = 1.5f;

    // A face smaller than this is painted larger and then shrunk, so that its dots are no coarser than the frame's pixels.
    private const float SmallFaceInPhotos = 130;
    private const float SmallFaceInFrames = 60;

    // The paint goes past the hairline, where the skin's share trims it.
    private const float Overlap = 0.12f;

    // The deformation is solved at every sixth cell, and interpolated between.
    private const int NodeSpacing = 6;

    private readonly PortraitStyle _style;
    private readonly PortraitMode _mode;
    private readonly int _firstLevel;
    private readonly bool _isPhoto;
    private readonly Canvas _canvas;
    private readonly Mosaic[] _mosaics;
    private readonly FaceParts _parts = new();
    private readonly float[] _hairline = new float[FaceOutline.Rays];
    private readonly Vector2[] _goals = new Vector2[HandleCount];

    /// <param name="style">The painting.</param>
    /// <param name="mode">How much of the frame is painted.</param>
    /// <param name="firstLevel">The largest level that it may use.</param>
    /// <param name="isPhoto">Whether there is time to paint a small face much larger.</param>
    public FaceCanvas(PortraitStyle style, PortraitMode mode, int firstLevel, bool isPhoto)
    {
        _isPhoto = isPhoto;
        int[] offsets = new int[style.Levels[firstLevel].Columns * style.Levels[firstLevel].Rows];
        (_style, _mode, _firstLevel, _canvas) = (style, mode, firstLevel, new(offsets.Length, style.Levels[firstLevel].Rows));
        _mosaics = Array.ConvertAll(style.Levels, level => new Mosaic(level.Columns, level.Rows, offsets));
    }

    /// <summary>Whether it holds a face from the last frame.</summary>
    public bool IsLive { get; set; }

    public int LevelNumber { get; private set; }

    public StyleLevel Level => _style.Levels[LevelNumber];

    public Sitter Sitter { get; } = new();

    public Similarity UprightToCells { get; private set; }

    /// <summary>The landmarks in the frame.</summary>
    public Vector2[] Upright { get; } = new Vector2[FaceLandmarks.Count];

    /// <summary>The landmarks and then the hairline, in cells.</summary>
    public Vector2[] Handles { get; } = new Vector2[HandleCount];

    /// <summary>The edge of the painted skin, in cells.</summary>
    public Vector2[] Outline { get; } = new Vector2[FaceOutline.Corners];

    /// <summary>The width of the fade at the outline, in cells.</summary>
    public float Feather { get; private set; }

    /// <summary>The eye distance of the level that suits a face.</summary>
    public static float WantedLevel(PortraitStyle style, ReadOnlySpan<Vector2> face, bool isPhoto)
    {
        float eyes = style.Levels[0].EyeDistance * FaceShape.Align(style.Levels[0].WholeLandmarks, face).Scale;
        return Math.Clamp(isPhoto ? SmallFaceInPhotos : SmallFaceInFrames, eyes, 2 * eyes);
    }

    /// <summary>Takes in all that is needed from the frame, which may be painted over afterwards.</summary>
    /// <param name="frame">The target.</param>
    /// <param name="face">The landmarks in it.</param>
    /// <param name="parts">The target's parts, if they are given.</param>
    /// <param name="exposure">The factor for the frame's luma, or null for the one that gives the skin the model's tone.</param>
    /// <param name="scratch">A value for each dot.</param>
    public void Observe(in ReadOnlyFrame frame, FaceLandmarks face, PartMap? parts, float? exposure, float[] scratch)
    {
        face.Points.CopyTo(Upright);
        float wanted = WantedLevel(_style, Upright, _isPhoto);
        int level = IsLive && Level.EyeDistance / wanted is > CoarsestKept and < FinestKept
            ? LevelNumber
            : _style.NumberNear(wanted, _firstLevel);
        bool isFresh = !IsLive || level != LevelNumber;
        LevelNumber = level;
        UprightToCells = FaceShape.Align(Level.Landmarks, Upright).Inverse();
        _parts.Update(frame, face, parts, isFresh: !IsLive);
        Sitter.Follow(exposure ?? (Palette.UsualSkin / (_parts.SkinLuma + 1)), _parts, FaceShape.Size(Upright), isFresh: !IsLive);
        FollowHairline();
        PlaceHandles();
        Mosaic mosaic = _mosaics[level];
        if (isFresh)
        {
            mosaic.Offsets.AsSpan().Fill(Mosaic.Outside);
        }

        mosaic.Confine(Outline, (int)(Feather / 2) + 3);
        _canvas.Observe(frame, UprightToCells.Inverse(), Level.Face, mosaic, isFresh, scratch);
        IsLive = true;
    }

    public void Paint(Easel easel, Sheet sheet)
    {
        var (sketch, cells) = (easel.Sketch, Level.Columns * Level.Rows);
        _parts.SampleSkin(UprightToCells.Inverse(), sketch.Skin, Level.Columns, Level.Rows);
        sketch.MarkFace(Handles.AsSpan(0, FaceLandmarks.Count), Outline, Level.Columns, Level.Rows);
        sketch.Cover.AsSpan(0, cells).Fill(1);

        // Only in face mode is what stands in front of the face left as it is.
        (_mode == PortraitMode.Face ? sketch.Skin : sketch.Cover).AsSpan(0, cells).CopyTo(sketch.Opacity);
        FindPlaces(sketch, easel.Scratch);
        easel.Paint(_canvas, Sitter, sheet, ground: null);
    }

    private void FollowHairline()
    {
        Span<float> found = stackalloc float[FaceOutline.Rays];
        _parts.ReadHairline(Upright, found);
        for (int ray = 0; ray < found.Length; ray++)
        {
            // Under the style's hair, the skin must end below both hairlines.
            float reach = _mode == PortraitMode.Full
                ? 0.8f * Math.Min(found[ray], Math.Min(_style.Hairline[ray], FaceOutline.UsualReach))
                : Math.Min(1, found[ray] + (_mode == PortraitMode.Face ? Overlap : 0));
            _hairline[ray] = IsLive ? _hairline[ray] + ((reach < _hairline[ray] ? 0.25f : 0.08f) * (reach - _hairline[ray])) : reach;
        }
    }

    private void PlaceHandles()
    {
        UprightToCells.Apply(Upright, Handles);
        Level.Landmarks.CopyTo(_goals, 0);
        for (int ray = 0; ray < FaceOutline.Rays; ray++)
        {
            // A forehead that is higher than the style's gets more of its skin, instead of its hair.
            float reach = _hairline[ray], styleReach = Math.Min(reach, Math.Max(0.5f * reach, _style.Hairline[ray] - 0.08f));
            Handles[FaceLandmarks.Count + ray] = FaceOutline.OnRay(Handles, ray, reach);
            _goals[FaceLandmarks.Count + ray] = FaceOutline.OnRay(_goals, ray, styleReach);
        }

        FaceOutline.Trace(Handles, _hairline, Outline);
        Feather = Math.Max(1, 0.12f * Level.EyeDistance / Canvas.CellSide);

        // Inside the jaw line, the paint meets the body's or the model's, and never the photo's background.
        float inset = _mode switch { PortraitMode.Full => 0.09f, PortraitMode.Person => 0.05f, _ => 0 };
        Vector2 middle = Similarity.Center(Outline);
        foreach (ref Vector2 corner in Outline.AsSpan(FaceShape.Jaw))
        {
            corner = Kernel.Lerp(corner, middle, inset);
        }
    }

    /// <summary>The position guide (Moravcová 2019, section 3.3): where each cell lies when the handles move to the model's.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindPlaces(Sketch sketch, float[] nodes)
    {
        int columns = ((Level.Columns / NodeSpacing) + 5) & ~3, rows = (Level.Rows / NodeSpacing) + 2;
        float[] downs = sketch.PlaceY;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column += 4)
            {
                Vector128<float> x = (Vector128.Create((float)column) + Vector128.Create(0f, 1, 2, 3)) * NodeSpacing;
                var y = Vector128.Create((float)row * NodeSpacing);
                MovingLeastSquares.Deform(Handles, _goals, Level.Softness, ref x, ref y);
                Kernel.Clamp(x, Level.Columns).CopyTo(nodes, (row * columns) + column);
                Kernel.Clamp(y, Level.Rows).CopyTo(downs, (row * columns) + column);
            }
        }

        var toNodes = new Similarity(new(1f / NodeSpacing, 0), default);
        GridFilter.Sample(nodes, columns, rows, toNodes, sketch.PlaceX, Level.Columns, Level.Rows);
        downs.AsSpan(0, columns * rows).CopyTo(nodes);
        GridFilter.Sample(nodes, columns, rows, toNodes, sketch.PlaceY, Level.Columns, Level.Rows);
    }
}
