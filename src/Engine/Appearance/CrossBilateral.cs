using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance;

/// <summary>
/// Smooths a map without crossing a picture's edges (Eisemann and Durand 2004), on a bilateral grid (Chen et al. 2007), with
/// the sigmas of Okura et al. 2015: 1/40 of the luminance range and 1/32 of the height.
/// </summary>
internal static class CrossBilateral
{
    private const int Shades = 40, CellsDown = 32, MostCellsAcross = 256;

    /// <summary>Filters a picture's map in place, guided by its luminance.</summary>
    public static void Filter<TMap>(MappedPicture<TMap> picture, Compute compute)
        where TMap : class
    {
        Image image = picture.Packed;

        // A cell is one sigma wide. On a thumbnail, cells under a few pixels would cost more than the picture and smooth nothing.
        int cell = Math.Max(3, Math.Max(image.Height / CellsDown, image.Width / MostCellsAcross));
        using var grid = new Grid(cell, (image.Width / cell) + 2, (image.Height / cell) + 2);
        compute.For(grid.Rows, row => grid.Splat(image, row));
        compute.For(grid.Rows - 1, row => grid.Slice(image, row));
    }

    // Each entry is a sum of values and their count. Node (column, row) lies on pixel (column, row) times the cell.
    private sealed unsafe class Grid : IDisposable
    {
        /// <summary>A node's last entry stays empty, which keeps a blur from running into the next node.</summary>
        private const int Depth = Shades + 4, NodeFloats = 2 * Depth;

        private static readonly float[] Kernel = [1.2f, 1, 1];

        private readonly int _cell, _rowFloats;

        // Rented, since a synthesis filters dozens of times and fresh memory costs more than the blur. It has an empty row at either end.
        private readonly int[] _rows;

        public Grid(int cell, int columns, int rows)
        {
            (_cell, _rowFloats, Rows) = (cell, columns * NodeFloats, rows);
            _rows = ArrayPool<int>.Shared.Rent((rows + 2) * _rowFloats);
            Array.Clear(_rows, 0, _rowFloats);
            Array.Clear(_rows, (rows + 1) * _rowFloats, _rowFloats);
        }

        public int Rows { get; }

        /// <summary>Sums a row of nodes, and blurs it across and through the shades.</summary>
        public void Splat(Image image, int row)
        {
            int cell = _cell, padded = _rowFloats + (2 * NodeFloats);
            int[] scratch = ArrayPool<int>.Shared.Rent(2 * padded);
            Array.Clear(scratch, 0, 2 * padded);
            fixed (int* totals = &scratch[NodeFloats], blurred = &_rows[(row + 1) * _rowFloats])
            {
                // One whole number holds both, since neighbours mostly add to one entry and wait for each other.
                for (int y = Math.Max(0, (row * cell) - (cell / 2)); y < Math.Min(image.Height, ((row + 1) * cell) - (cell / 2)); y++)
                {
                    Span<uint> pixels = image.Words(y);
                    long* node = (long*)totals;
                    for (int x = 0, end = cell - (cell / 2); x < pixels.Length; node += Depth, end += cell)
                    {
                        Debug.Assert((int*)(node + Depth) <= totals + _rowFloats);
                        foreach (uint pixel in pixels[x..(x = Math.Min(end, pixels.Length))])
                        {
                            node[(ShadeOf(pixel) + 128) >> 8] += (1L << 32) | (pixel >> 24);
                        }
                    }
                }

                float* sums = (float*)totals;
                for (int i = 0; i < _rowFloats; i += Vector256<float>.Count)
                {
                    Vector256.ConvertToSingle(Vector256.Load(totals + i)).Store(sums + i);
                }

                Blur(sums, 2, sums + padded);
                Blur(sums + padded, NodeFloats, (float*)blurred);
            }

            ArrayPool<int>.Shared.Return(scratch);
        }

        /// <summary>Blurs two rows of nodes downwards, and reads the pixels between them.</summary>
        public void Slice(Image image, int row)
        {
            int[] scratch = ArrayPool<int>.Shared.Rent(2 * _rowFloats);
            fixed (int* room = scratch, start = &_rows[(row + 1) * _rowFloats])
            {
                float* above = (float*)room, nodes = (float*)start;
                Blur(nodes, _rowFloats, above);
                Blur(nodes + _rowFloats, _rowFloats, above + _rowFloats);
                for (int y = row * _cell; y < Math.Min(image.Height, (row + 1) * _cell); y++)
                {
                    SliceRow(image.Words(y), above, _rowFloats, (float)(y - (row * _cell)) / _cell);
                }
            }

            ArrayPool<int>.Shared.Return(scratch);
        }

        public void Dispose() => ArrayPool<int>.Shared.Return(_rows);

        // In 256ths of a shade.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static uint ShadeOf(uint pixel) => (Luma.In256ths(pixel) * Shades) >> 8;

        /// <summary>Blurs a row of nodes with the entries that lie so far before and after each.</summary>
        private void Blur(float* from, int step, float* to) => LinearFilter.WeightedSum(
            new ReadOnlySpan<float>(from - step, _rowFloats + (2 * step)), [step, 0, 2 * step], Kernel, new(to, _rowFloats));

        private void SliceRow(Span<uint> pixels, float* node, nint toBelow, float down)
        {
            float perPixel = 1f / _cell;
            for (int x = 0; x < pixels.Length; node += NodeFloats)
            {
                Debug.Assert(((x / _cell) + 2) * NodeFloats <= _rowFloats);
                float across = 0;
                foreach (ref uint pixel in pixels[x..(x = Math.Min(x + _cell, pixels.Length))])
                {
                    // Two neighbouring shades at a time.
                    uint shade = ShadeOf(pixel);
                    float* pair = node + (2 * (shade >> 8));
                    Vector128<float> left = Vector128.Load(pair), right = Vector128.Load(pair + NodeFloats);
                    left += (Vector128.Load(pair + toBelow) - left) * down;
                    right += (Vector128.Load(pair + toBelow + NodeFloats) - right) * down;
                    Vector128<float> shades = left + ((right - left) * across);
                    Vector128<float> upper = Vector128.Shuffle(shades, Vector128.Create(2, 3, 2, 3));
                    Vector128<float> mean = shades + ((byte)shade * (1f / 256) * (upper - shades));
                    pixel = (pixel & 0xFF_FFFF) | ((uint)FastMath.Truncate((mean[0] / mean[1]) + 0.5f) << 24);
                    across += perPixel;
                }
            }
        }
    }
}
