using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>
/// Fits a source mask to the glyph that its animation shows. One that is a pixel off, or a little thin, has ink outside it, which
/// would be copied into counters and gaps, and effect inside it, which would eat crossbars.
/// </summary>
internal static class MaskRegistration
{
    /// <summary>How far, in pixels, a mask may be off.</summary>
    private const int Reach = 2;

    /// <summary>
    /// How many times more contrast a moved outline must have than the given one, and than one that is moved the other way. An effect
    /// that swells the glyph has an edge to be found in every direction.
    /// </summary>
    private const double Clearly = 1.5;

    private const int Samples = 500;

    public static Figure Fit(Figure source, Animation animation, Compute compute)
    {
        if (source.Mask is not { } given)
        {
            return source;
        }

        Image mask = Aligned(given, animation);
        if (IsCalm(mask, animation))
        {
            for (int step = 0; step < Reach; step++)
            {
                mask = Grown(mask, animation);
            }
        }

        return mask.Pixels.AsSpan().SequenceEqual(given.Pixels) || !GlyphMask.HasOutline(mask) ? source : Figure.OfGlyph(mask, compute);
    }

    private static Image Aligned(Image mask, Animation animation)
    {
        // Pairs of neighbours on either side of the outline.
        List<(int First, int Second)> outline = [];
        for (int y = Reach; y < mask.Height - Reach - 1; y++)
        {
            for (int x = Reach, i = (y * mask.Width) + x; x < mask.Width - Reach - 1; x++, i++)
            {
                foreach (int next in (ReadOnlySpan<int>)[i + 1, i + mask.Width])
                {
                    if (mask.Pixels[i] >= GlyphMask.Half != mask.Pixels[next] >= GlyphMask.Half)
                    {
                        outline.Add((i, next));
                    }
                }
            }
        }

        var (right, down, best) = (0, 0, Clearly * Contrast(0));
        for (int y = -Reach; y <= Reach; y++)
        {
            for (int x = -Reach; x <= Reach; x++)
            {
                int shift = (y * mask.Width) + x;
                if (Contrast(shift) is var contrast && contrast > best && contrast > Clearly * Contrast(-shift))
                {
                    (right, down, best) = (x, y, contrast);
                }
            }
        }

        var moved = new Image(mask.Width, mask.Height, 1);
        Size kept = new(mask.Width - Math.Abs(right), mask.Height - Math.Abs(down));
        moved.Paste(mask.Crop(Math.Max(0, -right), Math.Max(0, -down), kept), Math.Max(0, right), Math.Max(0, down));
        return moved;

        double Contrast(int shift)
        {
            double sum = 0;
            for (int i = 0; i < outline.Count; i += 1 + (outline.Count / Samples))
            {
                var (first, second) = outline[i];
                sum += Gap(animation, first + shift, second + shift)
                    + Math.Abs(animation.Swing(first + shift) - animation.Swing(second + shift));
            }

            return sum;
        }
    }

    /// <summary>Ink that moves is calm only here and there, and growing it would fray it.</summary>
    private static bool IsCalm(Image mask, Animation animation) =>
        animation.CountInk(mask, Animation.Noise) is var (ink, calm) && calm > 0.8 * ink;

    /// <summary>Adds the calm pixels that continue calm ink in its own colour.</summary>
    private static Image Grown(Image mask, Animation animation)
    {
        Image grown = mask.Clone();
        for (int i = mask.Width; i < mask.Pixels.Length - mask.Width; i++)
        {
            if (mask.Pixels[i] < GlyphMask.Half
                && (Continues(i, i - 1) || Continues(i, i + 1) || Continues(i, i - mask.Width) || Continues(i, i + mask.Width)))
            {
                grown.Pixels[i] = byte.MaxValue;
            }
        }

        return grown;

        bool Continues(int pixel, int ink) => mask.Pixels[ink] >= GlyphMask.Half
            && Math.Max(animation.Swing(pixel), animation.Swing(ink)) <= Animation.Noise && Gap(animation, pixel, ink) <= Animation.Noise;
    }

    private static int Gap(Animation animation, int first, int second) => animation.Mean.Gap(first, animation.Mean, second);
}
