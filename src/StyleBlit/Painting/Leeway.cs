namespace Likewise.StyleBlit;

/// <summary>
/// Where the chunks' washes lie, and how far the paint may stray from the underpainting. Where the sitter is calm it may stray far, so
/// the chunks are true copies of the painting. On the features, and wherever else the sitter has lines, it is held close.
/// </summary>
/// <param name="colors">Whose colours the picture has.</param>
/// <param name="capacity">The cells of the largest canvas.</param>
internal sealed class Leeway(PortraitColors colors, int capacity)
{
    /// <summary>
    /// The share of the skin's tone below which a place begins to count as a mark, such as a beard or the frame of glasses.
    /// </summary>
    public const float FaintMark = 0.62f;

    /// <summary>The share at which it is surely one, and is held as the features are.</summary>
    public const float DarkMark = 0.42f;

    // At full freedom, how far a wash may stray: in luma, and on skin in hue.
    private const float WashLeeway = 60;
    private const float HueLeeway = 0.2f;

    // The likeness to the cheeks at which skin begins to be plain, and is so fully.
    private const float LeastLike = 0.12f;
    private const float FullyLike = 0.4f;

    // The freedom that the eyes and lips lose, and what the strongest lines lose.
    private const float OnFeatures = 0.92f;
    private const float OnLines = 0.3f;

    // The lines that begin to count and that count fully, in contrasts of the painter's strokes.
    private const float FaintLine = 0.35f;
    private const float StrongLine = 1.1f;

    // Off the face, strokes are strengthened, since their wash is not copied with them.
    private const float BodyStrength = 1.05f;
    private const float MostStrength = 1.7f;

    // The freedom off the face.
    private const float Elsewhere = 0.6f;

    private readonly float[] _scratch = GridScale.NewPlane(capacity);
    private readonly HuePlane _wanted = new(capacity);

    /// <summary>For each cell, from 0 for none to 1 for the usual, and more where the painter's model is to show.</summary>
    public float[] Freedom { get; } = GridScale.NewPlane(capacity);

    /// <summary>The tone under each cell's strokes.</summary>
    public float[] Tones { get; } = GridScale.NewPlane(capacity);

    /// <summary>The factor for each cell's strokes and grain.</summary>
    public float[] Strengths { get; } = GridScale.NewPlane(capacity);

    /// <summary>The hue under them.</summary>
    public HuePlane Hues { get; } = new(capacity);

    public void Find(Canvas canvas, Mosaic? dotOffsets, Sketch sketch, Underpainting under, Sitter sitter)
    {
        FindFreedom(canvas, sketch, under, sitter);
        GatherWashes(canvas, dotOffsets, under);
        if (canvas.Swatches.Scale.CopiesWash)
        {
            // The matches of dots agree with their neighbours' already.
            foreach (float[] plane in (ReadOnlySpan<float[]>)[Tones, Hues.Blue, Hues.Red])
            {
                GridFilter.Blur(plane, _scratch, canvas.Columns, canvas.Rows, dotOffsets is null ? 1 : 0);
            }

            under.Bands.Blur(under.Hues.Blue, _wanted.Blue);
            under.Bands.Blur(under.Hues.Red, _wanted.Red);
        }

        HoldWashes(canvas, sketch, under);
    }

    [MethodImpl(Kernel.Hot)]
    private static Wash MeanOfDots(Swatches swatches, Mosaic dotOffsets, int column, int row)
    {
        Wash sum = default;
        for (int dot = 0; dot < 4; dot++)
        {
            int x = (2 * column) + (dot % 2), y = (2 * row) + (dot / 2), offset = dotOffsets.Row(y)[x];
            Wash wash = swatches.Washes[((y + Mosaic.Y(offset)) / 2 * swatches.Columns) + ((x + Mosaic.X(offset)) / 2)];
            sum = new(sum.Tone + (wash.Tone / 4), sum.Blue + (wash.Blue / 4), sum.Red + (wash.Red / 4));
        }

        return sum;
    }

