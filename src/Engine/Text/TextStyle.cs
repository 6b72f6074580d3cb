using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Text;

/// <summary>A text effect, analysed once and then applied to any number of glyphs (Yang et al. 2017). Threads may share it.</summary>
public sealed class TextStyle
{
    private const int GrayPerStrokeRadius = 32;

    private readonly StyleAnalysis _analysis;

    /// <param name="source">The plain glyph.</param>
    /// <param name="style">The same glyph with its effect, as RGBA of the same size.</param>
    /// <param name="settings">The weights of the terms.</param>
    /// <param name="compute">Threads and cancellation for the analysis.</param>
    public TextStyle(GlyphShape source, Image style, TextSettings settings, Compute compute) =>
        _analysis = new(source, style, settings, compute);

    private TextStyle(StyleAnalysis analysis) => _analysis = analysis;

    /// <summary>About the memory that the analysis holds.</summary>
    public long Bytes => _analysis.Bytes;

    /// <summary>Whether a ground that is to be left out has so much of a pattern that it may not come off cleanly.</summary>
    public bool IsCutoutUnsure => _analysis.Cutout?.IsUnsure == true;

    /// <summary>
    /// How much to magnify an effect so that it suits a target. Patches bridge a moderate difference without losing
    /// sharpness, and a glyph of the same size in another weight keeps the effect's size unless its strokes are far off.
    /// </summary>
    public static double FittingScale(GlyphShape source, GlyphShape target)
    {
        const double Bridged = 1.4, MostStrokeRatio = 3, NotWorthResampling = 0.15;
        double strokes = target.StrokeRadius / source.StrokeRadius, sizes = (double)target.InkSize.ShortSide / source.InkSize.ShortSide;
        double scale = Math.Max(1, Math.Min(strokes, sizes) / Bridged) * Math.Min(1, Math.Max(strokes, sizes) * Bridged);
        scale = Math.Clamp(scale, strokes / MostStrokeRatio, strokes * MostStrokeRatio);
        return Math.Abs(scale - 1) < NotWorthResampling ? 1 : scale;
    }

    /// <summary>The bytes that the shapes, the analysis and one synthesis allocate.</summary>
    public static long EstimateMemory(Size source, Size target) => (130 * source.Area) + (150 * target.Area);

    /// <summary>The same analysis under other settings.</summary>
    /// <exception cref="ArgumentException">They differ in one that the analysis follows.</exception>
    public TextStyle With(TextSettings settings)
    {
        if (_analysis.Settings is var own && settings.TransparentGround == own.TransparentGround && settings.ShapeWeight == own.ShapeWeight
            && settings.ScaleThreshold == own.ScaleThreshold)
        {
            return new(_analysis with { Settings = settings });
        }

        throw new ArgumentException("The ground, the shape weight and the scale threshold need a new analysis.", nameof(settings));
    }

    /// <summary>The target with the effect, as RGBA.</summary>
    public Image Apply(GlyphShape target, Compute compute) => Apply(target, target.Mask, null, compute);

    /// <summary>
    /// The same, enlarged with sharp outlines to the size of <paramref name="mask"/>, which the target was shrunk from. Its lines of
    /// text run from top to bottom. Where they are not given, blank rows tell them apart.
    /// </summary>
    public Image Apply(GlyphShape target, Image mask, IReadOnlyList<TextLine>? lines, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(mask.Channels, 1);
        float shrink = (float)target.Size.Height / mask.Height;
        TextLine[] own = lines?.Select(line => new TextLine(shrink * line.Top, shrink * line.Height)).ToArray() ?? TextLine.Find(target);
        Image result = TextSynthesis.Paint(_analysis, target, TextLine.Heights(own, target.Size.Height), mask, compute);
        compute.ForEachRow(result.Width / 4, result.Height, y => Transparency.Unpremultiply(result.Row(y)));
        return result;
    }

    /// <summary>Eq 6 in grey: 0 on the skeleton, 32 on the outline, and 32 more for each of the source's stroke radii outside.</summary>
    public Image DistanceMap(GlyphShape glyph, Compute compute) =>
        Planes.Merge([glyph.NormalizedDistance(_analysis.Encoder.StrokeRadius)], compute, GrayPerStrokeRadius);

    /// <summary>Each source pixel's best patch scale under Eq 4 in grey, from black for the finest to white for the coarsest.</summary>
    public Image ScaleMap(Compute compute) =>
        Planes.Merge([Planes.Channel(_analysis.Scales.Optimal, 0, compute)], compute, 255f / (PatchScales.Count - 1));
}
