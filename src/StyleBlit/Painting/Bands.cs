namespace Likewise.StyleBlit;

/// <summary>A picture's tones in each cell, blurred ever further, without what lies outside its cover.</summary>
/// <param name="capacity">The most cells.</param>
internal sealed class Bands(int capacity)
{
    // The least weight of a cell, which keeps a blur defined far from the cover.
    private const float Faint = 0.002f;
    private const float Unfavored = 0.1f;

    private readonly float[] _weights = GridScale.NewPlane(capacity);
    private readonly float[] _blurredWeights = GridScale.NewPlane(capacity);
    private readonly float[] _sums = GridScale.NewPlane(capacity);
    private readonly float[] _scratch = GridScale.NewPlane(capacity);
    private (int Columns, int Rows, int Passes) _grid;

    public float[] Mean { get; } = GridScale.NewPlane(capacity);

    /// <summary>Without the lines.</summary>
    public float[] Soft { get; } = GridScale.NewPlane(capacity);

    /// <summary>Without the strokes: a blur of about a fifteenth of the eye distance.</summary>
    public float[] Wash { get; } = GridScale.NewPlane(capacity);

    /// <summary>Without the features.</summary>
    public float[] Broad { get; } = GridScale.NewPlane(capacity);

    /// <summary>From 0 to 1, how surely a cell holds nothing from outside the cover.</summary>
    [MethodImpl(Kernel.Inline)]
    public static Vector<float> Inside(Vector<float> cover) => Kernel.Ramp(cover, 0.6f, 0.97f);

    /// <summary>Sets the grid and the cover for what follows.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Begin(float[] cover, int columns, int rows, float eyeDistance)
    {
        _grid = (columns, rows, Math.Max(1, BitOperations.Log2((uint)(eyeDistance / 18))));
        for (int cell = 0; cell < columns * rows; cell += Vector<float>.Count)
        {
            (Inside(new(cover, cell)) + new Vector<float>(Faint)).CopyTo(_weights, cell);
        }

        Weigh(null, _blurredWeights);
        GridFilter.Blur(_blurredWeights, _scratch, columns, rows, _grid.Passes);
    }

    /// <summary>Finds <see cref="Mean"/> and <see cref="Wash"/> from the tones of the dots.</summary>
    public void FindWash(float[] dots)
    {
        GridScale.Halve(dots, Mean, _grid.Columns, _grid.Rows);
        Blur(Mean, Wash);
    }

    /// <summary>Finds all four. Dark hair must not light up the skin beside it, so the broadest is mostly that of skin.</summary>
    public void Split(float[] dots, float[] skin)
    {
        FindWash(dots);
        BlurMean(null, Soft, 1);
        BlurMean(skin, Broad, _grid.Passes + 1);
    }

    /// <summary>Blurs any plane as far as the wash.</summary>
    public void Blur(float[] plane, float[] result)
    {
        Weigh(plane, _sums);
        GridFilter.Blur(_sums, _scratch, _grid.Columns, _grid.Rows, _grid.Passes);
        Divide(_blurredWeights, result);
    }

    /// <summary>
    /// The mean steps of each band on a face's skin, once the dots are split. Eyes and lips would outweigh its modelling.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public Contrast Measure(float[] dots, Sketch sketch)
    {
        float Weight(int cell) => sketch.Midface[cell] * (1 - (sketch.Features[cell] * sketch.Features[cell]));
        const int Step = 5;
        float total = 1e-6f, sum = 0, middle;
        for (int cell = 0; cell < _grid.Columns * _grid.Rows; cell += Step)
        {
            (total, sum) = (total + Weight(cell), sum + (Weight(cell) * Broad[cell]));
        }

        middle = sum / total;
        Vector4 darks = default, lights = default;
        for (int y = 0; y < _grid.Rows; y++)
        {
            for (int x = 2 * y % Step; x < _grid.Columns; x += Step)
            {
                int cell = (y * _grid.Columns) + x;
                float dot = dots[(4 * y * _grid.Columns) + (2 * x)];
                var bands = new Vector4(dot, Soft[cell], Wash[cell], Broad[cell])
                    - new Vector4(Soft[cell], Wash[cell], Broad[cell], middle);
                Vector4 light = (bands + Vector4.Abs(bands)) / 2, dark = light - bands;
                (darks, lights) = (darks + (dark * Weight(cell)), lights + (light * Weight(cell)));
            }
        }

        return new(darks / total, lights / total, middle);
    }

    [MethodImpl(Kernel.Hot)]
    private void BlurMean(float[]? favored, float[] result, int passes)
    {
        for (int cell = 0, cells = _grid.Columns * _grid.Rows; cell < cells; cell += Vector<float>.Count)
        {
            Vector<float> favor = favored is null ? Vector<float>.One : new Vector<float>(favored, cell) + new Vector<float>(Unfavored);
            Vector<float> weight = new Vector<float>(_weights, cell) * favor;
            weight.CopyTo(result, cell);
            (weight * new Vector<float>(Mean, cell)).CopyTo(_sums, cell);
        }

        GridFilter.Blur(_sums, _scratch, _grid.Columns, _grid.Rows, passes);
        GridFilter.Blur(result, _scratch, _grid.Columns, _grid.Rows, passes);
        Divide(result, result);
    }

    [MethodImpl(Kernel.Hot)]
    private void Weigh(float[]? plane, float[] result)
    {
        for (int cell = 0, cells = _grid.Columns * _grid.Rows; cell < cells; cell += Vector<float>.Count)
        {
            (new Vector<float>(_weights, cell) * (plane is null ? Vector<float>.One : new(plane, cell))).CopyTo(result, cell);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Divide(float[] weights, float[] result)
    {
        for (int cell = 0, cells = _grid.Columns * _grid.Rows; cell < cells; cell += Vector<float>.Count)
        {
            (new Vector<float>(_sums, cell) / new Vector<float>(weights, cell)).CopyTo(result, cell);
        }
    }
}

/// <summary>A value for each band of a face's tones, in the order lines, strokes, features and lighting.</summary>
/// <param name="Darks">For what is darker than its surroundings.</param>
/// <param name="Lights">For what is lighter.</param>
/// <param name="Middle">The face's mean tone.</param>
internal readonly record struct Contrast(Vector4 Darks, Vector4 Lights, float Middle)
{
    public const int Lines = 0, Strokes = 1, Features = 2, Lighting = 3;

    public Contrast Towards(Contrast other, float share) => new(
        Kernel.Lerp(Darks, other.Darks, share), Kernel.Lerp(Lights, other.Lights, share), Middle + ((other.Middle - Middle) * share));
}
