using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Flow;

/// <summary>A frame's brightness at sizes that halve, the finest first. One pyramid serves frame after frame.</summary>
internal sealed class LumaPyramid(Size size)
{
    private const int SmallestSide = 12;

    public FloatPlane[] Levels { get; } = Array.ConvertAll(SizesFor(size), level => FloatPlane.Padded(level));

    public static Size[] SizesFor(Size size)
    {
        List<Size> sizes = [size];
        while (size.ShortSide >= (2 * SmallestSide) - 1)
        {
            sizes.Add(size = size.Halved());
        }

        return [.. sizes];
    }

    /// <param name="image">Four channels, at the size of the finest level.</param>
    /// <param name="compute">The threads to use.</param>
    public void Load(Image image, Compute compute)
    {
        image.Size.Require(size);
        compute.ForRows(size.Width, size.Height, (first, end) => TakeLuma(image, Levels[0], first, end));
        for (int level = 1; level < Levels.Length; level++)
        {
            FloatPlane fine = Levels[level - 1], coarse = Levels[level];
            compute.ForRows(fine.Width, coarse.Height, (first, end) => Halve(fine, coarse, first, end));
        }
    }

    private static void TakeLuma(Image image, FloatPlane plane, int first, int end)
    {
        for (int y = first; y < end; y++)
        {
            Span<byte> pixels = image.Row(y);
            Span<float> luma = plane.Row(y);
            for (int x = 0; x < luma.Length; x++)
            {
                luma[x] = Planes.Luminance(pixels[4 * x], pixels[(4 * x) + 1], pixels[(4 * x) + 2]);
            }

            plane.ExtendRow(y);
        }
    }

    // The binomial filter 1 3 3 1, down and then across.
    private static void Halve(FloatPlane fine, FloatPlane coarse, int first, int end)
    {
        float[] sums = new float[fine.Width + 3 + EightPixels.Count];
        for (int y = first; y < end; y++)
        {
            for (int x = 0; x < fine.Width + 3; x += EightPixels.Count)
            {
                EightPixels at = fine.At(x - 1, 2 * y);
                new EightPixels(sums, x, 0)[0, 0] = at[0, -1] + ((at[0, 0] + at[0, 1]) * 3) + at[0, 2];
            }

            Span<float> row = coarse.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = (sums[2 * x] + ((sums[(2 * x) + 1] + sums[(2 * x) + 2]) * 3) + sums[(2 * x) + 3]) * (1f / 64);
            }

            coarse.ExtendRow(y);
        }
    }
}
