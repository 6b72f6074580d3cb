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

    public Similarity CellsToCoarse { get; }

    /// <summary>The coarse grid, with the picture's colours.</summary>
    public CellGrid Coarse => _finder.Grid;

    public float[] CoarseCover => _finder.Person;

    /// <inheritdoc cref="PartFinder.Shares"/>
    public Vector4[] CoarseShares => _finder.Shares;

    /// <summary>
    /// With the cells in which people are painted: 4x4 pixels, or larger ones in a large frame, whose strokes are enlarged.
    /// </summary>
    public static Figures ForFrames((int Width, int Height) size) => new(
        size, Math.Max(PaintingCells.Side,
            Math.Max(MathF.Sqrt((float)size.Width * size.Height / MostCells), (float)Math.Max(size.Width, size.Height) / MostInLine)));

    /// <summary>The parts of a still, as a picture of a cell to the pixel.</summary>
    public static PartMap Find(in ReadOnlyFrame picture, FaceLandmarks face)
    {
        float cellSide = Math.Max(1, Math.Max(picture.Layout.Width, picture.Layout.Height) / 256f);
        var figures = new Figures((picture.Layout.UprightWidth, picture.Layout.UprightHeight), cellSide);
        figures.Update(picture, [face], [], null, isFresh: true);
        var parts = new Picture(figures.Columns, figures.Rows);
        figures.Draw(parts.Frame, cellSide);
        return new(parts, Picture.Scaling(1 / cellSide));
    }

    /// <summary>Takes in the next frame, whose parts are found unless they are given.</summary>
    public void Update(
        in ReadOnlyFrame frame, ReadOnlySpan<FaceLandmarks> faces, ReadOnlySpan<FaceCanvas> canvases, PartMap? given, bool isFresh)
    {
        Similarity coarseToUpright = CellsToCoarse.Inverse().Then(_cellsToUpright);
        Coarse.Sample(frame, coarseToUpright, _coarseColumns, _coarseRows);
        if (given is not null)
        {
            Take(given, coarseToUpright);
            return;
        }

        // The outline and the parts are found in turn, since a frame's delay shows only in quick gestures.
        bool findsBoth = MeasureMotion(isFresh) || isFresh;
        _isOutlinesTurn = !isFresh && !_isOutlinesTurn;
        if (findsBoth || _isOutlinesTurn)
        {
            _mask.Find(frame, faces, _cellsToUpright, _found, Columns, Rows);
            DropBystanders(faces);
            FollowOutline(faces, isFresh);
            FinishCover();
        }

        if (findsBoth || !_isOutlinesTurn)
        {
            _finder.Find(frame, faces, canvases, coarseToUpright.Inverse(), isFresh ? null : _motion);
        }
    }

    /// <summary>The shares of hair, skin and clothes at a place given in cells. They need not add up to 1.</summary>
    [MethodImpl(Kernel.Inline)]
    public Vector4 SharesAt(Vector2 cell) => GridFilter.At(CoarseShares, _coarseColumns, _coarseRows, CellsToCoarse.Apply(cell));

    /// <summary>The same for each cell of a row.</summary>
    [MethodImpl(Kernel.Hot)]
    public void SharesOfRow(int row, Span<Vector4> shares)
    {
        var line = new SampleLine(_coarseColumns, _coarseRows, CellsToCoarse.Apply(new(0, row)), CellsToCoarse.Axis);
        var (coarse, right, down) = (CoarseShares, _coarseColumns > 1 ? 1 : 0, _coarseRows > 1 ? _coarseColumns : 0);
        foreach (ref Vector4 share in shares)
        {
            line.Next(out long x, out long y);
            int at = ((int)(y >> 16) * _coarseColumns) + (int)(x >> 16);
            float across = (int)(x & 0xFFFF) * (1f / 65536);
            share = Kernel.Lerp(
                Kernel.Lerp(coarse[at], coarse[at + right], across), Kernel.Lerp(coarse[at + down], coarse[at + down + right], across),
                    (int)(y & 0xFFFF) * (1f / 65536));
        }
    }

    /// <summary>Makes the largest share larger, so that parts meet at a line, and makes the shares add up to 1.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector4 Sharpen(Vector4 shares)
    {
        shares *= 1 / Kernel.Total(shares);
        shares *= shares;
        shares *= shares;
        shares *= shares;
        return shares * (1 / Kernel.Total(shares));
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
                pixels[(y * width) + x] =
                    PartMap.Color(Sharpen(SharesAt(cell)) * Kernel.Ramp(GridFilter.At(Cover, Columns, Rows, cell), 0.4f, 0.6f));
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
        for (int i = 0; i < Coarse.Count; i++)
        {
            Vector4 shares = given.At(coarseToUpright.Apply(new(i % Coarse.Width, i / Coarse.Width))) with { W = 0 };
            CoarseShares[i] = shares + new Vector4(1e-3f, 2e-3f, 1e-3f, 0);
        }
    }

    /// <summary>Finds how much has changed around each coarse cell, from 0 to 1, and says whether part of a person has leapt.</summary>
    [MethodImpl(Kernel.Hot)]
    private bool MeasureMotion(bool isFresh)
    {
        float leapt = 0;
        for (int i = 0; i < _motion.Length; i++)
        {
            float luma = Rgba.Luma(Coarse.Colors[i]), change = isFresh ? 0 : Math.Abs(luma - _lumaBefore[i]);
            (_motion[i], _lumaBefore[i]) = (Kernel.Ramp(change, 3, 14), luma);
            leapt += CoarseCover[i] * Kernel.Ramp(change, 35, 45);
        }

        GridFilter.Blur(_motion, _scratch, _coarseColumns, _coarseRows, 1);
        GridFilter.Greatest(_motion, _motion, _scratch, _coarseColumns, _coarseRows);
        return leapt > 0.001f * _motion.Length;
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
                _logits[i] = isFresh ? _found[i] : _logits[i] + ((_found[i] - _logits[i]) * (0.07f + (0.88f * _scratch[x])));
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
                Cover[i] = Kernel.Ramp((_logits[i] - 0.3f) / (0.1f + MathF.Sqrt((across * across) + (along * along))), -0.7f, 0.7f);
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
        Similarity toCells = CellsToCoarse.Inverse();
        for (int y = 0; y < _coarseRows; y++)
        {
            GridFilter.SampleRow(
                Cover, Columns, Rows, toCells.Apply(new(0, y)), toCells.Axis, CoarseCover.AsSpan(y * _coarseColumns, _coarseColumns));
        }
    }
}
