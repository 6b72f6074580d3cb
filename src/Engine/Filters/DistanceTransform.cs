using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Filters;

/// <summary>The exact Euclidean distance transform, in linear time (Meijster, Roerdink and Hesselink 2000).</summary>
internal static class DistanceTransform
{
    public const int None = -1;

    /// <summary>Each pixel's distance to the nearest seed, which is any byte but 0. Infinite when there are no seeds.</summary>
    public static FloatPlane Distances(byte[] seeds, Size size, Compute compute)
    {
        int[] nearest = Nearest(seeds, size, compute);
        var distances = new FloatPlane(size.Width, size.Height);
        compute.ForEachRow(size.Width, size.Height, y => Measure(nearest, distances, y));
        return distances;
    }

    /// <summary>The index of each pixel's nearest seed, or <see cref="None"/> when there are no seeds.</summary>
    public static int[] Nearest(byte[] seeds, Size size, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(seeds.Length, size.Area);
        int[] nearest = LargeArray.Uninitialized<int>(seeds.Length);
        FindRowsInColumns(seeds, size.Width, size.Height, nearest);
        compute.ForRows(size.Width, size.Height, (first, end) => FindInRows(nearest, size.Width, first, end));
        return nearest;
    }

    /// <summary>The distance from a pixel to the pixel with the given index, in an image of the given width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Between(int x, int y, int index, int width)
    {
        var (row, column) = Math.DivRem((uint)index, (uint)width);
        long across = column - x, down = row - y;
        return MathF.Sqrt((across * across) + (down * down));
    }

    private static void Measure(int[] nearest, FloatPlane distances, int y)
    {
        int width = distances.Width;
        for (int x = 0, i = y * width; x < width; x++, i++)
        {
            distances.Values[i] = nearest[i] == None ? float.PositiveInfinity : Between(x, y, nearest[i], width);
        }
    }

    private static void FindRowsInColumns(byte[] seeds, int width, int height, int[] rows)
    {
        for (int x = 0; x < width; x++)
        {
            rows[x] = None;
        }

        for (int y = 0; y < height; y++)
        {
            Span<int> row = rows.AsSpan(y * width, width);
            ReadOnlySpan<byte> marks = seeds.AsSpan(y * width, width);
            rows.AsSpan(Math.Max(0, y - 1) * width, width).CopyTo(row);
            for (int x = 0; x < width; x++)
            {
                // Seeds are few, so eight pixels are passed at a time.
                while (x + sizeof(ulong) < width && BitConverter.ToUInt64(marks[x..]) == 0)
                {
                    x += sizeof(ulong);
                }

                if (marks[x] != 0)
                {
                    row[x] = y;
                }
            }
        }

        for (int y = height - 2; y >= 0; y--)
        {
            int i = y * width, end = i + width;
            for (var own = new Vector<int>(y); i + Vector<int>.Count <= end; i += Vector<int>.Count)
            {
                Nearer(new(rows, i), new(rows, i + width), own).CopyTo(rows, i);
            }

            for (; i < end; i++)
            {
                rows[i] = Nearer(new(rows[i]), new(rows[i + width]), new(y))[0];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Nearer(Vector<int> above, Vector<int> below, Vector<int> y) => Vector.ConditionalSelect(
        Vector.GreaterThan(below, y) & (Vector.Equals(above, new Vector<int>(None)) | Vector.LessThan(below - y, y - above)), below, above);

    // Each column offers a parabola of squared distances along the row; the lower envelope picks among them.
    private static void FindInRows(int[] nearest, int width, int first, int end)
    {
        int[] columns = new int[width], seeds = new int[width];
        long[] heights = new long[width], starts = new long[width];
        for (int y = first; y < end; y++)
        {
            Span<int> row = nearest.AsSpan(y * width, width);
            int top = -1;
            for (int x = 0; x < width; x++)
            {
                if (row[x] == None)
                {
                    continue;
                }

                long height = ((long)x * x) + ((long)(row[x] - y) * (row[x] - y));
                while (top >= 0 && height - heights[top] < 2 * starts[top] * (x - columns[top]))
                {
                    top--;
                }

                long start = top < 0 ? 0 : (long)((height - heights[top]) / (2.0 * (x - columns[top]))) + 1;
                if (start < width)
                {
                    top++;
                    (columns[top], seeds[top], heights[top], starts[top]) = (x, (row[x] * width) + x, height, start);
                }
            }

            for (int stop = width; top >= 0; stop = (int)starts[top--])
            {
                for (int x = (int)starts[top]; x < stop; x++)
                {
                    row[x] = seeds[top];
                }
            }
        }
    }
}
