using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>Four-channel pictures at a quarter of their size, which fit in the cache while a swarm flies over them.</summary>
internal static class CellMeans
{
    public const int Cell = 4;

    /// <summary>Leaves out what remains beyond the last whole cell.</summary>
    public static Image Of(Image image, Compute compute) =>
        BoxShrink.Into(Image.Uninitialized(image.Width / Cell, image.Height / Cell), image, Cell, compute);

    /// <summary>Has a cell for what remains, too.</summary>
    public static Image Covering(Image image, Compute compute) =>
        BoxShrink.Into(Image.Uninitialized(image.Size.InSquares(Cell)), image, Cell, compute);

    /// <summary>Enlarges the cells that cover a picture to its pixels.</summary>
    public static Resampler ToPixels(Size size) => new(size.InSquares(Cell), size, ResampleFilter.Tent, 1.0 / Cell);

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
