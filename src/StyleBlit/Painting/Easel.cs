namespace Likewise.StyleBlit;

/// <summary>
/// Paints one canvas at a time: an underpainting of the sitter, chunks that follow it, and then their wash, strokes and grain.
/// </summary>
internal sealed class Easel
{
    // At full freedom, how far a dot may stray from the underpainting, in contrasts of the painter's strokes.
    private const float StrokeLeeway = 4;

    // The shares of the strokes' hue and of the grain that are left where there is no freedom.
    private const float LeastHue = 0.1f;
    private const float LeastGrain = 0.35f;

    private const float MostGrain = 1.6f;
    private const int GrainBits = 6;
    private const uint NoStroke = 0xFF808080;

    private readonly Underpainting _underpainting;
    private readonly CellGuides _guides;
    private readonly ChunkMatcher _chunks;
    private readonly IDotMatcher? _matcher;
    private readonly Leeway _leeway;
    private readonly int _voteRadius;
    private readonly int[] _dotOffsets;
    private readonly uint[] _dots;
    private readonly uint[] _pixels;
    private readonly uint[] _line;
    private readonly float[][] _rows;
    private readonly float[] _strengths;

    /// <param name="palette">The painter's.</param>
    /// <param name="options">The colours and the chunks.</param>
    /// <param name="matcher">What finds the strokes, or null for chunks.</param>
    /// <param name="capacity">The cells of the largest canvas.</param>
    /// <param name="columns">The width of the widest.</param>
    public Easel(Palette palette, PortraitOptions options, IDotMatcher? matcher, int capacity, int columns)
    {
        (_underpainting, _leeway) = (new(palette, options.Colors, capacity, columns), new(options.Colors, capacity));
        (_guides, _chunks, _matcher, Sketch) = (new(capacity), new(options.Chunks, capacity), matcher, new(capacity));
        (_voteRadius, _dotOffsets, _line) = (options.Chunks.VoteRadius, new int[capacity], new uint[(2 * columns) + GridScale.Slack]);
        (_rows, _strengths) = (Array.ConvertAll(new int[6], _ => GridScale.NewRow(columns)), GridScale.NewPlane(columns));
        (_dots, _pixels) = (new uint[(4 * capacity) + GridScale.Slack], new uint[(16 * capacity) + GridScale.Slack]);
    }

    /// <summary>What the next canvas shows. Its owner fills this in.</summary>
    public Sketch Sketch { get; }

    /// <summary>A value for each dot, which is free between canvases.</summary>
    public float[] Scratch => _underpainting.Tones;

    /// <summary>Views of the easel's memory for canvases of one size. They are made ahead, since painting must not allocate.</summary>
    public Sheet SheetFor(int columns, int rows) => new(
        new(columns, rows, _dotOffsets), new(2 * columns, 2 * rows, _dots),
        new(Canvas.CellSide * columns, Canvas.CellSide * rows, _pixels));

