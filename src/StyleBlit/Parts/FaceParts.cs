namespace Likewise.StyleBlit;

/// <summary>The skin of one face, on a small grid that is pinned to its head, however small that is in the frame.</summary>
internal sealed class FaceParts
{
    private const int Columns = 56;
    private const int Rows = 72;
    private const float CellsPerFace = 17;

    // The whites change with every glance, and the skin must not.
    private const float FairestPace = 0.03f;

    private readonly PartFinder _finder = new(Columns * Rows);
    private Similarity _toGrid;
    private bool _isResting;

    public FaceParts() => _finder.Person.AsSpan().Fill(1);

    /// <summary>The mean luma of the skin.</summary>
    public float SkinLuma { get; private set; }

    /// <summary>The hue of the cheeks.</summary>
    public Vector2 SkinHue { get; private set; }

    /// <summary>The most luma that the skin could have in a usual light.</summary>
    public float FairestSkin { get; private set; }

    [MethodImpl(Kernel.Hot)]
    public void Update(in ReadOnlyFrame frame, FaceLandmarks face, PartMap? given, bool isFresh)
    {
        _toGrid = FaceShape.HeadToPicture(face.Points).Inverse().Then(new Similarity(new(CellsPerFace, 0), new Vector2(Columns, Rows) / 2));

        // The parts change slowly on this grid, so they rest in every second frame.
        _isResting = !isFresh && !_isResting;
        if (_isResting)
        {
            return;
        }

        CellGrid grid = _finder.Grid;
        grid.Sample(frame, _toGrid.Inverse(), Columns, Rows);
        if (given is null)
        {
            _finder.Find(new(in face), _toGrid, isFresh, motion: null);
        }
        else
        {
            _finder.Take(given, _toGrid.Inverse());
        }

        Span<Vector2> points = stackalloc Vector2[FaceLandmarks.Count];
        _toGrid.Apply(face.Points, points);
        SkinHue = Hues.Of(grid.OnCheeks(grid.Colors, points));
        float sum = 0, total = 1e-6f;
        for (int cell = 0; cell < grid.Count; cell++)
        {
            (sum, total) = (sum + (Rgba.Luma(grid.Colors[cell]) * _finder.Skin[cell]), total + _finder.Skin[cell]);
        }

        SkinLuma = sum / total;
        float? fairest = EyeWhites.FairestSkin(frame, face.Points, SkinLuma);
        if (isFresh)
        {
            FairestSkin = fairest ?? byte.MaxValue;
        }
        else if (fairest is { } now)
        {
            FairestSkin += (now - FairestSkin) * FairestPace;
        }
    }

    public void SampleSkin(Similarity cellsToUpright, float[] skin, int columns, int rows) =>
        GridFilter.Sample(_finder.Skin, Columns, Rows, cellsToUpright.Then(_toGrid), skin, columns, rows);

    /// <inheritdoc cref="FaceOutline.ReadHairline"/>
    public void ReadHairline(ReadOnlySpan<Vector2> upright, Span<float> reaches)
    {
        Span<Vector2> points = stackalloc Vector2[FaceLandmarks.Count];
        _toGrid.Apply(upright, points);
        FaceOutline.ReadHairline(_finder.Skin, Columns, Rows, points, reaches);
    }
}
