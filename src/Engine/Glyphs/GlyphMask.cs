using Likewise.Engine.Filters;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Glyphs;

/// <summary>Finds the ink in a picture of a plain glyph, whatever its colours. A mask has one channel: 255 is ink.</summary>
public static class GlyphMask
{
    /// <summary>The least coverage that counts as inside the glyph.</summary>
    public const byte Half = 128;

    private const int MinContrast = 16;
    private const int MinPixels = 4;

    // This much of the range at either end is flattened, which removes JPEG ringing and paper grain.
    private const double NoiseShare = 0.1;

    /// <summary>The ink's coverage of each pixel of an RGBA picture, or null if the picture is all ink or all background.</summary>
    public static Image? FromPicture(Image picture, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(picture.Channels, Image.Rgba);
        int[] border = BorderPixels(picture.Size);
        bool mostlyClear = picture.Size.Area < 4L * CountClear(picture) && border.Any(i => picture.Pixels[(4 * i) + 3] < Half);
        Image? mask = mostlyClear
            ? Stretch(AlphaOf(picture)) ?? Stretch(ContrastWithBorder(picture, border))
            : Stretch(ContrastWithBorder(picture, border)) ?? Stretch(AlphaOf(picture));
        if (mask is not null && IsInverted(mask, border, compute))
        {
            foreach (ref byte value in mask.Pixels.AsSpan())
            {
                value = (byte)~value;
            }
        }

        return mask;
    }

    /// <summary>Whether a mask has both ink and background.</summary>
    public static bool HasOutline(Image mask) =>
        mask.Pixels.AsSpan().ContainsAnyInRange(Half, byte.MaxValue) && mask.Pixels.AsSpan().ContainsAnyExceptInRange(Half, byte.MaxValue);

    /// <summary>A mask at another size, or null if its ink or its background vanishes there.</summary>
    public static Image? Resize(Image mask, Size size, Compute compute) =>
        Resampler.Resize(mask, size, compute) is var resized && HasOutline(resized) ? resized : null;

    /// <summary>A square with a bar across it, for a run whose only purpose is to load its code.</summary>
    internal static Image Bar(int side) => PixelMask.Where(new(side, side), i => Math.Abs((i / side) - (side / 2)) < side / 7);

    private static int[] BorderPixels(Size size)
    {
        var (width, height) = size;
        int[] border = new int[2 * (width + height)];
        for (int x = 0; x < width; x++)
        {
            (border[x], border[width + x]) = (x, ((height - 1) * width) + x);
        }

        for (int y = 0; y < height; y++)
        {
            (border[(2 * width) + y], border[(2 * width) + height + y]) = (y * width, (y * width) + width - 1);
        }

        return border;
    }

    private static int CountClear(Image picture)
    {
        int count = 0;
        for (int i = 3; i < picture.Pixels.Length; i += Image.Rgba)
        {
            count += picture.Pixels[i] < Half ? 1 : 0;
        }

        return count;
    }

    private static Image AlphaOf(Image picture)
    {
        var alpha = Image.Uninitialized(picture.Size, 1);
        for (int i = 0; i < alpha.Pixels.Length; i++)
        {
            alpha.Pixels[i] = picture.Pixels[(4 * i) + 3];
        }

        return alpha;
    }

    // Distance from the border's colour rather than brightness, so that red ink on green paper shows too.
    private static Image ContrastWithBorder(Image picture, int[] border)
    {
        byte[] pixels = picture.Pixels;
        int[] paper = new int[3];
        for (int c = 0; c < paper.Length; c++)
        {
            int[] histogram = new int[256];
            foreach (int i in border)
            {
                histogram[pixels[(4 * i) + c]] += pixels[(4 * i) + 3] >= Half ? 1 : 0;
            }

            paper[c] = Median(histogram);
        }

        var contrast = Image.Uninitialized(picture.Size, 1);
        for (int i = 0, at = 0; i < contrast.Pixels.Length; i++, at += Image.Rgba)
        {
            int sum = Math.Abs(pixels[at] - paper[0]) + (2 * Math.Abs(pixels[at + 1] - paper[1])) + Math.Abs(pixels[at + 2] - paper[2]);
            contrast.Pixels[i] = (byte)(pixels[at + 3] < Half ? 0 : sum / 4);
        }

        return contrast;
    }

    /// <summary>Maps the two prevailing levels to 0 and 255, in place. Null if there are not two.</summary>
    private static Image? Stretch(Image levels)
    {
        int[] histogram = new int[256];
        foreach (byte level in levels.Pixels)
        {
            histogram[level]++;
        }

        int split = Otsu.LastLowerBin(histogram) + 1, lowCount = (int)Total(histogram.AsSpan(0, split));
        if (Math.Min(lowCount, levels.Pixels.Length - lowCount) < MinPixels)
        {
            return null;
        }

        int low = Median(histogram.AsSpan(0, split)), high = split + Median(histogram.AsSpan(split));
        if (high - low < MinContrast)
        {
            return null;
        }

        Span<byte> coverage = stackalloc byte[256];
        for (int level = 0; level < coverage.Length; level++)
        {
            double share = (((double)(level - low) / (high - low)) - NoiseShare) / (1 - (2 * NoiseShare));
            coverage[level] = (byte)((255 * Math.Clamp(share, 0, 1)) + 0.5);
        }

        foreach (ref byte level in levels.Pixels.AsSpan())
        {
            level = coverage[level];
        }

        return levels;
    }

    private static long Total(ReadOnlySpan<int> histogram)
    {
        long total = 0;
        foreach (int count in histogram)
        {
            total += count;
        }

        return total;
    }

    private static int Median(ReadOnlySpan<int> histogram)
    {
        long left = Total(histogram);
        int level = 0;
        while ((left -= 2L * histogram[level]) > 0)
        {
            level++;
        }

        return level;
    }

    // The border is background. Where the crop is so tight that the border is mixed, the ink is whichever is thinner.
    private static bool IsInverted(Image mask, int[] border, Compute compute)
    {
        double inkShare = (double)border.Count(i => mask.Pixels[i] >= Half) / border.Length;
        return inkShare is < 0.15 or > 0.85 ? inkShare > 0.5 : Thickness(ink: true) > Thickness(ink: false);

        float Thickness(bool ink)
        {
            byte[] others = Array.ConvertAll(mask.Pixels, value => (byte)((value >= Half) == ink ? 0 : 1));
            Array.ForEach(border, i => others[i] = 1);
            return DistanceTransform.Distances(others, mask.Size, compute).Values.Max();
        }
    }
}
