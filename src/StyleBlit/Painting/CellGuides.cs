using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Likewise.StyleBlit;

/// <summary>
/// The guides by which chunks are cut, as 16 weighted bytes for each cell: the pattern of light and dark in the 3x3 cells around it,
/// its tone, the direction of its lines, its part, and in a face its place (Moravcová 2019, section 3.3).
/// </summary>
/// <param name="capacity">The most cells.</param>
internal sealed class CellGuides(int capacity)
{
    /// <summary>The number of kinds that <see cref="KindOf"/> sorts cells into.</summary>
    public const int Kinds = 27 * ToneSteps * 3;

    // The weights: for a usual stroke's contrast, parallel lines, a whole part, an eye distance and a feature.
    private const float PatternWeight = 7;
    private const float DirectionWeight = 22;
    private const float PartWeight = 30;
    private const float PlaceWeight = 25;
    private const float FeatureWeight = 35;

    // What a level of tone counts where only strokes are copied. It is little, so that fair hair can take its strokes from black.
    private const float ToneWeightOfStrokes = 0.35f;

    private const int ToneSteps = 6;
    private const int Neutral = 128;

    // The bytes after each row of the pattern. The direction and the place follow them.
    private const int ToneByte = 3, SkinByte = 7, HairOrFeatureByte = 11;

    private readonly float[] _upright = GridScale.NewPlane(capacity);
    private readonly float[] _diagonal = GridScale.NewPlane(capacity);
    private readonly float[] _scratch = GridScale.NewPlane(capacity);
    private readonly uint[] _patterns = new uint[capacity + GridScale.Slack];

    public Vector128<byte>[] Values { get; } = new Vector128<byte>[capacity];

    [MethodImpl(Kernel.Inline)]
    public static int Distance(Vector128<byte> a, Vector128<byte> b)
    {
        if (Sse2.IsSupported)
        {
            Vector128<int> halves = Sse2.SumAbsoluteDifferences(a, b).AsInt32();
            return halves[0] + halves[2];
        }

        Vector128<byte> steps = Vector128.Max(a, b) - Vector128.Min(a, b);
        return AdvSimd.Arm64.IsSupported
            ? AdvSimd.Arm64.AddAcrossWidening(steps).ToScalar()
            : Vector128.Sum(Vector128.WidenLower(steps) + Vector128.WidenUpper(steps));
    }

    /// <summary>How far a cell's pattern is from flat.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int Unrest(Vector128<byte> guide)
    {
        Vector128<byte> pattern = Vector128.Create(0xFFFFFFu, 0xFFFFFF, 0xFFFFFF, 0).AsByte();
        return Distance(guide & pattern, Vector128.Create((byte)Neutral) & pattern);
    }

    /// <summary>Sorts a cell by the slope of its pattern each way, whether that is dark or light, its tone and its part.</summary>
    [MethodImpl(Kernel.Inline)]
    public static int KindOf(Vector128<byte> guide)
    {
        static int Third(int value, int limit) => (value > limit ? 1 : 0) + (value >= -limit ? 1 : 0);
        int across = guide[2] + guide[6] + guide[10] - guide[0] - guide[4] - guide[8];
        int down = guide[8] + guide[9] + guide[10] - guide[0] - guide[1] - guide[2];
        int shape = (9 * Third(across, 15)) + (3 * Third(down, 15)) + Third(guide[5] - Neutral, 5);
        int part = guide[SkinByte] > PartWeight / 2 ? 1 : 0;
        part += guide[HairOrFeatureByte] > PartWeight / 2 ? 1 : 0;
        return (((shape * ToneSteps) + (guide[ToneByte] * ToneSteps / 256)) * 3) + part;
    }

    /// <summary>How much a cell of a face shows of its features.</summary>
    [MethodImpl(Kernel.Inline)]
    public static float FeatureOf(Vector128<byte> guide) => guide[HairOrFeatureByte] / FeatureWeight;

    [MethodImpl(Kernel.Inline)]
    public static float SkinOf(Vector128<byte> guide) => guide[SkinByte] / PartWeight;

