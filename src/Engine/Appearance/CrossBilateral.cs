using System.Buffers;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Imaging;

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
        grid.Blur();
        compute.ForRows(image.Width, image.Height, (first, end) => grid.Slice(image, first, end));
    }

    // Each entry is a sum of values and their count. Node (column, row) lies on pixel (column, row) times the cell.
    private sealed class Grid(int cell, int columns, int rows) : IDisposable
    {
        private const int Depth = Shades + 2;

        private readonly int _rowLength = columns * Depth;

        // Rented, since a synthesis filters a hundred times and fresh memory costs more than the blur.
        private Vector2[] _sums = ArrayPool<Vector2>.Shared.Rent(columns * rows * Depth);
        private Vector2[] _spare = ArrayPool<Vector2>.Shared.Rent(columns * rows * Depth);

        public int Rows => rows;

        public void Splat(Image image, int row)
        {
            // Whole numbers, the count above the sum, since neighbours mostly add to one entry and wait for each other.
            Span<Vector2> sums = _sums.AsSpan(row * _rowLength, _rowLength);
            Span<long> totals = MemoryMarshal.Cast<Vector2, long>(sums);
            totals.Clear();
            for (int y = Math.Max(0, (row * cell) - (cell / 2)); y < Math.Min(image.Height, ((row + 1) * cell) - (cell / 2)); y++)
            {
                Span<uint> pixels = image.Words(y);
                for (int x = 0, node = 0, end = cell - (cell / 2); x < pixels.Length; node += Depth, end += cell)
                {
                    for (int stop = Math.Min(end, pixels.Length); x < stop; x++)
                    {
                        totals[node + ((ShadeOf(pixels[x]) + 128) >> 8)] += (1L << 32) | (pixels[x] >> 24);
                    }
                }
            }

            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = new((uint)totals[i], (int)(totals[i] >> 32));
            }
        }

        public void Blur()
        {
            foreach (var (step, length) in (ReadOnlySpan<(int, int)>)[(1, Depth), (Depth, columns), (_rowLength, rows)])
            {
                for (int start = 0; start < _rowLength * rows; start += step * length)
                {
                    BlurRun(Floats(_sums, start, step * length), Floats(_spare, start, step * length), 2 * step);
                }

                (_sums, _spare) = (_spare, _sums);
            }
        }

        public void Slice(Image image, int first, int end)
        {
            Vector2[] line = ArrayPool<Vector2>.Shared.Rent(_rowLength);
            float perPixel = 1f / cell;
            for (int y = first; y < end; y++)
            {
                int above = y / cell * _rowLength;
                Span<float> upperRow = Floats(_sums, above, _rowLength), lowerRow = Floats(_sums, above + _rowLength, _rowLength);
                Mix(upperRow, lowerRow, y % cell * perPixel, Floats(line, 0, _rowLength));
                Span<uint> pixels = image.Words(y);
                for (int x = 0, node = 0; x < pixels.Length; node += Depth)
                {
                    float across = 0;
                    for (int stop = Math.Min(x + cell, pixels.Length); x < stop; x++, across++)
                    {
                        // Two neighbouring shades at a time.
                        int shade = ShadeOf(pixels[x]);
                        Vector4 left = Pair(line, node + (shade >> 8)), right = Pair(line, node + Depth + (shade >> 8));
                        Vector128<float> shades = (left + ((right - left) * (across * perPixel))).AsVector128();
                        Vector128<float> upper = Vector128.Shuffle(shades, Vector128.Create(2, 3, 2, 3));
                        Vector128<float> mean = shades + ((shade & 255) * (1f / 256) * (upper - shades));
                        pixels[x] = (pixels[x] & 0xFF_FFFF) | ((uint)FastMath.Truncate((mean[0] / mean[1]) + 0.5f) << 24);
                    }
                }
            }

            ArrayPool<Vector2>.Shared.Return(line);
        }

        public void Dispose()
        {
            ArrayPool<Vector2>.Shared.Return(_sums);
            ArrayPool<Vector2>.Shared.Return(_spare);
        }

        private static Span<float> Floats(Vector2[] entries, int start, int length) =>
            MemoryMarshal.Cast<Vector2, float>(entries.AsSpan(start, length));

        // Nothing lies beyond either end of the run.
        private static void BlurRun(ReadOnlySpan<float> from, Span<float> to, int step)
        {
            for (int i = 0; i < from.Length;)
            {
                if (i >= step && i + step + Vector<float>.Count <= from.Length)
                {
                    ((1.2f * new Vector<float>(from[i..])) + new Vector<float>(from[(i - step)..]) + new Vector<float>(from[(i + step)..]))
                        .CopyTo(to[i..]);
                    i += Vector<float>.Count;
                }
                else
                {
                    to[i] = (1.2f * from[i]) + (i >= step ? from[i - step] : 0) + (i + step < from.Length ? from[i + step] : 0);
                    i++;
                }
            }
        }

        // The last vector overlaps the one before it.
        private static void Mix(ReadOnlySpan<float> above, ReadOnlySpan<float> below, float share, Span<float> mixed)
        {
            for (int i = 0; i < mixed.Length; i += Vector<float>.Count)
            {
                int at = Math.Min(i, mixed.Length - Vector<float>.Count);
                var upper = new Vector<float>(above[at..]);
                (upper + ((new Vector<float>(below[at..]) - upper) * share)).CopyTo(mixed[at..]);
            }
        }

        // In 256ths of a shade.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int ShadeOf(uint pixel) =>
            (((77 * (byte)pixel) + (150 * (byte)(pixel >> 8)) + (29 * (byte)(pixel >> 16))) * Shades) >> 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector4 Pair(Vector2[] sums, int i)
        {
            Debug.Assert(i + 1 < sums.Length);
            return Unsafe.As<Vector2, Vector4>(ref sums[i]);
        }
    }
}
