namespace Likewise.StyleBlit;

/// <summary>The tones and hues that a painter uses for the sitter, and so how that painter would mix any other colour.</summary>
internal sealed class Palette
{
    /// <summary>The luma of a face of middling colour in a well exposed photo. It gets the tone of the painter's model.</summary>
    public const float UsualSkin = 150;

    // The share of the figure's cells that may lie outside its gamut, since its outline is never exact.
    private const float Outliers = 0.03f;

    // A painter can mix somewhat more than the painting shows: further along each hue, and further all round.
    private const float Stretch = 1.2f;
    private const float Swell = 0.3f;

    private const float Diagonal = 0.70710678f;

    private static readonly Vector2[] Directions =
    [
        new(1, 0), new(Diagonal, Diagonal), new(0, 1), new(-Diagonal, Diagonal),
        new(-1, 0), new(-Diagonal, -Diagonal), new(0, -1), new(Diagonal, -Diagonal),
    ];

    // For each direction, one over the furthest step that way.
    private readonly Vector2[] _gamut;

    public Palette(PaintingCells painting)
    {
        float[]? hair = painting.Examples(Part.Hair), clothes = painting.Examples(Part.Clothes, painting.Paper);
        float[] face = painting.Face(), figure = painting.Figure();
        float[] tones = SortedTones(painting, figure), faceTones = SortedTones(painting, face);
        (Ink, White, SkinTone) = (tones[tones.Length / 200], tones[^(1 + (tones.Length / 400))], faceTones[faceTones.Length / 2]);
        (Skin, Figure) = (HuesByTone(painting, face), HuesByTone(painting, figure));
        Hair = hair is null ? Skin : HuesByTone(painting, hair);
        Clothes = clothes is null ? Figure : HuesByTone(painting, clothes);
        Lacking = Array.FindAll([Part.Hair, Part.Clothes], part => (part == Part.Hair ? hair : clothes) is null);

        // A sculpture's background is a photograph, but a painting's shows what else its painter can mix.
        float variety = Variety(painting, face, hair);
        _gamut = MeasureGamut(painting, figure, variety == 1 ? painting.Examples(Part.Background) : null, variety);
        Outline = MeasureOutline(painting);

        // Skin from the darkest to the fairest lies on the gentle middle of the curve, which keeps about half of its differences.
        float below = Math.Max(0, SkinTone - Ink), above = Math.Max(0, White - SkinTone);
        Tones = new(
            [5, 30, 70, UsualSkin, 190, 245],
            [Ink, Ink + (0.12f * below), Ink + (0.44f * below), SkinTone, SkinTone + Math.Min(0.45f * above, 22), SkinTone + above]);
    }

    /// <summary>The luma of the darkest marks.</summary>
    public float Ink { get; }

    /// <summary>The luma of the lightest.</summary>
    public float White { get; }

    public float SkinTone { get; }

    /// <summary>The painter's luma for a photo's.</summary>
    public Curve Tones { get; }

    public HueCurve Skin { get; }

    public HueCurve Hair { get; }

    public HueCurve Clothes { get; }

    /// <summary>All three together.</summary>
    public HueCurve Figure { get; }

    public Part[] Lacking { get; }

    /// <summary>From 0 to 1, how firmly the painter draws a line around the sitter.</summary>
    public float Outline { get; }

    /// <summary>
    /// As much of a step away from a tone's usual hue as the painter takes. Charcoal has no room for any, and bronze for little.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public Hues Mix(Hues step)
    {
        Vector<float> excess = Vector<float>.One;
        for (int i = 0; i < _gamut.Length; i++)
        {
            excess = Kernel.Max(excess, (step.Blue * _gamut[i].X) + (step.Red * _gamut[i].Y));
        }

        return step * (Vector<float>.One / excess);
    }

    [MethodImpl(Kernel.Hot)]
    private static float[] SortedTones(PaintingCells painting, float[] examples)
    {
        // Single pixels, since a cell's mean is never as dark as a line.
        float[] tones = new float[examples.Length];
        int count = 0;
        for (int cell = 0; cell < examples.Length; cell++)
        {
            if (examples[cell] > 0)
            {
                var (y, x) = Math.DivRem(cell, painting.Columns);
                tones[count++] = Rgba.Luma(Rgba.Unpack(painting.Painting.Nearest(x * Canvas.CellSide, y * Canvas.CellSide)));
            }
        }

        Kernel.SortSizes(tones.AsSpan(0, count));
        return tones[..count];
    }

