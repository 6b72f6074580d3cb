namespace Likewise.StyleBlit;

/// <summary>Tells people from their background with the built-in network, which expects one or two that fill its picture.</summary>
internal sealed class PersonMask
{
    /// <summary>The logit of a place that is surely a person. Surer ones would only drag a border towards themselves.</summary>
    public const float Sure = 5;

    private readonly NetworkRun _run = new(BuiltInModels.People);
    private readonly float[] _logits;
    private readonly View[] _views = new View[FaceDetectorOptions.MostFaces];

    public PersonMask() => _logits = new float[_run.Side * _run.Side];

    /// <summary>
    /// Fills a grid with the logit of a person. The network sees the surroundings of each face that no earlier view holds,
    /// or the whole frame if there is none.
    /// </summary>
    public void Find(
        in ReadOnlyFrame frame, ReadOnlySpan<FaceLandmarks> faces, Similarity gridToUpright, float[] grid, int width, int height)
    {
        grid.AsSpan(0, width * height).Fill(-Sure);
        int views = 0;
        foreach (FaceLandmarks face in faces)
        {
            bool isSeen = false;
            foreach (View earlier in _views.AsSpan(0, views))
            {
                isSeen |= earlier.Holds(face.Points);
            }

            if (!isSeen)
            {
                _views[views] = View.Around(face.Points, frame.Layout);
                Look(frame, _views[views++].SquareToUpright, gridToUpright, grid, width, height);
            }
        }

        if (faces.IsEmpty)
        {
            var whole = new Affine(new(frame.Layout.UprightWidth, 0), new(0, frame.Layout.UprightHeight), new(-0.5f));
            Look(frame, whole, gridToUpright, grid, width, height);
        }
    }

    private void Look(in ReadOnlyFrame frame, Affine squareToUpright, Similarity gridToUpright, float[] grid, int width, int height)
    {
        Affine toUpright = new Similarity(new(1f / _run.Side, 0), new(0.5f / _run.Side)).Then(squareToUpright);
        _run.Sample(frame, toUpright);
        _run.Expose(black: 0, subject: 1, leastLuma: 0.25f);
        _run.Advance();
        Unpack();
        Merge(toUpright.Then(gridToUpright.Inverse()), grid, width, height);
    }

    /// <summary>Each pixel of the output holds 2x2 of the mask.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Unpack()
    {
        Tensor output = _run.Output(0);
        for (int y = 0, side = _run.Side; y < output.Side; y++)
        {
            for (int x = 0, at = 2 * y * side; x < output.Side; x++, at += 2)
            {
                Vector128<float> four = Vector128.Create(_run.Read(output, (y * output.Side) + x)) + Vector128.Create(Sure);
                four = Kernel.Clamp(four, 2 * Sure) - Vector128.Create(Sure);
                (_logits[at], _logits[at + 1], _logits[at + side], _logits[at + side + 1]) = (four[0], four[1], four[2], four[3]);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Merge(Affine maskToGrid, float[] grid, int width, int height)
    {
        int side = _run.Side;
        Box box = Box.Around([maskToGrid.Apply(new(-0.5f)), maskToGrid.Apply(new(side - 0.5f))]).Within(width, height);
        Affine toMask = maskToGrid.Inverse();
        Span<float> logits = stackalloc float[box.Width];
        for (int y = box.Top; y < box.Bottom; y++)
        {
            GridFilter.SampleRow(_logits, side, side, toMask.Apply(new(box.Left, y)), toMask.Across, logits);
            Span<float> row = grid.AsSpan((y * width) + box.Left, logits.Length);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = logits[x] > row[x] ? logits[x] : row[x];
            }
        }
    }

    /// <summary>A rectangle of the frame, turned by quarters so that its people stand upright.</summary>
    private readonly record struct View(Affine SquareToUpright, Vector2 Low, Vector2 High, Vector2 Frame)
    {
        /// <summary>Room for a standing body with its arms, within the frame.</summary>
        public static View Around(ReadOnlySpan<Vector2> face, in FrameLayout layout)
        {
            // A head that leans is more often on an upright body than not.
            Vector2 across = FaceShape.Across(face), frame = new(layout.UprightWidth, layout.UprightHeight);
            var turn = new Similarity(
                Math.Abs(across.Y) < 1.7f * Math.Abs(across.X) ? new(across.X < 0 ? -1 : 1, 0) : new(0, across.Y < 0 ? -1 : 1), default);
            Vector2 eyes = FaceShape.BetweenEyes(face);
            Vector2 first = eyes + (turn.Turn(new(-8, -6)) * FaceShape.Size(face));
            Vector2 last = eyes + (turn.Turn(new(8, 24)) * FaceShape.Size(face));
            Vector2 low = Vector2.Clamp(Vector2.Min(first, last), default, frame - Vector2.One);
            Vector2 high = Vector2.Clamp(Vector2.Max(first, last), low + Vector2.One, frame);
            var linear = new Affine(turn.Turn(Vector2.UnitX) * (high - low), turn.Turn(Vector2.UnitY) * (high - low), default);
            return new(linear with { Shift = ((low + high - Vector2.One) / 2) - linear.Turn(new(0.5f)) }, low, high, frame);
        }

        /// <summary>Whether a face lies here with its shoulders, and is large enough for the network.</summary>
        public bool Holds(ReadOnlySpan<Vector2> face)
        {
            Vector2 eyes = FaceShape.BetweenEyes(face), reach = new(5 * FaceShape.Size(face));
            Vector2 low = Vector2.Max(eyes - reach, default), high = Vector2.Min(eyes + reach, Frame);
            return low.X >= Low.X && low.Y >= Low.Y && high.X <= High.X && high.Y <= High.Y && (High - Low).Length() < 12 * reach.X;
        }
    }
}
