using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>A mask's outline, and each pixel's distance from it. The mask has both ink and background.</summary>
internal sealed class GlyphOutline
{
    /// <summary>How far to either side of a rim the distances are exact.</summary>
    private const float RimReach = 2.5f;

    private readonly Image _mask;
    private readonly float[] _rims;

    /// <summary>Zero off the outline.</summary>
    private readonly byte[] _depths;

    /// <param name="mask">One channel.</param>
    /// <param name="compute">Threads and cancellation.</param>
    /// <param name="rims">
    /// Distances at which a hard edge will be drawn. Elsewhere a distance may be a third of a pixel off, which is quicker to find.
    /// </param>
    public GlyphOutline(Image mask, Compute compute, float[]? rims = null)
    {
        (_mask, _rims, _depths) = (mask, rims ?? [], new byte[mask.Pixels.Length]);
        Pixels = FindOutline(mask, _depths);
        Nearest = DistanceTransform.Nearest(_depths, mask.Size, compute);
        SignedDistance = new(mask.Width, mask.Height);
        compute.ForRows(mask.Width / 2, mask.Height, MeasureRows);
    }

    /// <summary>The indexes of the pixels on the outline, in order.</summary>
    public int[] Pixels { get; }

    /// <summary>The index of each pixel's nearest one on the outline.</summary>
    public int[] Nearest { get; }

    /// <summary>Negative in the ink.</summary>
    public FloatPlane SignedDistance { get; }

    /// <summary>Marks the ink that touches background with how deep its centre lies, in 255ths of a pixel, and lists it.</summary>
    private static int[] FindOutline(Image mask, byte[] depths)
    {
        byte[] pixels = mask.Pixels;
        List<int> outline = [];
        int width = mask.Width;
        for (int y = 0, i = 0; y < mask.Height; y++)
        {
            int up = y > 0 ? width : 0, down = y < mask.Height - 1 ? width : 0;
            for (int x = 0; x < width; x++, i++)
            {
                if (pixels[i] >= GlyphMask.Half)
                {
                    int beside = Math.Min(pixels[x > 0 ? i - 1 : i], pixels[x < width - 1 ? i + 1 : i]);
                    int least = Math.Min(beside, Math.Min(pixels[i - up], pixels[i + down]));
                    if (least < GlyphMask.Half)
                    {
                        // Solid ink beside bare ground is a pixel's own side, even at a corner.
                        float squareness = pixels[i] - least == byte.MaxValue ? 1 : Squareness(mask, x, y);
                        depths[i] = (byte)Math.Max(1, FastMath.Round((pixels[i] + least - 127) * squareness));
                        outline.Add(i);
                    }
                }
            }
        }

        return [.. outline];
    }

    /// <summary>The cosine between the outline's normal and the nearer axis, along which its depth is measured.</summary>
    private static float Squareness(Image mask, int x, int y)
    {
        Span<byte> above = mask.Row(Math.Max(0, y - 1)), row = mask.Row(y), below = mask.Row(Math.Min(mask.Height - 1, y + 1));
        int left = Math.Max(0, x - 1), right = Math.Min(row.Length - 1, x + 1);
        int across = Math.Abs(above[right] + (2 * row[right]) + below[right] - above[left] - (2 * row[left]) - below[left]);
        int down = Math.Abs(below[left] + (2 * below[x]) + below[right] - above[left] - (2 * above[x]) - above[right]);
        return across + down == 0 ? 1 : Math.Max(across, down) / MathF.Sqrt((across * across) + (down * down));
    }

    // Distances to pixels ripple along a slanted outline. A blur irons that out, but must not close hairlines and slits.
    private void MeasureRows(int first, int end)
    {
        int width = _mask.Width, top = Math.Max(0, first - 1), rows = Math.Min(_mask.Height, end + 1) - top;
        byte[] scratch = ArrayPool<byte>.Shared.Rent(rows * width * sizeof(float));
        Span<float> rough = MemoryMarshal.Cast<byte, float>(scratch.AsSpan());
        for (int row = 0; row < rows; row++)
        {
            MeasureRow(top + row, rough.Slice(row * width, width));
        }

        var blur = new LinearFilter(Blur.Binomial, Blur.Binomial, new(width, rows));
        Vector<float> least = new(0.25f);
        for (int y = first; y < end; y++)
        {
            Span<float> smooth = SignedDistance.Row(y), unblurred = rough.Slice((y - top) * width, width);
            blur.Row<float>(rough, y - top, smooth);
            for (int x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> mean = PixelLanes.Load(smooth, x), own = PixelLanes.Load(unblurred, x);
                Vector<float> inside = FastMath.Min(mean, FastMath.Max(own, -least));
                Vector<float> outside = FastMath.Max(mean, FastMath.Min(own, least));
                PixelLanes.Store(Vector.ConditionalSelect(Vector.LessThan(own, default), inside, outside), smooth, x);
            }
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }

    private void MeasureRow(int y, Span<float> distances)
    {
        ReadOnlySpan<int> nearest = Nearest.AsSpan(y * distances.Length, distances.Length);
        ReadOnlySpan<byte> ink = _mask.Row(y);
        for (int x = 0; x < distances.Length; x++)
        {
            float distance = DistanceTransform.Between(x, y, nearest[x], distances.Length), depth = _depths[nearest[x]] / 255f;
            distances[x] = ink[x] >= GlyphMask.Half ? -distance - depth : FastMath.Max(0, distance - depth);
        }

        foreach (float rim in _rims)
        {
            for (int x = 0; x < distances.Length; x++)
            {
                if (MathF.Abs(distances[x] - rim) < RimReach && MathF.Abs(distances[x]) > 1)
                {
                    distances[x] = Exact(x, y, MathF.Sign(distances[x]));
                }
            }
        }
    }

    /// <summary>
    /// The outline's nearest pixel is at a step of its staircase, and may lie well to the side of its nearest point. So the outline is
    /// followed from there for as long as it comes nearer. The side is -1 in the ink, and otherwise 1.
    /// </summary>
    private float Exact(int x, int y, int side)
    {
        var (width, height) = _mask.Size;
        var (bestY, bestX) = Math.DivRem(Nearest[(y * width) + x], width);
        float least = float.MaxValue;
        for (int fromX = -1, fromY = -1; bestX != fromX || bestY != fromY;)
        {
            (fromX, fromY) = (bestX, bestY);
            for (int row = Math.Max(0, fromY - 1); row <= Math.Min(height - 1, fromY + 1); row++)
            {
                for (int column = Math.Max(0, fromX - 1); column <= Math.Min(width - 1, fromX + 1); column++)
                {
                    if (_depths[(row * width) + column] is > 0 and var depth)
                    {
                        float distance = MathF.Sqrt(FastMath.SquaredLength(new(column - x, row - y))) - (side * depth / 255f);
                        if (distance < least)
                        {
                            (least, bestX, bestY) = (distance, column, row);
                        }
                    }
                }
            }
        }

        return side * least;
    }
}
