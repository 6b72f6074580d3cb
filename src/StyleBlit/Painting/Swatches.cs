namespace Likewise.StyleBlit;

/// <summary>
/// A piece of a painting to cut chunks from, in three layers that add up to it: a wash for each cell, strokes for each dot, and grain
/// for each pixel. The layers are joined at different widths, so a chunk is a true copy whose edges do not show. Threads may share it.
/// </summary>
internal sealed class Swatches
{
    /// <summary>The penalty of a cell that no chunk may show.</summary>
    public const byte Unusable = byte.MaxValue;

    /// <summary>The cells along each edge that are unusable, since chunks are read a little past their place.</summary>
    public const int Margin = 2;

    /// <summary>The value of a stroke or a grain that changes nothing.</summary>
    public const int Neutral = 128;

    private const int Choices = 64;

    // Above this eye distance the finest strokes count as grain.
    private const float LargeFace = 120;

    private readonly int[] _seeds = new int[CellGuides.Kinds * Choices];

    /// <param name="painting">The piece, in whole cells.</param>
    /// <param name="sketch">What its cells show.</param>
    /// <param name="penalties">What each cell adds to a chunk's error.</param>
    /// <param name="eyeDistance">The painting's, at this scale.</param>
    /// <param name="likeness">As <see cref="GuideScale.Likeness"/>.</param>
    /// <param name="copiesWash">As <see cref="GuideScale.CopiesWash"/>.</param>
    /// <param name="crew">The threads that cut it.</param>
    public Swatches(Picture painting, Sketch sketch, byte[] penalties, float eyeDistance, float likeness, bool copiesWash, Crew crew)
    {
        (Columns, Rows, Penalties) = (painting.Width / Canvas.CellSide, painting.Height / Canvas.CellSide, penalties);
        int cells = Columns * Rows;
        float[][] dots = Array.ConvertAll(new int[4], _ => GridScale.NewPlane(4 * cells));
        crew.ForRows(2 * Rows, (first, end) => Shrink(painting, dots, first, end));
        var bands = new Bands(cells);
        bands.Begin(sketch.Cover, Columns, Rows, eyeDistance);
        if (sketch.IsFace)
        {
            bands.Split(dots[0], sketch.Skin);
            FaceContrast = bands.Measure(dots[0], sketch);
            Lighting = FindLighting(bands, sketch);
            FaceRanks.Measure(dots[0], sketch.Midface, Columns, Rows, share: 1);
        }

        if (eyeDistance > LargeFace)
        {
            float[] scratch = GridScale.NewPlane(4 * cells);
            Array.ForEach(dots[..3], plane => GridFilter.Blur(plane, scratch, 2 * Columns, 2 * Rows, 1));
        }

        bands.FindWash(dots[0]);
        ClearMargin();
        Scale = new(eyeDistance, MeasureContrast(bands), likeness, copiesWash);
        var guides = new CellGuides(cells);
        guides.Describe(dots[0], bands, null, sketch, Columns, Rows, Scale);
        (Guides, Washes, Strokes) = (guides.Values, new Wash[cells], Picture.WithSlack(2 * Columns, 2 * Rows));
        (Dots, Grain) = (Picture.WithSlack(Strokes.Width, Strokes.Height), Picture.WithSlack(painting.Width, painting.Height));
        Separate(dots, bands);
        crew.ForRows(Grain.Height, (first, end) => FindGrain(painting, first, end));
        ChooseSeeds();
    }

    public int Columns { get; }

    public int Rows { get; }

    public GuideScale Scale { get; }

    /// <summary>The contrast of the painter's face, if this is one.</summary>
    public Contrast FaceContrast { get; }

    /// <summary>For each cell of a face, how much lighter than the face's mean its surroundings are.</summary>
    public float[] Lighting { get; } = [];

    public ToneRanks FaceRanks { get; } = new();

    public Vector128<byte>[] Guides { get; }

    public byte[] Penalties { get; }

    public Wash[] Washes { get; }

    /// <summary>What each dot adds to the wash's luma, to its blue and to its red, and the painting's alpha.</summary>
    public Picture Strokes { get; }

    /// <summary>The washes and the strokes together, in RGBA.</summary>
    public Picture Dots { get; }

    /// <summary>What each pixel adds to the enlarged dots.</summary>
    public Picture Grain { get; }

    /// <summary>A usable cell, of the given kind if there is any. Different numbers give different ones.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Seed(int kind, uint number) => _seeds[(kind * Choices) + (number % Choices)];

