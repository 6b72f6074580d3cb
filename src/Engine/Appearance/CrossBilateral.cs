using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Appearance;

/// <summary>
/// Smooths a map without crossing a picture's edges (Eisemann and Durand 2004), on a bilateral grid (Chen et al. 2007), with
/// the sigmas of Okura et al. 2015: 1/40 of the luminance range and 1/32 of the height.
/// </summary>
internal static class CrossBilateral
{
    private const int Shades = 40, CellsDown = 32, MostCellsAcross = 256;

    /// <summary>Filters in place the fourth channel of a picture, guided by the luminance of the other three.</summary>
    public static void FilterFourth(Image image, Compute compute)
    {
        // A cell is one sigma wide. On a thumbnail, cells under a few pixels would cost more than the picture and smooth nothing.
        int cell = Math.Max(3, Math.Max(image.Height / CellsDown, image.Width / MostCellsAcross));
        var grid = new Grid(cell, (image.Width / cell) + 2, (image.Height / cell) + 2);
        compute.For(grid.Rows, row => grid.Splat(image, row));
        grid.Blur();
        compute.ForRows(image.Width, image.Height, (first, end) => grid.Slice(image, first, end));
    }

    // Each entry is a sum of values and their count. Node (column, row) lies on pixel (column, row) times the cell.
    private sealed class Grid(int cell, int columns, int rows)
    {
        private const int Depth = Shades + 2;

        private Vector2[] _sums = new Vector2[columns * rows * Depth];

        public int Rows => rows;

        public void Splat(Image image, int row)
        {
            Span<Vector2> sums = _sums.AsSpan(row * columns * Depth, columns * Depth);
            for (int y = Math.Max(0, (row * cell) - (cell / 2)); y < Math.Min(image.Height, ((row + 1) * cell) - (cell / 2)); y++)
            {
                Span<byte> pixels = image.Row(y);
                for (int i = 0, node = 0, inCell = cell / 2; i < pixels.Length; i += 4)
                {
                    sums[node + ((ShadeOf(pixels, i) + 128) >> 8)] += new Vector2(pixels[i + 3], 1);
                    (inCell, node) = inCell + 1 == cell ? (0, node + Depth) : (inCell + 1, node);
                }
            }
        }

        public void Blur()
        {
            var blurred = new Vector2[_sums.Length];
            foreach (var (step, length) in (ReadOnlySpan<(int, int)>)[(1, Depth), (Depth, columns), (Depth * columns, rows)])
            {
                Vector2[] sums = _sums;
                for (int start = 0; start < sums.Length; start += step * length)
                {
                    for (int i = start, end = start + (step * length); i < end; i++)
                    {
                        blurred[i] =
                            (1.2f * sums[i]) + (i - step >= start ? sums[i - step] : default) + (i + step < end ? sums[i + step] : default);
                    }
                }

                (_sums, blurred) = (blurred, sums);
            }
        }

        public void Slice(Image image, int first, int end)
        {
            Vector2[] sums = _sums;
            float perPixel = 1f / cell;
            for (int y = first; y < end; y++)
            {
                Span<byte> pixels = image.Row(y);
                float down = y % cell * perPixel;
                for (int i = 0, node = y / cell * columns * Depth, inCell = 0; i < pixels.Length; i += 4)
                {
                    int shade = ShadeOf(pixels, i), above = node + (shade >> 8), below = above + (columns * Depth);

                    // Two neighbouring shades at a time.
                    Vector4 left = Mix(Pair(sums, above), Pair(sums, below), down);
                    Vector4 right = Mix(Pair(sums, above + Depth), Pair(sums, below + Depth), down);
                    Vector4 shades = Mix(left, right, inCell * perPixel);
                    float up = (shade & 255) / 256f;
                    pixels[i + 3] = (byte)(
                        ((shades.X + (up * (shades.Z - shades.X))) / (shades.Y + (up * (shades.W - shades.Y)))) + 0.5f);
                    (inCell, node) = inCell + 1 == cell ? (0, node + Depth) : (inCell + 1, node);
                }
            }
        }

        // In 256ths of a shade.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int ShadeOf(Span<byte> pixels, int i) =>
            (((77 * pixels[i]) + (150 * pixels[i + 1]) + (29 * pixels[i + 2])) * Shades) >> 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector4 Pair(Vector2[] sums, int i) => Unsafe.As<Vector2, Vector4>(ref sums[i]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector4 Mix(Vector4 a, Vector4 b, float share) => a + ((b - a) * share);
    }
}
