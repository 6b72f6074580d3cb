namespace Likewise.StyleBlit;

/// <summary>How a painter painted one part: where, in what tones, and with what colour at each tone.</summary>
internal sealed class Material
{
    private const int Bins = 16;

    /// <param name="painting">The painting.</param>
    /// <param name="examples">The part's cells.</param>
    /// <param name="others">The cells of the whole figure, whose colours serve for tones that the part lacks.</param>
    /// <param name="borrowing">How much those count. Fair hair takes the colours of skin, where a white shirt should not.</param>
    /// <param name="tolerance">How many times more than usual a stroke may stand out and still be copied.</param>
    [MethodImpl(Kernel.Hot)]
    public Material(PaintingCells painting, float[] examples, float[] others, float borrowing, float tolerance)
    {
        Wash = painting.Wash(examples, reach: 0.08f);
        Examples = painting.WithoutDetails(examples, Wash, tolerance);
        Vector4[] own = Histogram(Wash, examples), all = Histogram(painting.Colors, others);
        Palette = new(ToneRange.Of(own), new Vector4[256]);
        for (int tone = 0; tone < Palette.Colors.Length; tone++)
        {
            // Hue is kept as a share of the luma in the shadows, and fades towards white in the lights.
            Vector4 sum = default;
            for (int bin = 0; bin < Bins; bin++)
            {
                float distance = (((bin + 0.5f) * 256 / Bins) - tone) / 22, nearness = 1 / (1 + (distance * distance));
                sum += (own[bin] + (all[bin] * borrowing)) * (nearness * nearness * nearness);
            }

            Vector4 color = sum / sum.W;
            float luma = Rgba.Luma(color);
            Vector4 hue = (color - new Vector4(luma)) * Math.Min((tone + 8) / (luma + 8), (275 - tone) / (275 - luma));
            Palette.Colors[tone] = (hue + new Vector4(tone)) with { W = 255 };
        }
    }

    /// <summary>The cells whose strokes may be copied.</summary>
    public float[] Examples { get; }

    /// <summary>The colour under the strokes of each cell.</summary>
    public Vector4[] Wash { get; }

    public PartPalette Palette { get; }

    /// <summary>For each band of luma, the sum of its colours and their number (W), as shares of all the cells.</summary>
    [MethodImpl(Kernel.Hot)]
    private static Vector4[] Histogram(Vector4[] colors, float[] weights)
    {
        var bins = new Vector4[Bins];
        float total = 1e-6f;
        for (int i = 0; i < colors.Length; i++)
        {
            bins[Math.Clamp((int)Rgba.Luma(colors[i]) * Bins / 256, 0, Bins - 1)] += (colors[i] with { W = 1 }) * weights[i];
            total += weights[i];
        }

        return Array.ConvertAll(bins, bin => bin / total);
    }
}

/// <summary>A part's tones, and for each luma the colour that has it.</summary>
internal sealed record PartPalette(ToneRange Tones, Vector4[] Colors);

/// <summary>The mean of a part's luma, and its standard deviation.</summary>
internal readonly record struct ToneRange(float Mean, float Spread)
{
    /// <summary>The number of shades. Their differences count in a chunk's error.</summary>
    public const int Shades = 112;

    /// <summary>How light a luma is for this part, from 0 up, over a reach in spreads on each side of the mean.</summary>
    public int Shade(float luma, float reach) => (int)((Shades - 1) * Kernel.Ramp((luma - Mean) / (Spread + 8), -reach, reach));

    public static ToneRange Of(float weight, float sum, float squares)
    {
        float mean = sum / (weight + 1e-6f);
        return new(mean, MathF.Sqrt(Math.Max(0, (squares / (weight + 1e-6f)) - (mean * mean))));
    }

    /// <summary>From sums of colours with their weights in W.</summary>
    public static ToneRange Of(Vector4[] histogram)
    {
        float weight = 0, sum = 0, squares = 0;
        foreach (Vector4 bin in histogram)
        {
            float luma = Rgba.Luma(bin);
            (weight, sum, squares) = (weight + bin.W, sum + luma, squares + (luma * luma / (bin.W + 1e-9f)));
        }

        return Of(weight, sum, squares);
    }
}