    [MethodImpl(Kernel.Hot)]
    private void FindFreedom(Canvas canvas, Sketch sketch, Underpainting under, Sitter sitter)
    {
        Bands bands = under.Bands;
        var (_, contrast, likeness, _) = canvas.Swatches.Scale;
        int cells = canvas.Columns * canvas.Rows;
        for (int cell = 0; cell < cells; cell += Vector<float>.Count)
        {
            Vector.Abs(new Vector<float>(bands.Mean, cell) - new Vector<float>(bands.Wash, cell)).CopyTo(Freedom, cell);
        }

        GridFilter.Blur(Freedom, _scratch, canvas.Columns, canvas.Rows, 2);

        // Below the usual likeness the hold gives way, until the model's face is left.
        float hold = Math.Min(1, likeness), model = 3 * (1 - hold) * (1 - hold), usual = sitter.Room / Math.Max(1, likeness);
        for (int cell = 0; cell < cells; cell += Vector<float>.Count)
        {
            Vector<float> lines = Kernel.Ramp(new Vector<float>(Freedom, cell), FaintLine * contrast, StrongLine * contrast) * OnLines;
            Vector<float> face = new(sketch.Face, cell), shade = new Vector<float>(bands.Soft, cell) / (sitter.Contrast.Middle + 1);
            Vector<float> foreign = Kernel.Ramp(new Vector<float>(under.LikeCheeks, cell), FullyLike, LeastLike);
            Vector<float> marks = Kernel.Max(foreign, Kernel.Ramp(shade, FaintMark, DarkMark)) * face;
            marks = Kernel.Max(marks, new(sketch.Features, cell)) * OnFeatures;
            Vector<float> free = Vector<float>.One - (Kernel.Max(lines, marks) * hold);
            ((free * Kernel.Lerp(new(Elsewhere), Vector<float>.One, face) * usual) + (face * model)).CopyTo(Freedom, cell);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void GatherWashes(Canvas canvas, Mosaic? dotOffsets, Underpainting under)
    {
        var (offsets, washes, width) = (canvas.Mosaic.Offsets, canvas.Swatches.Washes, canvas.Swatches.Columns);
        var (tones, blue, red, lightness) = (Tones, Hues.Blue, Hues.Red, under.Lightness);
        int cells = canvas.Columns * canvas.Rows;
        under.Bands.Wash.AsSpan(0, cells).CopyTo(tones);
        under.Hues.Blue.AsSpan(0, cells).CopyTo(blue);
        under.Hues.Red.AsSpan(0, cells).CopyTo(red);
        for (int y = 0; y < canvas.Rows; y++)
        {
            RowRun run = canvas.CellsOn(2 * y);
            for (int x = run.First, cell = run.Near; x < run.First + run.Length; x++, cell++)
            {
                int offset = offsets[cell];
                if (offset != Mosaic.Outside)
                {
                    Wash wash = dotOffsets is null
                        ? washes[((y + Mosaic.Y(offset)) * width) + x + Mosaic.X(offset)]
                        : MeanOfDots(canvas.Swatches, dotOffsets, x, y);
                    (tones[cell], blue[cell], red[cell]) = (wash.Tone * lightness[cell], wash.Blue, wash.Red);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void HoldWashes(Canvas canvas, Sketch sketch, Underpainting under)
    {
        var (toneLeeway, hueLeeway) = colors == PortraitColors.Photo ? (WashLeeway / 10, 0) : (WashLeeway, HueLeeway);
        bool isDrawnBody = canvas.Swatches.Scale.CopiesWash && !sketch.IsFace;
        for (int cell = 0, cells = canvas.Columns * canvas.Rows; cell < cells; cell += Vector<float>.Count)
        {
            Vector<float> freedom = new(Freedom, cell), wash = new(under.Bands.Wash, cell), face = new(sketch.Face, cell);
            Vector<float> copied = isDrawnBody ? Vector<float>.One : face;

            // Strokes from black hair are faint, and would be lost on fair hair.
            Vector<float> lightness = new(under.Lightness, cell), floor = new(StyleBlit.Hues.Floor);
            Vector<float> ratio = Vector.SquareRoot((wash + floor) / (new Vector<float>(Tones, cell) + floor)) * BodyStrength;
            (Kernel.Lerp(Kernel.Min(ratio, new(MostStrength)), Vector<float>.One, copied) * lightness).CopyTo(Strengths, cell);
            (wash + Kernel.Within(new Vector<float>(Tones, cell) - wash, freedom * copied * toneLeeway)).CopyTo(Tones, cell);

            // Only plain skin takes the painter's hues. Eyes, lips, a beard, hair and clothes keep their own.
            Vector<float> plain = face * (Vector<float>.One - Sketch.EyesAndLips(new(sketch.Features, cell)))
                * Kernel.Ramp(new Vector<float>(under.LikeCheeks, cell), LeastLike, FullyLike);
            plain = Kernel.Max(plain, Kernel.Saturate(freedom - Vector<float>.One));
            if (plain == Vector<float>.Zero)
            {
                Hues[cell] = under.Hues[cell];
                continue;
            }

            Hues step = under.OnSitter(Hues[cell]) - _wanted[cell];
            Vector<float> length = Vector.SquareRoot(step.SquaredLength) + new Vector<float>(1e-6f);
            Hues painted = _wanted[cell] + (step * Kernel.Saturate(freedom * hueLeeway / length));
            Hues[cell] = under.Hues[cell] + ((painted - under.Hues[cell]) * plain);
        }
    }
}