    /// <summary>A tone that the examples lack takes its hue from the nearest that they have.</summary>
    [MethodImpl(Kernel.Hot)]
    private static HueCurve HuesByTone(PaintingCells painting, float[] examples)
    {
        const float Reach = 20;
        var sums = new Vector4[HueCurve.Knots];
        for (int cell = 0; cell < examples.Length; cell++)
        {
            for (int knot = 0; knot < sums.Length && examples[cell] > 0; knot++)
            {
                float distance = (Rgba.Luma(painting.Colors[cell]) - HueCurve.Tone(knot)) / Reach;
                float nearness = 1 / (1 + (distance * distance));
                sums[knot] += (painting.Colors[cell] with { W = 1 }) * (nearness * nearness * nearness);
            }
        }

        return new(Array.ConvertAll(sums, sum => Hues.Of(sum / sum.W)));
    }

    /// <summary>
    /// Near 0 for a sculpture, whose hues are only reflections on one material, and 1 for a model with red lips or dark hair.
    /// </summary>
    private static float Variety(PaintingCells painting, float[] face, float[]? hair)
    {
        const float Least = 0.1f;
        Vector4 skin = painting.Mean(face);
        float redness = Hues.Of(painting.Mean(painting.Lips())).Y - Hues.Of(skin).Y;
        float hairShade = hair is null ? 1 : Rgba.Luma(painting.Mean(hair)) / (Rgba.Luma(skin) + 1);
        return Math.Max(Least, Math.Max(Kernel.Ramp(redness, 0.02f, 0.05f), Kernel.Ramp(hairShade, 0.7f, 0.55f)));
    }

    /// <summary>How far the hues of the figure and any background stray from the usual one of their tone, in each direction.</summary>
    [MethodImpl(Kernel.Hot)]
    private Vector2[] MeasureGamut(PaintingCells painting, float[] figure, float[]? background, float variety)
    {
        var steps = new Vector2[figure.Length];
        int count = 0;
        for (int cell = 0; cell < figure.Length; cell++)
        {
            if (figure[cell] > 0 || background?[cell] > 0)
            {
                steps[count++] = Hues.Of(painting.Colors[cell]) - Figure.At(Rgba.Luma(painting.Colors[cell]));
            }
        }

        float[] gamut = new float[Directions.Length], along = new float[count];
        float mean = 0;
        for (int i = 0; i < gamut.Length; i++)
        {
            for (int step = 0; step < along.Length; step++)
            {
                along[step] = Math.Max(0, (steps[step].X * Directions[i].X) + (steps[step].Y * Directions[i].Y));
            }

            Kernel.SortSizes(along);
            gamut[i] = along[(int)((1 - Outliers) * (along.Length - 1))];
            mean += gamut[i] / gamut.Length;
        }

        var limits = new Vector2[gamut.Length];
        for (int i = 0; i < limits.Length; i++)
        {
            limits[i] = Directions[i] / ((variety * ((Stretch * gamut[i]) + (Swell * mean))) + 1e-4f);
        }

        return limits;
    }

    /// <summary>A line is a valley of luma across the outline, lower than both the background and the figure a little way in.</summary>
    [MethodImpl(Kernel.Hot)]
    private float MeasureOutline(PaintingCells painting)
    {
        float[] background = painting.Share(Part.Background);
        int reach = Math.Max(3, (int)(0.16f * painting.FaceSize * Canvas.CellSide));
        float sum = 0, count = 0;
        for (int cell = 1; cell < background.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, painting.Columns);
            if (x == 0 || (background[cell] > 0.5f) == (background[cell - 1] > 0.5f))
            {
                continue;
            }

            float LumaAt(int step) => Rgba.Luma(Rgba.Unpack(painting.Painting.Nearest((x * Canvas.CellSide) + step, y * Canvas.CellSide)));
            float sides = Math.Min(LumaAt(-reach), LumaAt(reach)), valley = sides;
            for (int step = -reach / 2; step <= reach / 2; step++)
            {
                valley = Math.Min(valley, LumaAt(step));
            }

            if (sides > Ink + 40)
            {
                (sum, count) = (sum + ((sides - valley) / (sides - Ink)), count + 1);
            }
        }

        return Kernel.Ramp(sum / (count + 4), 0.15f, 0.7f);
    }
}