    /// <summary>The luma of each dot, how far its blue and its red exceed that, and its alpha.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Shrink(Picture painting, float[][] dots, int first, int end)
    {
        var (luma, blue, red, alpha) = (dots[0], dots[1], dots[2], dots[3]);
        for (int y = first, dot = first * painting.Width / 2; y < end; y++)
        {
            Span<uint> upper = painting.Row(2 * y), lower = painting.Row((2 * y) + 1);
            for (int x = 0; x < upper.Length; x += 2, dot++)
            {
                Vector4 mean = (Rgba.Unpack(upper[x]) + Rgba.Unpack(upper[x + 1]) + Rgba.Unpack(lower[x]) + Rgba.Unpack(lower[x + 1])) / 4;
                float tone = Rgba.Luma(mean);
                (luma[dot], blue[dot], red[dot], alpha[dot]) = (tone, mean.Z - tone, mean.X - tone, mean.W);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void FindGrain(Picture painting, int first, int end)
    {
        uint[] line = new uint[Dots.Width + GridScale.Slack], enlarged = new uint[Grain.Width + GridScale.Slack];
        var neutral = Vector128.Create((ushort)Neutral);
        for (int y = first; y < end; y++)
        {
            GridScale.DoubleRow(Dots.Pixels, new(Dots.Width, Dots.Height, y, 0, Dots.Width), line, enlarged);
            Span<uint> row = painting.Row(y), grain = Grain.Row(y);
            for (int x = 0; x < row.Length; x += Vector128<uint>.Count)
            {
                Vector128<uint> whole = Vector128.Create<uint>(row[x..]), smooth = Vector128.Create(enlarged, x);
                Rgba.JoinClamped(neutral + Rgba.Even(whole) - Rgba.Even(smooth), neutral + Rgba.Odd(whole) - Rgba.Odd(smooth))
                    .CopyTo(grain[x..]);
            }
        }
    }

    /// <summary>Fills in the washes, the strokes and their sum.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Separate(float[][] dots, Bands bands)
    {
        var hues = new HuePlane(Washes.Length);
        foreach (var (from, to) in new[] { (dots[1], hues.Blue), (dots[2], hues.Red) })
        {
            GridScale.Halve(from, to, Columns, Rows);
            bands.Blur(to, to);
        }

        for (int cell = 0; cell < Washes.Length; cell++)
        {
            float tone = bands.Wash[cell];
            Washes[cell] = new(tone, hues.Blue[cell] /= tone + Hues.Floor, hues.Red[cell] /= tone + Hues.Floor);
        }

        float[] tones = GridScale.NewRow(Columns), blues = GridScale.NewRow(Columns), reds = GridScale.NewRow(Columns);
        var neutral = new Vector<float>(Neutral);
        for (int y = 0; y < Strokes.Height; y++)
        {
            var run = new RowRun(Columns, Rows, y, 0, Columns);
            GridScale.DoubleRow(bands.Wash, run, tones);
            GridScale.DoubleRow(hues.Blue, run, blues);
            GridScale.DoubleRow(hues.Red, run, reds);
            for (int x = 0, dot = y * Strokes.Width; x < Strokes.Width; x += Vector<float>.Count, dot += Vector<float>.Count)
            {
                Vector<float> luma = new(dots[0], dot), blue = new(dots[1], dot), red = new(dots[2], dot), alpha = new(dots[3], dot);
                Hues washed = new Hues(new(blues, x), new(reds, x)) * (luma + new Vector<float>(Hues.Floor));
                Rgba.Pack(neutral + luma - new Vector<float>(tones, x), neutral + blue - washed.Blue, neutral + red - washed.Red, alpha)
                    .CopyTo(Strokes.Pixels, dot);
                Rgba.FromLuma(luma, blue, red, alpha).CopyTo(Dots.Pixels, dot);
            }
        }
    }

    /// <summary>A dark forehead is the model's own, with a fringe, a hat or furrows, so only its lights count.</summary>
    [MethodImpl(Kernel.Hot)]
    private float[] FindLighting(Bands bands, Sketch sketch)
    {
        float[] lighting = new float[Columns * Rows];
        for (int row = 0, cell = 0; row < Rows; row++)
        {
            for (float shade = sketch.BelowBrows(row); cell < (row + 1) * Columns; cell++)
            {
                float light = bands.Broad[cell] - FaceContrast.Middle;
                lighting[cell] = light < 0 ? light * shade : light;
            }
        }

        return lighting;
    }

    private void ClearMargin()
    {
        Box inside = new Box(0, 0, Columns, Rows).Grown(-Margin);
        for (int y = 0; y < Rows; y++)
        {
            Span<byte> row = Penalties.AsSpan(y * Columns, Columns);
            row[..(inside.Contains(Margin, y) ? Margin : Columns)].Fill(Unusable);
            row[^Margin..].Fill(Unusable);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private float MeasureContrast(Bands bands)
    {
        float squares = 0, count = 1;
        for (int cell = 0; cell < Penalties.Length; cell++)
        {
            if (Penalties[cell] == 0)
            {
                float stroke = bands.Mean[cell] - bands.Wash[cell];
                (squares, count) = (squares + (stroke * stroke), count + 1);
            }
        }

        return Math.Clamp(MathF.Sqrt(squares / count), 8, 30);
    }

    /// <summary>Draws each kind's choices evenly from its cells, by reservoir sampling. A rare kind is made up from all cells.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ChooseSeeds()
    {
        int[] counts = new int[CellGuides.Kinds];
        var usable = new List<int>();
        for (int cell = 0; cell < Guides.Length; cell++)
        {
            if (Penalties[cell] != Unusable)
            {
                int kind = CellGuides.KindOf(Guides[cell]), count = counts[kind]++;
                long choice = count < Choices ? count : Kernel.Hash(0, cell, 0) % (count + 1);
                if (choice < Choices)
                {
                    _seeds[(kind * Choices) + choice] = cell;
                }

                usable.Add(cell);
            }
        }

        if (usable.Count == 0)
        {
            usable.Add((Rows / 2 * Columns) + (Columns / 2));
            Penalties[usable[0]] = 0;
        }

        for (int seed = 0; seed < _seeds.Length; seed++)
        {
            var (kind, choice) = Math.DivRem(seed, Choices);
            if (choice >= counts[kind])
            {
                bool repeats = counts[kind] > 0 && choice % 2 == 0;
                _seeds[seed] = repeats
                    ? _seeds[(kind * Choices) + (choice / 2 % counts[kind])]
                    : usable[(int)(Kernel.Hash(0, seed, 1) % usable.Count)];
            }
        }
    }
}

/// <summary>The tone and the hue under a cell's strokes.</summary>
internal readonly record struct Wash(float Tone, float Blue, float Red);
