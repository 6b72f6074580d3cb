namespace Likewise.StyleBlit;

/// <summary>
/// One face of the target, carried from frame to frame on a canvas that is pinned to it. The canvas has the style's scale
/// and tilt, so seeds and chunks follow the face, and the face may have any size and angle in the frame.
/// </summary>
internal sealed class FaceCanvas
{
    public const int HandleCount = FaceLandmarks.Count + FaceOutline.Rays;

    /// <summary>A change of luma from frame to frame that is surely not noise.</summary>
    public const float CameraNoise = 12;

    // The canvas keeps its level while it has this many pixels for each of the frame's. A change of level repaints the face.
    private const float CoarsestKept = 0.7f;
    private const float CoarsestChosen = 0.88f;
    private const float FinestKept = 1.7f;

    // The paint goes past the hairline, where the matte trims it.
    private const float Overlap = 0.12f;

    private readonly PortraitStyle _style;
    private readonly PortraitMode _mode;
    private readonly Mosaic[] _mosaics;
    private readonly float[] _hairline = new float[FaceOutline.Rays];
    private int _level;

    public FaceCanvas(PortraitStyle style, PortraitMode mode)
    {
        int[] offsets = new int[style.Levels[0].Appearance.Length];
        (_style, Luma) = (style, new float[offsets.Length]);
        (_mode, Matte) = (mode, new(style.MostBlocks));
        _mosaics = [.. style.Levels.Select(level => new Mosaic(level.Width, level.Height, offsets))];
    }

    /// <summary>Whether it holds a face from the last frame.</summary>
    public bool IsLive { get; set; }

    /// <summary>Whether the face, or its level, is new in this frame.</summary>
    public bool IsFresh { get; private set; }

    public int LevelNumber => _level;

    public StyleLevel Level => _style.Levels[_level];

    public Mosaic Mosaic => _mosaics[_level];

    /// <summary>A box around the painted cells.</summary>
    public Box Area { get; private set; }

    public float[] Luma { get; }

    public FaceMatte Matte { get; }

    public Similarity UprightToCells { get; private set; }

    /// <summary>The landmarks in the frame.</summary>
    public Vector2[] Upright { get; } = new Vector2[FaceLandmarks.Count];

    /// <summary>The landmarks and then the hairline, in cells.</summary>
    public Vector2[] Handles { get; } = new Vector2[HandleCount];

    /// <summary>Where each handle lies in the style, in cells.</summary>
    public Vector2[] Goals { get; } = new Vector2[HandleCount];

    /// <summary>The edge of the painted skin, in cells.</summary>
    public Vector2[] Outline { get; } = new Vector2[FaceOutline.Corners];

    /// <summary>The width of the fade at the outline, in cells.</summary>
    public float Feather { get; private set; }

    /// <summary>Takes in all that is needed from the frame, which may be painted over afterwards.</summary>
    /// <param name="frame">The target.</param>
    /// <param name="face">The landmarks in it.</param>
    /// <param name="occlusions">Finds the matte. It is null in full mode, where nothing of the target stands in front.</param>
    /// <param name="parts">The target's parts, if they are given.</param>
    /// <param name="scratch">A value for each cell.</param>
    public void Observe(in ReadOnlyFrame frame, ReadOnlySpan<Vector2> face, OcclusionFinder? occlusions, PartMap? parts, float[] scratch)
    {
        face.CopyTo(Upright);
        int level = ChooseLevel(face);
        (IsFresh, _level) = (!IsLive || level != _level, level);
        UprightToCells = FaceShape.Align(Level.Landmarks, face).Inverse();
        occlusions?.Update(frame, this, parts);
        FollowHairline(frame);
        PlaceHandles();
        if (IsFresh)
        {
            Mosaic.Offsets.AsSpan().Fill(Mosaic.Outside);
            Luma.AsSpan().Fill(-1000);
        }

        Area = Mosaic.Confine(Outline, (int)(Feather / 2) + 3, Level.Usable);
        Box sampled = Area.Grown(2 * Level.BlurRadius);
        frame.SampleLuma(frame.Layout.StoredToUpright.Then(UprightToCells).Inverse(), sampled, scratch, Level.Width);
        for (int y = sampled.Top; y < sampled.Bottom; y++)
        {
            GridFilter.Steady(Luma, scratch, (y * Level.Width) + sampled.Left, sampled.Width, CameraNoise);
        }

        IsLive = true;
    }

    private int ChooseLevel(ReadOnlySpan<Vector2> face)
    {
        float Fineness(int level, float scale) => _style.Levels[level].EyeDistance / _style.Levels[0].EyeDistance / scale;
        float scale = FaceShape.Align(_style.Levels[0].WholeLandmarks, face).Scale;
        if (IsLive && Fineness(_level, scale) is > CoarsestKept and < FinestKept)
        {
            return _level;
        }

        int level = _style.Levels.Length - 1;
        while (level > 0 && Fineness(level, scale) < CoarsestChosen)
        {
            level--;
        }

        return level;
    }

    private void FollowHairline(in ReadOnlyFrame frame)
    {
        bool hasMatte = _mode != PortraitMode.Full;
        Span<float> found = stackalloc float[FaceOutline.Rays];
        if (hasMatte)
        {
            Span<Vector2> inBlocks = stackalloc Vector2[FaceLandmarks.Count];
            UprightToCells.Then(Level.CellsToBlocks).Apply(Upright, inBlocks);
            FaceOutline.ReadHairline(Matte.Shown, Level.BlockColumns, Level.BlockRows, inBlocks, found);
        }
        else
        {
            FaceOutline.FindHairline(frame, Upright, found);
        }

        for (int ray = 0; ray < found.Length; ray++)
        {
            // Under the style's hair, the skin must end below both hairlines.
            float reach = hasMatte
                ? Math.Min(1, found[ray] + Overlap)
                : 0.8f * Math.Min(found[ray], Math.Min(_style.Hairline[ray], FaceOutline.UsualReach));
            _hairline[ray] = IsLive ? _hairline[ray] + ((reach < _hairline[ray] ? 0.25f : 0.08f) * (reach - _hairline[ray])) : reach;
        }
    }

    private void PlaceHandles()
    {
        UprightToCells.Apply(Upright, Handles);
        Level.Landmarks.CopyTo(Goals, 0);
        for (int ray = 0; ray < FaceOutline.Rays; ray++)
        {
            // A forehead that is higher than the style's gets more of its skin, instead of its hair.
            float reach = _hairline[ray], styleReach = Math.Min(reach, Math.Max(0.5f * reach, _style.Hairline[ray] - 0.08f));
            Handles[FaceLandmarks.Count + ray] = FaceOutline.OnRay(Handles, ray, reach);
            Goals[FaceLandmarks.Count + ray] = FaceOutline.OnRay(Goals, ray, styleReach);
        }

        FaceOutline.Trace(Handles, _hairline, Outline);
        Feather = Math.Max(1.5f, Level.EyeDistance / 2 * (_mode == PortraitMode.Person ? 0.05f : 0.1f));
        if (_mode == PortraitMode.Full)
        {
            // The painted jaw line comes from the smooth warp, whole, instead of from chunks.
            Vector2 middle = Similarity.Center(Outline);
            foreach (ref Vector2 corner in Outline.AsSpan(FaceShape.Jaw))
            {
                corner = Kernel.Lerp(corner, middle, 0.09f);
            }
        }
    }
}
