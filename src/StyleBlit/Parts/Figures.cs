namespace Likewise.StyleBlit;

/// <summary>
/// The people of a picture of one size, from frame to frame: their outline in cells, and their parts on a coarser grid.
/// </summary>
internal sealed class Figures
{
    private const int MostCells = 200_000;
    private const int MostInLine = 2048;

    // The parts of a larger grid are no better, since its cells would be finer than the edges between parts.
    private const int MostCoarseCells = 13_000;

    // Where the network is unsure it has more often taken in some background than lost some of a person.
    private const float LeastLogit = 0.6f;

    // Changes of luma from frame to frame. A share of the cells that leap calls for both searches at once.
    private const float Noise = 3;
    private const float Movement = 14;
    private const float Leap = 45;
    private const float LeaptShare = 0.001f;

    // The share of the network's new verdict that is taken where nothing has moved, and where something has.
    private const float StillPace = 0.07f;
    private const float MovingPace = 0.95f;

    // A head and shoulders, in the head's coordinates, for someone in a crowd whom the network overlooks.
    private static readonly Vector2[] UsualBust =
    [
        new(-0.5f, -1.4f), new(0.5f, -1.4f), new(0.9f, -0.6f), new(0.9f, 0.8f), new(0.6f, 2.1f), new(1.9f, 2.9f), new(1.6f, 3.8f),
        new(-1.6f, 3.8f), new(-1.9f, 2.9f), new(-0.6f, 2.1f), new(-0.9f, 0.8f), new(-0.9f, -0.6f),
    ];

    private readonly PersonMask _mask = new();
    private readonly PartFinder _finder;
    private readonly float[] _logits;
    private readonly float[] _found;
    private readonly float[] _scratch;
    private readonly float[] _motion;
    private readonly float[] _lumaBefore;
    private readonly Regions _regions;
    private readonly Similarity _cellsToUpright;
    private readonly int _coarseColumns;
    private readonly int _coarseRows;
    private bool _isOutlinesTurn;
    private bool _hasParts;

    private Figures((int Width, int Height) size, float cellSide)
    {
        int columns = (int)MathF.Ceiling(size.Width / cellSide), rows = (int)MathF.Ceiling(size.Height / cellSide);
        (Size, Columns, Rows, _cellsToUpright) = (size, columns, rows, Picture.Scaling(cellSide));
        float scale = Math.Min(1, MathF.Sqrt((float)MostCoarseCells / (columns * rows)));
        (CellsToCoarse, _coarseColumns, _coarseRows) =
            (Picture.Scaling(scale), (int)MathF.Ceiling(columns * scale), (int)MathF.Ceiling(rows * scale));
        (_finder, _regions) = (new(_coarseColumns * _coarseRows), new(columns, rows));
        (_motion, _lumaBefore) = (new float[_coarseColumns * _coarseRows], new float[_coarseColumns * _coarseRows]);
        (Cover, _logits, _found, _scratch) =
            (new float[columns * rows], new float[columns * rows], new float[columns * rows], new float[columns * rows]);
    }

    /// <summary>The upright picture's.</summary>
    public (int Width, int Height) Size { get; }

    /// <summary>In upright pixels.</summary>
    public float CellSide => _cellsToUpright.Axis.X;

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>How much of each cell is a person. It passes from 0 to 1 within a few cells of the outline.</summary>
    public float[] Cover { get; }

    private Similarity CellsToCoarse { get; }

    private CellGrid Coarse => _finder.Grid;

    private float[] CoarseCover => _finder.Person;

    /// <summary>
    /// With the cells in which people are painted: 4x4 pixels, or larger ones in a large frame, whose strokes are enlarged.
    /// </summary>
    public static Figures ForFrames((int Width, int Height) size) => new(
        size, Math.Max(Canvas.CellSide,
            Math.Max(MathF.Sqrt((float)size.Width * size.Height / MostCells), (float)Math.Max(size.Width, size.Height) / MostInLine)));

