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
    private readonly Image _mask;

    public GlyphOutline(Image mask, Compute compute)
    {
        (_mask, Depths) = (mask, FindOutline(mask));
        Nearest = DistanceTransform.Nearest(Depths, mask.Size, compute);
        SignedDistance = new(mask.Width, mask.Height);
        compute.ForRows(mask.Width / 2, mask.Height, MeasureRows);
    }

    /// <summary>Zero off the outline.</summary>
    public byte[] Depths { get; }

    /// <summary>The index of each pixel's nearest one on the outline.</summary>
    public int[] Nearest { get; }

    /// <summary>Negative in the ink.</summary>
    public FloatPlane SignedDistance { get; }

    /// <summary>Marks the ink that touches background with how deep its centre lies, in 255ths of a pixel.</summary>
    private static byte[] FindOutline(Image mask)
    {
        byte[] pixels = mask.Pixels, outline = new byte[pixels.Length];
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
                    outline[i] = (byte)(least < GlyphMask.Half ? pixels[i] + least - 127 : 0);
                }
            }
        }

        return outline;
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
            float distance = DistanceTransform.Between(x, y, nearest[x], distances.Length), depth = Depths[nearest[x]] / 255f;
            distances[x] = ink[x] >= GlyphMask.Half ? -distance - depth : FastMath.Max(0, distance - depth);
        }
    }
}
