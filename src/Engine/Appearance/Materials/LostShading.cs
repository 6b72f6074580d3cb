using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Materials;

/// <summary>Leaves move between two photos, so a fit of pixel to pixel would find that the change wipes their shading out.</summary>
internal static class LostShading
{
    // The window in which shading is compared, and the most that a change of light may strengthen it.
    private const int Radius = 5;
    private const float MostGain = 1.1f;

    // The fits that follow average some of it away again.
    private const float Boost = 1.25f;

    /// <summary>
    /// The share of its lightness by which each pixel of the style must change to follow the source's shading, as strongly as the
    /// style's own contrast allows.
    /// </summary>
    public static FloatPlane Of(Image source, Image style, Compute compute)
    {
        FloatPlane before = Planes.Luminance(source, compute), after = Planes.Luminance(style, compute);
        float[] meanBefore = Blur.Box(before, Radius, compute).Values, meanAfter = Blur.Box(after, Radius, compute).Values;
        float[] squaresBefore = MeanProduct(before, before, compute), squaresAfter = MeanProduct(after, after, compute);
        float[] products = MeanProduct(before, after, compute), lost = before.Values;
        for (int i = 0; i < lost.Length; i++)
        {
            float was = meanBefore[i], became = meanAfter[i], variance = FastMath.Max(0, squaresBefore[i] - (was * was)) + 1;
            float wanted = MathF.Sqrt(FastMath.Max(0, squaresAfter[i] - (became * became)) / variance);
            float fitted = Math.Abs(products[i] - (was * became)) / variance;
            float gain = FastMath.Max(0, FastMath.Min(Boost * (wanted - fitted), MostGain - fitted));
            lost[i] = gain * (lost[i] - was) / (became + Traits.Dark);
        }

        return before;
    }

    private static float[] MeanProduct(FloatPlane first, FloatPlane second, Compute compute)
    {
        var product = new FloatPlane(first.Width, first.Height);
        float[] products = product.Values, firsts = first.Values, seconds = second.Values;
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = firsts[i] * seconds[i];
        }

        return Blur.Box(product, Radius, compute).Values;
    }
}