    /// <summary>Paints the cells of a canvas that are not outside into a sheet's pixels, over a ground or else over transparency.</summary>
    public void Paint(Canvas canvas, Sitter sitter, Sheet sheet, Picture? ground)
    {
        canvas.FindExtents();
        _underpainting.Paint(canvas, Sketch, sitter);
        sheet.Dots.Pixels.AsSpan(0, sheet.Dots.Width * sheet.Dots.Height).Fill(NoStroke);
        Mosaic? dotOffsets = _matcher?.Paint(canvas, _underpainting, Sketch, sheet.Dots);
        if (dotOffsets is null)
        {
            CopyChunks(canvas, sheet);
        }

        _leeway.Find(canvas, dotOffsets, Sketch, _underpainting, sitter);
        for (int y = 0; y < sheet.Dots.Height; y++)
        {
            PaintDots(canvas, sheet.Dots, y);
        }

        for (int row = 0; row < canvas.Rows; row++)
        {
            for (int y = row * Canvas.CellSide; y < (row + 1) * Canvas.CellSide; y++)
            {
                RowRun run = canvas.DotsOn(y);
                GridScale.DoubleRow(sheet.Dots.Pixels, run, _line, sheet.Pixels.Pixels.AsSpan(run.Doubled));
            }

            FindGrainStrengths(canvas, row);
            if (dotOffsets is null)
            {
                AddGrain(canvas, sheet.Pixels, row);
            }
            else
            {
                AddGrainOfDots(canvas, dotOffsets, sheet.Pixels, row);
            }

            for (int y = row * Canvas.CellSide; y < (row + 1) * Canvas.CellSide; y++)
            {
                LayOnGround(sheet.Pixels.Row(y), canvas.DotsOn(y), ground is null ? default : ground.Row(y));
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void LayOnGround(Span<uint> row, in RowRun painted, ReadOnlySpan<uint> ground)
    {
        int first = 2 * painted.First, end = first + (2 * painted.Length);
        if (ground.IsEmpty)
        {
            row[..first].Clear();
            row[end..].Clear();
            return;
        }

        ground[..first].CopyTo(row);
        ground[end..].CopyTo(row[end..]);
        for (int x = first; x < end; x += Vector128<uint>.Count)
        {
            Vector128<uint> paint = Vector128.Create<uint>(row[x..]), alphas = paint >> 24;
            if (alphas != Vector128.Create(255u))
            {
                Rgba.Mix(Vector128.Create(ground[x..]), paint | Vector128.Create(Rgba.Opaque), alphas + (alphas >> 7)).CopyTo(row[x..]);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void CopyChunks(Canvas canvas, Sheet sheet)
    {
        Underpainting under = _underpainting;
        _guides.Describe(under.Tones, under.Bands, under.Lightness, Sketch, canvas.Columns, canvas.Rows, canvas.Swatches.Scale);
        _chunks.Match(canvas, _guides.Values, Sketch);
        var (offsets, drifts, dots) = (canvas.Mosaic.Offsets, canvas.Drift, sheet.Dots);
        for (int cell = 0, cells = canvas.Columns * canvas.Rows; cell < cells; cell++)
        {
            int offset = offsets[cell], drift = drifts is null ? 0 : drifts[cell];
            _dotOffsets[cell] = offset == Mosaic.Outside
                ? offset
                : Mosaic.Offset((2 * Mosaic.X(offset)) - (Mosaic.X(drift) >> 1), (2 * Mosaic.Y(offset)) - (Mosaic.Y(drift) >> 1));
        }

        if (_voteRadius <= 1)
        {
            SeamVote.PaintCorners(sheet.DotOffsets, _voteRadius, canvas.Swatches.Strokes, dots);
        }
        else
        {
            SeamVote.Paint(sheet.DotOffsets, 1, _voteRadius, canvas.Swatches.Strokes, dots);
        }
    }

    /// <summary>Lays a row of strokes on their wash, and brings what strays too far back towards the underpainting.</summary>
    [MethodImpl(Kernel.Hot)]
    private void PaintDots(Canvas canvas, Picture dots, int y)
    {
        RowRun run = canvas.CellsOn(y);
        float[] Row(float[] plane, int number)
        {
            GridScale.DoubleRow(plane, run, _rows[number]);
            return _rows[number];
        }

        float[] washes = Row(_leeway.Tones, 0), blues = Row(_leeway.Hues.Blue, 1), reds = Row(_leeway.Hues.Red, 2);
        float[] freedoms = Row(_leeway.Freedom, 3), strengths = Row(_leeway.Strengths, 4), opacities = Row(Sketch.Opacity, 5);
        float leeway = StrokeLeeway * canvas.Swatches.Scale.Contrast;
        var neutral = new Vector<float>(Swatches.Neutral);
        for (int x = 0, dot = run.Doubled; x < 2 * run.Length; x += Vector<float>.Count, dot += Vector<float>.Count)
        {
            var (stroke, blue, red, alpha) = Rgba.Unpack(new Vector<uint>(dots.Pixels, dot));
            Vector<float> freedom = new(freedoms, x), strength = new(strengths, x), wanted = new(_underpainting.Tones, dot);
            Vector<float> painted = new Vector<float>(washes, x) + ((stroke - neutral) * strength);
            Vector<float> tone = wanted + Kernel.Within(painted - wanted, freedom * strength * leeway);
            Hues chroma = (new Hues(new(blues, x), new(reds, x)) * (tone + (Kernel.Saturate(strength) * Hues.Floor)))
                + (new Hues(blue - neutral, red - neutral) * (Kept(freedom, LeastHue) * Kernel.Saturate(strength)));
            alpha *= Kernel.Ramp(new Vector<float>(opacities, x), 0.4f, 0.62f);
            Rgba.FromLuma(tone, chroma.Blue, chroma.Red, alpha).CopyTo(_line, x);
        }

        dots.Row(y).Clear();
        _line.AsSpan(0, 2 * run.Length).CopyTo(dots.Pixels.AsSpan(run.Doubled));
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<float> Kept(Vector<float> freedom, float least) => Kernel.Saturate((freedom * 1.5f) + new Vector<float>(least));

    [MethodImpl(Kernel.Hot)]
    private void FindGrainStrengths(Canvas canvas, int row)
    {
        int first = row * canvas.Columns;
        for (int x = 0; x < canvas.Columns; x += Vector<float>.Count)
        {
            Vector<float> strength = Kernel.Min(new(_leeway.Strengths, first + x), new(MostGrain));
            (Kept(new(_leeway.Freedom, first + x), LeastGrain) * strength * (1 << GrainBits)).CopyTo(_strengths, x);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector128<uint> WithGrain(Vector128<uint> under, Vector128<uint> marks, int strength)
    {
        // Alpha is the high half of each odd pair, and gets none.
        var neutral = Vector128.Create((short)Swatches.Neutral);
        Vector128<short> even = (Rgba.Even(marks).AsInt16() - neutral) * (short)strength;
        Vector128<short> odd = (Rgba.Odd(marks).AsInt16() - neutral) * Vector128.Create(strength).AsInt16();
        return Rgba.JoinClamped(Rgba.Even(under) + (even >> GrainBits).AsUInt16(), Rgba.Odd(under) + (odd >> GrainBits).AsUInt16());
    }

    [MethodImpl(Kernel.Hot)]
    private void AddGrainOfDots(Canvas canvas, Mosaic dotOffsets, Picture picture, int row)
    {
        Picture grain = canvas.Swatches.Grain;
        for (int y = row * Canvas.CellSide; y < (row + 1) * Canvas.CellSide; y++)
        {
            Span<int> offsets = dotOffsets.Row(y / 2);
            Span<uint> pixels = picture.Row(y);
            for (int x = 0; x < pixels.Length; x += Canvas.CellSide)
            {
                int left = offsets[x / 2], right = offsets[(x / 2) + 1];
                if (left != Mosaic.Outside)
                {
                    uint Mark(int at, int offset) => grain.Nearest(at + (2 * Mosaic.X(offset)), y + (2 * Mosaic.Y(offset)));
                    Vector128<uint> marks = Vector128.Create(Mark(x, left), Mark(x + 1, left), Mark(x + 2, right), Mark(x + 3, right));
                    WithGrain(Vector128.Create<uint>(pixels[x..]), marks, (int)_strengths[x / Canvas.CellSide]).CopyTo(pixels[x..]);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe void AddGrain(Canvas canvas, Picture picture, int row)
    {
        const int Side = Canvas.CellSide;
        int first = row * canvas.Columns;
        ReadOnlySpan<int> offsets = canvas.Mosaic.Row(row);
        nint width = picture.Width, grainWidth = canvas.Swatches.Grain.Width;
        fixed (uint* grain = canvas.Swatches.Grain.Pixels, pixels = picture.Pixels)
        {
            for (int x = 0; x < offsets.Length; x++)
            {
                if (offsets[x] == Mosaic.Outside)
                {
                    continue;
                }

                int drift = canvas.Drift is null ? 0 : canvas.Drift[first + x];
                uint* from = grain + (((Side * (row + Mosaic.Y(offsets[x]))) - Mosaic.Y(drift)) * grainWidth)
                    + (Side * (x + Mosaic.X(offsets[x]))) - Mosaic.X(drift);
                uint* to = pixels + (Side * ((row * width) + x));
                Kernel.Prefetch(from + ((Side + (x & (Side - 1))) * grainWidth));
                int strength = Kernel.Truncate(_strengths[x]);
                for (int line = 0; line < Side; line++, from += grainWidth, to += width)
                {
                    WithGrain(Vector128.Load(to), Vector128.Load(from), strength).Store(to);
                }
            }
        }
    }
}

/// <summary>An easel's memory, seen at one canvas's size.</summary>
/// <param name="DotOffsets">Each cell's offset to its strokes, in dots.</param>
/// <param name="Dots">The picture without its grain, at half its size.</param>
/// <param name="Pixels">The picture.</param>
internal sealed record Sheet(Mosaic DotOffsets, Picture Dots, Picture Pixels);
