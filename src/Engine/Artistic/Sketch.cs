using System.Runtime.InteropServices;
using Likewise.Engine.Imaging;

namespace Likewise.Engine.Artistic;

/// <summary>Four-channel pictures at a quarter of their size, which fit in the cache while a swarm flies over them.</summary>
internal static class Sketch
{
    public const int Cell = 4;

    /// <summary>Leaves out what remains beyond the last whole cell.</summary>
    public static Image Of(Image image, Compute compute)
    {
        var sketch = Image.Uninitialized(image.Width / Cell, image.Height / Cell);
        compute.ForRows(Cell * image.Width, sketch.Height, (first, end) =>
        {
            for (int y = first; y < end; y++)
            {
                MeanCells(image, 0, y * Cell, MemoryMarshal.Cast<byte, uint>(sketch.Row(y)));
            }
        });
        return sketch;
    }

    /// <summary>The means of a run of cells that begins at the given pixel.</summary>
    public static void MeanCells(Image image, int left, int top, Span<uint> means)
    {
        const ulong EvenBytes = 0x00FF_00FF_00FF_00FF;
        ReadOnlySpan<byte> pixels = image.Pixels;
        for (int cell = 0; cell < means.Length; cell++)
        {
            ulong even = 0, odd = 0;
            for (int row = 0; row < Cell; row++)
            {
                ReadOnlySpan<ulong> pairs = MemoryMarshal.Cast<byte,
                ulong>(pixels.Slice(4 * (((top + row) * image.Width) + left + (cell * Cell)), 16));
                even += (pairs[0] & EvenBytes) + (pairs[1] & EvenBytes);
                odd += ((pairs[0] >> 8) & EvenBytes) + ((pairs[1] >> 8) & EvenBytes);
            }

            static uint Mean(ulong sums) => (((uint)sums + (uint)(sums >> 32) + 0x0008_0008) >> 4) & 0x00FF_00FF;
            means[cell] = Mean(even) | (Mean(odd) << 8);
        }
    }

    /// <summary>From the means of squares of <paramref name="cells"/> cells, by their corner, those of squares twice as wide.</summary>
    public static Image Widen(Image means, int cells)
    {
        var wider = Image.Uninitialized(means.Width - cells, means.Height - cells);
        for (int y = 0; y < wider.Height; y++)
        {
            Span<byte> upper = means.Row(y), lower = means.Row(y + cells), row = wider.Row(y);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = (byte)((upper[i] + upper[i + (4 * cells)] + lower[i] + lower[i + (4 * cells)] + 2) >> 2);
            }
        }

        return wider;
    }
}
