using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Glyphs;

/// <summary>
/// Turns contrast with the ground into coverage by ink. An edge is measured against the ink beside it, so that a pale letter
/// is as solid as a dark one.
/// </summary>
internal static class InkCoverage
{
    /// <summary>Contrast up to this is never ink.</summary>
    public const int LeastFloor = 15;

    private const int MinPixels = 4;
    private const int SharpEdge = 2, WidestEdge = 32;

    // This much of the range at either end is flattened, which removes JPEG ringing and paper grain.
    private const float NoiseShare = 0.1f;

    /// <summary>The most contrast that a drop shadow or a glow has, as a share of the ink's.</summary>
    private const double ShadowShare = 0.5;

    private enum Mark
    {
        PaleInk,

        /// <summary>It meets only other ink.</summary>
        Enclosed,
        Shadow,
        Speck,
    }

    /// <summary>Null if the picture is all ink or all ground.</summary>
    /// <param name="contrast">One channel.</param>
    /// <param name="floor">The most contrast that the ground itself has.</param>
    /// <param name="faintShare">What has less than this share of the main ink's contrast is a stain or a ruling.</param>
    public static Image? Of(Image contrast, int floor = LeastFloor, double faintShare = 0)
    {
        int[] histogram = Histogram(contrast);
        int split = Math.Max(floor, Otsu.LastLowerBin(histogram));
        if (Count(histogram.AsSpan(split + 1)) < MinPixels || Count(histogram.AsSpan(0, split + 1)) < MinPixels)
        {
            return null;
        }

        int main = split + 1 + Percentile(histogram.AsSpan(split + 1), 0.5), radius = EdgeRadius(contrast, main);
        floor = Math.Max(floor, (int)(faintShare * main));
        byte[] levels = contrast.Pixels;
        byte[] peaks = Morphology.Dilate(contrast, radius).Pixels, troughs = Morphology.Erode(contrast, radius).Pixels;
        Image mask = new(contrast.Width, contrast.Height, 1), weak = new(contrast.Width, contrast.Height, 1);
        for (int i = 0; i < levels.Length; i++)
        {
            if (levels[i] > floor)
            {
                // Away from the ground, or in a flat patch, a lower level is a paler ink and no edge.
                bool isSolid = troughs[i] > floor || levels[i] == peaks[i] || (radius == SharpEdge && IsInFlatPatch(contrast, i));
                float share = isSolid ? 1 : (float)levels[i] / peaks[i];
                mask.Pixels[i] = Planes.ToByte(255 * (share - NoiseShare) / (1 - (2 * NoiseShare)));
                weak.Pixels[i] = 2 * levels[i] < main ? mask.Pixels[i] : byte.MinValue;
            }
        }

        long pale = 0, soft = 0;
        foreach (Region region in Region.Find(weak))
        {
            Mark mark = Judge(region, contrast, peaks, troughs, floor, main);
            pale += mark == Mark.PaleInk ? region.Area : 0;
            soft += mark == Mark.Shadow ? region.Area : 0;
            if (mark is Mark.Shadow or Mark.Speck)
            {
                region.Fill(mask, 0);
            }
        }

        // Between the strokes a shadow has no edge to be known by, so where there is one, all that is weak goes.
        if (soft > pale && faintShare < ShadowShare)
        {
            return Of(contrast, floor, ShadowShare);
        }

        return GlyphMask.HasOutline(mask) ? mask : null;
    }

    public static int[] Histogram(Image levels)
    {
        int[] histogram = new int[256];
        byte[] pixels = levels.Pixels;
        for (int start = 0, end = 0; start < pixels.Length; start = end)
        {
            // Most of a glyph's picture is long runs of one level.
            while (end < pixels.Length && pixels[end] == pixels[start])
            {
                end++;
            }

            histogram[pixels[start]] += end - start;
        }

        return histogram;
    }

    /// <summary>The first level up to which a histogram holds this share of its count.</summary>
    public static int Percentile(ReadOnlySpan<int> histogram, double share)
    {
        double left = share * Count(histogram);
        int level = 0;
        while ((left -= histogram[level]) > 0)
        {
            level++;
        }

        return level;
    }

    private static long Count(ReadOnlySpan<int> histogram)
    {
        long total = 0;
        foreach (int count in histogram)
        {
            total += count;
        }

        return total;
    }

    /// <summary>How far from the middle of an edge both its sides are reached, judged by its slope.</summary>
    private static int EdgeRadius(Image contrast, int main)
    {
        byte[] levels = contrast.Pixels;
        long crossings = 0, rise = 0;
        for (int i = contrast.Width, half = main / 2; i < levels.Length; i++)
        {
            int level = levels[i], left = levels[i - 1], above = levels[i - contrast.Width];
            if (level > half != left > half || level > half != above > half)
            {
                crossings++;
                rise += Math.Max(Math.Abs(level - left), Math.Abs(level - above));
            }
        }

        return (int)Math.Clamp(Math.Round((double)main * crossings / Math.Max(1, rise)), SharpEdge, WidestEdge);
    }

    /// <summary>Whether a square of four pixels that holds this one has one level.</summary>
    private static bool IsInFlatPatch(Image contrast, int pixel)
    {
        int x = pixel % contrast.Width, y = pixel / contrast.Width, level = contrast.Pixels[pixel];
        for (int corner = 0; corner < 4; corner++)
        {
            int beside = x + (2 * (corner % 2)) - 1, over = y + (2 * (corner / 2)) - 1;
            if ((uint)beside < contrast.Width && (uint)over < contrast.Height && IsLevel(beside, y) && IsLevel(x, over)
                && IsLevel(beside, over))
            {
                return true;
            }
        }

        return false;

        bool IsLevel(int otherX, int otherY) => Math.Abs(contrast[otherX, otherY] - level) <= NoiseShare * level;
    }

    /// <summary>Tells pale ink, which has a clear edge against the ground, from a shadow, a glow or a speck of noise.</summary>
    private static Mark Judge(Region weak, Image contrast, byte[] peaks, byte[] troughs, int floor, int main)
    {
        const double LeastSpeck = 600, SpeckShare = 0.3, SharpShare = 0.7, FootShare = 0.12;
        long rim = 0, rise = 0, foot = 0, besideMain = 0;
        foreach (PixelRun run in weak.Runs)
        {
            for (int i = (run.Y * contrast.Width) + run.Left, end = i + run.Length; i < end; i++)
            {
                if (2 * peaks[i] >= main)
                {
                    besideMain++;
                }
                else if (troughs[i] <= floor)
                {
                    rim++;
                    rise += peaks[i] - troughs[i];
                    foot += troughs[i];
                }
            }
        }

        double level = weak.MeanOf(contrast);
        if (level * weak.Area < LeastSpeck && level < SpeckShare * main && besideMain < weak.Area)
        {
            return Mark.Speck;
        }

        if (rim == 0)
        {
            return Mark.Enclosed;
        }

        bool isSharp = rise >= SharpShare * level * rim && foot <= FootShare * level * rim;
        return isSharp ? Mark.PaleInk : Mark.Shadow;
    }
}
