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
        float[] rough = GC.AllocateUninitializedArray<float>(Depths.Length);
        compute.ForEachRow(mask.Width, mask.Height, y => MeasureRow(rough, y));
        SignedDistance = new(mask.Width, mask.Height);
        compute.ForEachRow(mask.Width, mask.Height, y => SmoothRow(rough, y));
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

    private void MeasureRow(float[] distances, int y)
    {
        int width = _mask.Width;
        for (int x = 0, i = y * width; x < width; x++, i++)
        {
            float distance = DistanceTransform.Between(x, y, Nearest[i], width);
            float depth = Depths[Nearest[i]] / 255f;
            distances[i] = _mask.Pixels[i] >= GlyphMask.Half ? -distance - depth : FastMath.Max(0, distance - depth);
        }
    }

    // Distances to pixels ripple along a slanted outline. A 3x3 binomial irons that out, but must not close hairlines and slits.
    private void SmoothRow(float[] rough, int y)
    {
        int width = _mask.Width;
        int up = y > 0 ? width : 0, down = y < _mask.Height - 1 ? width : 0, i = y * width;
        float left = rough[i - up] + (2 * rough[i]) + rough[i + down], middle = left;
        for (int x = 0; x < width; x++, i++)
        {
            float right = x < width - 1 ? rough[i + 1 - up] + (2 * rough[i + 1]) + rough[i + 1 + down] : middle;
            float mean = (left + (2 * middle) + right) / 16, own = rough[i];
            SignedDistance.Values[i] = own < 0
                ? FastMath.Min(mean, FastMath.Max(own, -0.25f))
                : FastMath.Max(mean, FastMath.Min(own, 0.25f));
            (left, middle) = (middle, right);
        }
    }
}