    /// <summary>The parts of a still, as a picture of a cell to the pixel.</summary>
    public static PartMap Find(in ReadOnlyFrame picture, FaceLandmarks face)
    {
        float cellSide = Math.Max(1, Math.Max(picture.Layout.Width, picture.Layout.Height) / 256f);
        var figures = new Figures((picture.Layout.UprightWidth, picture.Layout.UprightHeight), cellSide);
        figures.Update(picture, [face], null, isFresh: true);
        var parts = new Picture(figures.Columns, figures.Rows);
        figures.Draw(parts.Frame, cellSide);
        return new(parts, Picture.Scaling(1 / cellSide));
    }

    /// <summary>Takes in the next frame, whose parts are found unless they are given. Without a face they stay as they were.</summary>
    public void Update(in ReadOnlyFrame frame, ReadOnlySpan<FaceLandmarks> faces, PartMap? given, bool isFresh)
    {
        Similarity coarseToUpright = CellsToCoarse.Inverse().Then(_cellsToUpright);
        Coarse.Sample(frame, coarseToUpright, _coarseColumns, _coarseRows);
        if (given is not null)
        {
            Take(given, coarseToUpright);
            return;
        }

        if (isFresh)
        {
            _hasParts = false;
            _finder.Hair.AsSpan().Clear();
            _finder.Skin.AsSpan().Clear();
        }

        // The outline and the parts are found in turn, since a frame's delay shows only in quick gestures.
        bool findsBoth = MeasureMotion(isFresh) || !_hasParts;
        _isOutlinesTurn = !isFresh && !_isOutlinesTurn;
        if (findsBoth || _isOutlinesTurn)
        {
            _mask.Find(frame, faces, _cellsToUpright, _found, Columns, Rows);

            // About as far as one of the network's own pixels, which takes out its specks.
            GridFilter.Blur(_found, _scratch, Columns, Rows, Math.Min(3, BitOperations.Log2((uint)Math.Max(Columns, Rows) / 50)));
            if (!faces.IsEmpty)
            {
                DropBystanders(faces);
            }

            FollowOutline(faces, isFresh);
            FinishCover();
        }

        if (faces.IsEmpty)
        {
            _hasParts = false;
        }
        else if (findsBoth || !_isOutlinesTurn)
        {
            _finder.Find(faces, coarseToUpright.Inverse(), isFresh: !_hasParts, _motion);
            _hasParts = true;
        }
    }

    /// <summary>Fills in each cell's share of hair and of skin.</summary>
    public void SampleParts(float[] hair, float[] skin)
    {
        GridFilter.Sample(_finder.Hair, _coarseColumns, _coarseRows, CellsToCoarse, hair, Columns, Rows);
        GridFilter.Sample(_finder.Skin, _coarseColumns, _coarseRows, CellsToCoarse, skin, Columns, Rows);
    }