    /// <summary>Describes a grid of cells.</summary>
    /// <param name="dots">The tones of its dots.</param>
    /// <param name="bands">Their mean and wash.</param>
    /// <param name="lightness">For each cell, the factor by which the strokes will be lightened, or null for none.</param>
    /// <param name="sketch">What the cells show.</param>
    /// <param name="columns">The grid's width.</param>
    /// <param name="rows">Its height.</param>
    /// <param name="scale">The measures of the swatches.</param>
    [MethodImpl(Kernel.Hot)]
    public void Describe(float[] dots, Bands bands, float[]? lightness, Sketch sketch, int columns, int rows, in GuideScale scale)
    {
        FindDirections(dots, columns, rows, scale.Contrast);
        float patternWeight = PatternWeight * scale.Likeness / scale.Contrast;
        float toneWeight = (scale.CopiesWash ? 1 : ToneWeightOfStrokes) * Math.Min(1, scale.Likeness);
        float placeWeight = sketch.IsFace ? PlaceWeight * Canvas.CellSide / scale.EyeDistance : 0;
        float directionWeight = DirectionWeight * Math.Min(1, scale.Likeness);
        var neutral = new Vector<float>(Neutral);
        Span<uint> traits = System.Runtime.InteropServices.MemoryMarshal.Cast<float, uint>(_scratch.AsSpan());
        int cells = columns * rows;
        for (int cell = 0; cell < cells; cell += Vector<float>.Count)
        {
            Vector<float> undo = lightness is null ? Vector<float>.One : Vector<float>.One / new Vector<float>(lightness, cell);
            Vector<float> wash = new(bands.Wash, cell), skin = new(sketch.Skin, cell);
            Vector<float> other = sketch.IsFace ? new Vector<float>(sketch.Features, cell) * FeatureWeight
                : new Vector<float>(sketch.Hair, cell) * PartWeight;
            Rgba.Pack(
                neutral + ((new Vector<float>(bands.Mean, cell) - wash) * undo * patternWeight), wash * undo * toneWeight,
                skin * PartWeight, other).CopyTo(_patterns, cell);
            Rgba.Pack(
                neutral + (new Vector<float>(_upright, cell) * directionWeight),
                neutral + (new Vector<float>(_diagonal, cell) * directionWeight),
                neutral + ((new Vector<float>(sketch.PlaceX, cell) - new Vector<float>(columns / 2f)) * skin * placeWeight),
                neutral + ((new Vector<float>(sketch.PlaceY, cell) - new Vector<float>(rows / 2f)) * skin * placeWeight))
                .CopyTo(traits[cell..]);
        }

        Gather(traits, columns, rows);
    }

    [MethodImpl(Kernel.Hot)]
    private void Gather(ReadOnlySpan<uint> traits, int columns, int rows)
    {
        var (patterns, values) = (_patterns, Values);
        for (int y = 0; y < rows; y++)
        {
            int above = Math.Max(0, y - 1) * columns, own = y * columns, below = Math.Min(rows - 1, y + 1) * columns;
            uint upper = (byte)patterns[above] * 0x10100u, middle = (byte)patterns[own] * 0x10100u;
            uint lower = (byte)patterns[below] * 0x10100u;
            for (int x = 0; x < columns; x++)
            {
                int next = x + 1 < columns ? x + 1 : x;
                upper = (upper >> 8) | ((patterns[above + next] & 255) << 16);
                middle = (middle >> 8) | ((patterns[own + next] & 255) << 16);
                lower = (lower >> 8) | ((patterns[below + next] & 255) << 16);
                uint more = patterns[own + x];
                values[own + x] = Vector128.Create(
                    upper | (more >> 8 << 24), middle | (more >> 16 << 24), lower | (more >> 24 << 24), traits[own + x]).AsByte();
            }
        }
    }

    /// <summary>The doubled angle of the structure tensor, in which every line counts about the same, however strong.</summary>
    [MethodImpl(Kernel.Hot)]
    private void FindDirections(float[] dots, int columns, int rows, float contrast)
    {
        int lanes = Vector<float>.Count;
        var faint = new Vector<float>(contrast * contrast / 20);
        for (int y = 0; y < rows; y++)
        {
            for (int x = 0, upper = 4 * y * columns, lower = upper + (2 * columns); x < columns; x += lanes)
            {
                var (upperLeft, upperRight) = GridScale.Deinterleave(dots, upper + (2 * x));
                var (lowerLeft, lowerRight) = GridScale.Deinterleave(dots, lower + (2 * x));
                Vector<float> falling = lowerRight - upperLeft, rising = upperRight - lowerLeft;
                Vector<float> unit = Vector<float>.One / ((falling * falling) + (rising * rising) + faint);
                (falling * rising * unit * 2).CopyTo(_upright, (y * columns) + x);
                (((falling * falling) - (rising * rising)) * unit).CopyTo(_diagonal, (y * columns) + x);
            }
        }

        GridFilter.Blur(_upright, _scratch, columns, rows, 2);
        GridFilter.Blur(_diagonal, _scratch, columns, rows, 2);
    }
}

/// <summary>What makes the guides of a canvas comparable to those of its swatches.</summary>
/// <param name="EyeDistance">The painting's, in the swatches' pixels.</param>
/// <param name="Contrast">How far its strokes usually stand out from their wash.</param>
/// <param name="Likeness">How much the sitter's shading counts against the place: 1 by default, and 0 for the model's face.</param>
/// <param name="CopiesWash">Whether chunks bring the tone under their strokes with them, and so must be chosen by it.</param>
internal readonly record struct GuideScale(float EyeDistance, float Contrast, float Likeness, bool CopiesWash);
