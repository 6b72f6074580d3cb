using System.Runtime.CompilerServices;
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

    // Sobel answers a step of one level in all three channels with 1.5, or 1.7 on a slant. Quantising cuts such
    // steps into every smooth sky, so an edge has to be stronger.
    private const float WeakestEdge = 1.875f;

    /// <param name="photo">The photo.</param>
    /// <param name="contrast">The gain to apply before quantising, so that a hazy photo has edges too.</param>
    /// <param name="compute">Threads.</param>
    public SalientMap(Image photo, float contrast, Compute compute)
    {
        Image outlines = Morphology.Close(Morphology.WithoutSpecks(Edges(photo, contrast, compute)), 2);
        Image structure = Morphology.Dilate(Morphology.Skeleton(outlines, SkeletonDepth), Reach);
        var cells = new FloatPlane((photo.Width + Cell - 1) / Cell, (photo.Height + Cell - 1) / Cell);
        for (int y = 0; y < cells.Height; y++)
        {
            for (int x = 0; x < cells.Width; x++)
            {
                cells[x, y] = structure[Math.Min(photo.Width - 1, (x * Cell) + 2), Math.Min(photo.Height - 1, (y * Cell) + 2)] / 255f;
            }
        }

        Cells = Blur.Gaussian(cells, FalloffSigma / Cell, compute);
    }

    /// <summary>Of cells that are known already.</summary>
    public SalientMap(FloatPlane cells) => Cells = cells;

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

    private static Image Edges(Image photo, float contrast, Compute compute)
    {
        var (width, height) = (photo.Width, photo.Height);
        byte[] levelOf = new byte[256], levels = LargeArray.Uninitialized<byte>(width * height);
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

        var edges = Image.Uninitialized(photo.Size, 1);
        compute.ForRows(width, height, (first, end) =>
        {
            var sobel = new Sobel(photo.Size);
            float[] squares = new float[width];
            for (int y = first; y < end; y++)
            {
                sobel.SquaredMagnitudes<byte>(levels, y, squares);
                Span<byte> row = edges.Row(y);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = (byte)(byte.MaxValue * Unsafe.BitCast<bool, byte>(squares[x] >= WeakestEdge * WeakestEdge));
                }
            }
        });
        return edges;
    }
}