    /// <summary>
    /// Draws the parts in the colours of a <see cref="PartMap"/>, with a given number of upright pixels to each of its own.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void Draw(in Frame picture, float pixelSide)
    {
        Similarity toCells = Picture.Scaling(pixelSide).Then(_cellsToUpright.Inverse());
        Span<uint> pixels = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(picture.Pixels);
        for (int y = 0, width = picture.Layout.Width; y < picture.Layout.Height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                Vector2 cell = toCells.Apply(new(x, y));
                float hair = GridFilter.At(_finder.Hair, _coarseColumns, _coarseRows, CellsToCoarse.Apply(cell));
                float skin = GridFilter.At(_finder.Skin, _coarseColumns, _coarseRows, CellsToCoarse.Apply(cell));
                Vector4 shares = new(hair, skin, 1 - hair - skin, 0);
                shares *= shares * shares * shares;
                float cover = Kernel.Ramp(GridFilter.At(Cover, Columns, Rows, cell), 0.4f, 0.6f);
                pixels[(y * width) + x] = PartMap.Color(shares * (cover / Kernel.Total(shares)));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Take(PartMap given, Similarity coarseToUpright)
    {
        for (int i = 0; i < Cover.Length; i++)
        {
            Cover[i] = 1 - given.At(_cellsToUpright.Apply(new(i % Columns, i / Columns))).W;
        }

        FinishCover();
        _finder.Take(given, coarseToUpright);
    }

    /// <summary>Finds how much has changed around each coarse cell, from 0 to 1, and says whether part of a person has leapt.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool MeasureMotion(bool isFresh)
    {
        float leapt = 0;
        for (int i = 0; i < _motion.Length; i++)
        {
            float luma = Rgba.Luma(Coarse.Colors[i]), change = isFresh ? 0 : Math.Abs(luma - _lumaBefore[i]);
            (_motion[i], _lumaBefore[i]) = (Kernel.Ramp(change, Noise, Movement), luma);
            leapt += CoarseCover[i] * Kernel.Ramp(change, Leap - 10, Leap);
        }

        GridFilter.Blur(_motion, _scratch, _coarseColumns, _coarseRows, 1);
        GridFilter.Greatest(_motion, _motion, _scratch, _coarseColumns, _coarseRows);
        return leapt > LeaptShare * _motion.Length;
    }

    /// <summary>Clears whatever the network took for a person that is not joined to one of the faces.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DropBystanders(ReadOnlySpan<FaceLandmarks> faces)
    {
        Similarity toCells = _cellsToUpright.Inverse();
        _regions.Begin(_found);
        foreach (FaceLandmarks face in faces)
        {
            foreach (Vector2 point in face.Points)
            {
                _regions.Keep(toCells.Apply(point));
            }
        }

        _regions.ClearOthers(_found, -PersonMask.Sure);
    }

    /// <summary>Turns the logits into cover. A face is a person whatever the network says.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FollowOutline(ReadOnlySpan<FaceLandmarks> faces, bool isFresh)
    {
        for (int y = 0; y < Rows; y++)
        {
            // The network wavers about things that touch a person. It is believed at once only where something has moved.
            GridFilter.SampleRow(
                _motion, _coarseColumns, _coarseRows, CellsToCoarse.Apply(new(0, y)), CellsToCoarse.Axis, _scratch.AsSpan(0, Columns));
            for (int x = 0, i = y * Columns; x < Columns; x++, i++)
            {
                float pace = StillPace + ((MovingPace - StillPace) * _scratch[x]);
                _logits[i] = isFresh ? _found[i] : _logits[i] + ((_found[i] - _logits[i]) * pace);
            }
        }

        for (int y = 0, i = 0; y < Rows; y++)
        {
            int up = y > 0 ? Columns : 0, down = y + 1 < Rows ? Columns : 0;
            for (int x = 0; x < Columns; x++, i++)
            {
                if (Math.Abs(_logits[i]) > 0.98f * PersonMask.Sure)
                {
                    Cover[i] = _logits[i] > 0 ? 1 : 0;
                    continue;
                }

                // Over its slope, a logit is the distance to the outline, which is then as crisp where the network is unsure.
                float across = _logits[x + 1 < Columns ? i + 1 : i] - _logits[x > 0 ? i - 1 : i];
                float along = _logits[i + down] - _logits[i - up];
                Cover[i] = Kernel.Ramp((_logits[i] - LeastLogit) / (0.1f + MathF.Sqrt((across * across) + (along * along))), -0.7f, 0.7f);
            }
        }

        Span<Vector2> outline = stackalloc Vector2[8], bust = stackalloc Vector2[UsualBust.Length];
        foreach (FaceLandmarks face in faces)
        {
            Span<Vector2> points = face.Points;
            _cellsToUpright.Inverse().Apply(
                [points[1], points[4], points[7], points[9], points[12], points[15], points[24], points[19]], outline);
            Polygon.Fill(outline, -1, 2, Cover, Columns, Rows);
            if (GridFilter.At(_logits, Columns, Rows, Similarity.Center(outline)) < 0)
            {
                FaceShape.HeadToPicture(points).Then(_cellsToUpright.Inverse()).Apply(UsualBust, bust);
                Polygon.Fill(bust, 0.3f * FaceShape.Size(points) / _cellsToUpright.Scale, 2, Cover, Columns, Rows);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FinishCover()
    {
        GridFilter.Blur(Cover, _scratch, Columns, Rows, 1);
        GridFilter.Sample(Cover, Columns, Rows, CellsToCoarse.Inverse(), CoarseCover, _coarseColumns, _coarseRows);
    }
}
