using SkiaSharp;

namespace Likewise.Media.Fonts;

/// <summary>Picks among the fonts of a collection or a family, and along a variable font's weights.</summary>
internal static class Typefaces
{
    public const int Regular = 400, Bold = 700;

    public static SKFourByteTag WeightAxis => new('w', 'g', 'h', 't');

    /// <summary>The fonts of one file, given how to open the one of each index.</summary>
    public static IEnumerable<SKTypeface> All(Func<int, SKTypeface?> open)
    {
        const int MostFonts = 256;
        return Enumerable.Range(0, MostFonts).Select(open).TakeWhile(typeface => typeface is { GlyphCount: > 0, UnitsPerEm: > 0 })!;
    }

    public static bool HasWeights(this SKTypeface typeface) => WeightsOf(typeface) is not null;

    /// <summary>The weight that it can have which is nearest to this one.</summary>
    public static int NearestWeight(this SKTypeface typeface, int weight) =>
        WeightsOf(typeface) is { } axis ? (int)Math.Max(axis.Min, Math.Min(weight, axis.Max)) : typeface.FontWeight;

    /// <summary>How far it is from an upright font of normal width and this weight.</summary>
    public static int Unlikeness(this SKTypeface typeface, int weight) =>
        Math.Abs(typeface.NearestWeight(weight) - weight)
        + (typeface.IsItalic ? 1000 : 0)
        + (typeface.FontWidth == (int)SKFontStyleWidth.Normal ? 0 : 200);

    // Fonts from before OpenType 1.8 have a weight axis in units of their own, around 1.
    private static SKFontVariationAxis? WeightsOf(SKTypeface typeface)
    {
        foreach (SKFontVariationAxis axis in typeface.VariationDesignParameters)
        {
            if (axis.Tag == WeightAxis && axis.Max >= 100)
            {
                return axis;
            }
        }

        return null;
    }
}
