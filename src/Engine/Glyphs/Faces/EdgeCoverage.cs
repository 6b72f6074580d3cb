using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Text;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs.Faces;

/// <summary>
/// Reads the coverage of the pixels along an outline from their own colours, wherever a plain ink meets something unlike it. An
/// outline that is moved as a curve has round corners, and this gives them back their points.
/// </summary>
internal static class EdgeCoverage
{
    /// <summary>In pixels: the band that is read, and the part of it that is of neither side.</summary>
    private const float Band = 2, Mixed = 0.75f;

    /// <summary>How far each side's colour is taken from.</summary>
    private const int Radius = 3;

    /// <summary>The squared contrast of the two sides must exceed this, and so many times the ink's variance.</summary>
    private const float LeastContrast = 900, Plainness = 40;

    public static Image Read(Image mask, Image picture, Compute compute)
    {
        FloatPlane distances = new GlyphOutline(mask, compute).SignedDistance;
        Image read = mask.Clone();
        compute.ForEachRow(4 * mask.Width, mask.Height, y =>
        {
            for (int x = 0; x < mask.Width; x++)
            {
                if (MathF.Abs(distances[x, y]) < Band && CoverageAt(x, y, distances, picture) is { } coverage)
                {
                    read[x, y] = Planes.ToByte(255 * coverage);
                }
            }
        });
        return GlyphMask.HasOutline(read) ? read : mask;
    }

    private static float? CoverageAt(int x, int y, FloatPlane distances, Image picture)
    {
        Vector4 ink = default, beside = default;
        float inks = 0, besides = 0, energy = 0;
        for (int row = Math.Max(0, y - Radius); row <= Math.Min(picture.Height - 1, y + Radius); row++)
        {
            for (int column = Math.Max(0, x - Radius); column <= Math.Min(picture.Width - 1, x + Radius); column++)
            {
                Vector4 other = PixelVector.Unpack(picture.Words(row)[column]);
                if (distances[column, row] < -Mixed)
                {
                    (ink, inks, energy) = (ink + other, inks + 1, energy + ColorMath.Energy(other));
                }
                else if (distances[column, row] is > Mixed and < Band + Mixed)
                {
                    (beside, besides) = (beside + other, besides + 1);
                }
            }
        }

        if (inks == 0 || besides == 0)
        {
            return null;
        }

        ink /= inks;
        float contrast = ColorMath.Energy((beside / besides) - ink), variance = (energy / inks) - ColorMath.Energy(ink);
        if (contrast < MathF.Max(LeastContrast, Plainness * variance))
        {
            return null;
        }

        // What lies beside may be a glow or a flame of any strength, so only the middle of the range counts as mixed.
        float gap = MathF.Sqrt(ColorMath.Energy(PixelVector.Unpack(picture.Words(y)[x]) - ink) / contrast);
        return 1 - Matte.Ramp(gap, 0.15f, 0.85f);
    }
}
