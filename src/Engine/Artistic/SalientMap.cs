using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>Where a photo has structure to keep, from 0 to 1 (Chang et al., section 2).</summary>
internal sealed class SalientMap
{
    /// <summary>The map is smooth, so it holds one value for each square of this side.</summary>
    public const int Cell = 4;

    private const int LevelShift = 5;
    private const int Reach = 5;
    private const int SkeletonDepth = 4;
    private const double FalloffSigma = 4;

    // Sobel answers a step of one level in all three channels with 12, or 13.4 on a slant. Quantising cuts such
    // steps into every smooth sky, so an edge has to be stronger.
    private const int WeakestEdge = 15;

    /// <param name="photo">The photo.</param>
    /// <param name="contrast">The gain to apply before quantising, so that a hazy photo has edges too.</param>
    /// <param name="compute">Threads.</param>
    public SalientMap(Image photo, float contrast, Compute compute)
    {
        BitMask structure = Edges(photo, contrast, compute).WithoutSpecks().Dilate(2).Erode(2).Skeleton(SkeletonDepth).Dilate(Reach);
        var cells = new FloatPlane((photo.Width + Cell - 1) / Cell, (photo.Height + Cell - 1) / Cell);
        for (int y = 0; y < cells.Height; y++)
        {
            for (int x = 0; x < cells.Width; x++)
            {
                cells[x, y] = structure[Math.Min(photo.Width - 1, (x * Cell) + 2), Math.Min(photo.Height - 1, (y * Cell) + 2)] ? 1 : 0;
            }
        }

        Cells = Blur.Gaussian(cells, FalloffSigma / Cell, compute);
    }

    public FloatPlane Cells { get; }

    /// <summary>Eq 3: the salient share of a square, as far as it lies in the photo.</summary>
    public float Activity(int left, int top, int side)
    {
        int right = Math.Min(Cells.Width, (left + side) / Cell), bottom = Math.Min(Cells.Height, (top + side) / Cell);
        float sum = 0;
        for (int y = top / Cell; y < bottom; y++)
        {
            for (int x = left / Cell; x < right; x++)
            {
                sum += Cells[x, y];
            }
        }

        return sum / ((right - (left / Cell)) * (bottom - (top / Cell)));
    }

    private static BitMask Edges(Image photo, float contrast, Compute compute)
    {
        var (width, height) = (photo.Width, photo.Height);
        byte[] levelOf = new byte[256], levels = GC.AllocateUninitializedArray<byte>(width * height);
        for (int value = 0; value < levelOf.Length; value++)
        {
            levelOf[value] = (byte)((int)(value * contrast) >> LevelShift);
        }

        compute.ForRows(width, height, (first, end) =>
        {
            byte[] pixels = photo.Pixels;
            for (int i = first * width; i < end * width; i++)
            {
                levels[i] = (byte)(levelOf[pixels[4 * i]] + levelOf[pixels[(4 * i) + 1]] + levelOf[pixels[(4 * i) + 2]]);
            }
        });

        var edges = new BitMask(width, height);
        compute.ForRows(width, height, (first, end) =>
        {
            int[] strengths = new int[width];
            for (int y = first; y < end; y++)
            {
                FeatureImage.SquaredSobel(levels, width, y, strengths);
                for (int x = 0; x < strengths.Length; x++)
                {
                    if (strengths[x] >= WeakestEdge * WeakestEdge)
                    {
                        edges.Set(x, y);
                    }
                }
            }
        });
        return edges;
    }
}
