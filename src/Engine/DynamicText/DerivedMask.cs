using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>Finds the plain glyph in an animation that came without one.</summary>
public static class DerivedMask
{
    /// <summary>A calm part smaller than this share of the whole effect is a highlight, not the glyph.</summary>
    private const double LeastCoreShare = 0.15;

    /// <summary>A calm part that makes up more than this share of the effect's edge is a rim around the glyph.</summary>
    private const double MostCoreEdge = 0.7;

    /// <summary>Compression makes a still glyph shimmer, but far less than the effect beside it.</summary>
    private const float CalmShare = 0.3f;

    /// <summary>How many times steeper than the effect's edge the edge of a part must be, for that part to be the glyph.</summary>
    private const double LeastCrispness = 3;

    /// <summary>
    /// One channel, 255 in the ink: a calm or crisp core if the effect plays around one, as flames do, and else all that mostly
    /// differs from the ground, as a liquid does. Null when nothing stands out.
    /// </summary>
    public static Image? Of(Animation animation, Compute compute)
    {
        Size size = animation.Size;
        Image ground = animation.FindGround(i => NearEdge(size, i), compute);
        FloatPlane contrast = new(size.Width, size.Height), presence = new(size.Width, size.Height);
        for (int i = 0; i < size.Area; i++)
        {
            // The root lets dim letters count beside bright ones.
            contrast.Values[i] = Animation.Contrast(animation.Mean, ground, i);
            presence.Values[i] = MathF.Sqrt(contrast.Values[i]);
        }

        presence = Blur.Gaussian(presence, 0.7, compute);
        float threshold = MathF.Max(MathF.Sqrt(Animation.Noise), Otsu.Threshold(presence.Values));
        Image whole = PixelMask.Where(size, i => presence.Values[i] > threshold);
        Image mask = CalmCore(animation, whole, contrast, threshold * threshold) ?? CrispCore(animation.Mean, ground, whole) ?? whole;
        return GlyphMask.HasOutline(mask) ? mask : null;
    }

    private static bool NearEdge(Size size, int pixel) =>
        Math.DivRem(pixel, size.Width) is var (y, x) && Math.Min(Math.Min(x, size.Width - 1 - x), Math.Min(y, size.Height - 1 - y)) < 4;

    private static Image? CalmCore(Animation animation, Image whole, FloatPlane contrast, float leastContrast)
    {
        int[] pixels = [.. Enumerable.Range(0, whole.Pixels.Length).Where(i => whole.Pixels[i] != 0)];
        if (pixels.Length == 0)
        {
            return null;
        }

        // Where nothing is lost to compression, only what is exactly still counts: dense flames can be calm by chance.
        float calm = pixels.Count(animation.IsStill) >= LeastCoreShare * pixels.Length
            ? 0
            : CalmShare * pixels.Select(animation.Swing).Order().ElementAt(pixels.Length * 3 / 4);
        Image core = PixelMask.Where(whole.Size, i => animation.Swing(i) <= calm && contrast.Values[i] > leastContrast);
        Image near = Morphology.Dilate(Morphology.Erode(core, 1), 2), inner = Morphology.Erode(whole, 1);
        core = PixelMask.Where(whole.Size, i => core.Pixels[i] != 0
            && (near.Pixels[i] != 0 || (calm == 0 && Morphology.CountNeighbors(core, i % core.Width, i / core.Width) >= 3)));
        near = Morphology.Dilate(core, 1);
        int[] edge = Array.FindAll(pixels, i => inner.Pixels[i] == 0);
        bool isCore = pixels.Count(i => core.Pixels[i] != 0) >= LeastCoreShare * pixels.Length
            && edge.Count(i => near.Pixels[i] != 0) <= MostCoreEdge * edge.Length;
        return isCore ? core : null;
    }

    /// <summary>Over time, flames average into a haze, in which a glyph that shimmers still has a crisp edge.</summary>
    private static Image? CrispCore(Image mean, Image ground, Image whole)
    {
        float[] strength = new float[whole.Pixels.Length];
        for (int i = 0; i < mean.Pixels.Length; i++)
        {
            strength[i / Image.Rgba] += Math.Abs(mean.Pixels[i] - ground.Pixels[i]);
        }

        float[] inside = [.. strength.Where((_, i) => whole.Pixels[i] != 0)];
        float threshold = inside.Length > 0 ? Otsu.Threshold(inside) : float.MaxValue;
        Image core = PixelMask.Where(whole.Size, i => strength[i] > threshold);
        return core.Pixels.AsSpan().Count(byte.MaxValue) > LeastCoreShare * inside.Length
            && Steepness(core) > LeastCrispness * Steepness(whole)
            ? core
            : null;

        double Steepness(Image mask) => Enumerable.Range(1, strength.Length - 1).Where(i => mask.Pixels[i] != mask.Pixels[i - 1])
            .Select(i => (double)Math.Abs(strength[i] - strength[i - 1])).DefaultIfEmpty().Average();
    }
}
