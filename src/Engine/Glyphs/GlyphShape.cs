using System.Runtime.CompilerServices;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Glyphs;

/// <summary>A glyph's outline, skeleton and stroke width (Yang et al. 2017, section 3.2.2).</summary>
public sealed class GlyphShape
{
    // The narrowest fifth of the outline is corners and tips, whose distance to the skeleton is no stroke's width.
    private const double OutlierShare = 0.2;

    // The nearest outline points on either side of a skeleton pixel are over 104° apart, which prunes the branches into corners.
    private const float BranchCosine = -0.25f;

    // Such a skeleton deepens by at most cos 52° for each pixel. The side of a stroke deepens by at least cos 45°, across or down.
    private const float SideSlope = 0.68f;

    private readonly int[] _nearestOutline;

    /// <summary>Within the ink's box, as the <see cref="Skeleton"/> is.</summary>
    private readonly int[] _nearestSkeleton;

    private readonly float _leastRadius;

    /// <param name="mask">One channel, with both ink and background.</param>
    /// <param name="compute">Threads and cancellation.</param>
    public GlyphShape(Image mask, Compute compute)
    {
        if (mask.Channels != 1 || !GlyphMask.HasOutline(mask))
        {
            throw new ArgumentException("A glyph's mask has one channel, with both ink and background.", nameof(mask));
        }

        (Mask, Room) = (mask, Margins.Around(mask));
        var outline = new GlyphOutline(mask, compute);
        (_nearestOutline, SignedDistance) = (outline.Nearest, outline.SignedDistance);
        Skeleton = new(InkSize.Width, InkSize.Height, 1);
        compute.ForEachRow(Skeleton.Width, Skeleton.Height, FindSkeleton);
        _nearestSkeleton = DistanceTransform.Nearest(Skeleton.Pixels, InkSize, compute);
        (_leastRadius, float alongOutline) = FitRadii(outline.Pixels);

        // A stroke's mean depth is half its radius. The outline of a ragged mass tells only how thin its spikes are.
        StrokeRadius = MathF.Max(alongOutline, MeanDepth());
    }

    public Image Mask { get; }

    public Size Size => Mask.Size;

    /// <summary>The size of the box around the ink.</summary>
    public Size InkSize => new(Mask.Width - Room.Left - Room.Right, Mask.Height - Room.Top - Room.Bottom);

    /// <summary>The room between the ink and the frame.</summary>
    public Margins Room { get; }

    /// <summary>Pixels to the outline, to a fraction of a pixel. Negative in the ink.</summary>
    internal FloatPlane SignedDistance { get; }

    /// <summary>255 along the middle of each stroke, in the box around the ink.</summary>
    internal Image Skeleton { get; }

    /// <summary>Half the width of a typical stroke, in pixels.</summary>
    public float StrokeRadius { get; }

    /// <summary>A byte, a distance and an index for each pixel, and a further byte and index in the ink's box.</summary>
    public long Bytes => (9 * Size.Area) + (5 * InkSize.Area);

    /// <summary>Eq 6: 0 on the skeleton, 1 on the outline, and 1 more for every <paramref name="unit"/> pixels outside.</summary>
    internal FloatPlane NormalizedDistance(float unit) => new(Size, pixel => Normalize(SignedDistance.Values[pixel], pixel, unit));

    /// <summary>The same for one signed distance, taken at or beside a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal float Normalize(float distance, int pixel, float unit)
    {
        float radius = distance >= 0 ? unit : FastMath.Max(RadiusAt(_nearestOutline[pixel]), _leastRadius);
        return FastMath.Max(0, 1 + (distance / radius));
    }

    private float MeanDepth()
    {
        (double sum, int count) = (0, 0);
        foreach (int pixel in PositionHash.Picks(SignedDistance.Values.Length, 2000))
        {
            if (SignedDistance.Values[pixel] is < 0 and var distance)
            {
                (sum, count) = (sum - distance, count + 1);
            }
        }

        return (float)(sum / Math.Max(1, count));
    }

    private void FindSkeleton(int row)
    {
        int y = Room.Top + row, left = Room.Left;
        Span<byte> ink = Mask.Row(y), skeleton = Skeleton.Row(row);
        Span<float> own = SignedDistance.Row(y), above = SignedDistance.Row(Math.Max(0, y - 1));
        Span<float> below = SignedDistance.Row(Math.Min(Mask.Height - 1, y + 1));
        for (int x = left; x < left + skeleton.Length; x++)
        {
            if (ink[x] >= GlyphMask.Half)
            {
                float beside = FastMath.Min(own[Math.Max(0, x - 1)], own[Math.Min(own.Length - 1, x + 1)]);
                if (own[x] - FastMath.Min(beside, FastMath.Min(above[x], below[x])) < SideSlope && IsMedial(x, y))
                {
                    skeleton[x - left] = byte.MaxValue;
                }
            }
        }
    }

    // The medial axis from the nearest outline points (Hesselink and Roerdink 2008), and the peaks, for dots and hairlines.
    private bool IsMedial(int x, int y)
    {
        int width = Mask.Width;
        float own = SignedDistance[x, y];
        var (ownY, ownX) = Math.DivRem(_nearestOutline[(y * width) + x], width);
        bool isPeak = true;
        for (int row = Math.Max(0, y - 1); row <= Math.Min(Mask.Height - 1, y + 1); row++)
        {
            for (int column = Math.Max(0, x - 1); column <= Math.Min(width - 1, x + 1); column++)
            {
                float other = SignedDistance[column, row];
                isPeak &= own <= other;
                if ((row == y) != (column == x) && own <= other && other < -1.5f)
                {
                    var (otherY, otherX) = Math.DivRem(_nearestOutline[(row * width) + column], width);
                    float ax = ownX - x, ay = ownY - y, bx = otherX - column, by = otherY - row;
                    if ((ax * bx) + (ay * by) < BranchCosine * MathF.Sqrt(((ax * ax) + (ay * ay)) * ((bx * bx) + (by * by))))
                    {
                        return true;
                    }
                }
            }
        }

        return isPeak;
    }

    private float RadiusAt(int outlinePixel)
    {
        var (y, x) = Math.DivRem(outlinePixel, Mask.Width);
        (x, y) = (x - Room.Left, y - Room.Top);
        int nearest = _nearestSkeleton[(y * Skeleton.Width) + x];
        return DistanceTransform.Between(x, y, nearest, Skeleton.Width) - SignedDistance.Values[outlinePixel];
    }

    /// <summary>Eq 5: a line through the sorted radii, fitted between the ranks of 20 and 80 %, read at 20 and 50 %.</summary>
    private (float Least, float Mean) FitRadii(int[] outline)
    {
        // Whole numbers, whose sort needs no compiling at run time.
        const double Steps = 64;
        int[] radii = Array.ConvertAll(outline, pixel => (int)(Steps * RadiusAt(pixel)));
        Array.Sort(radii);
        int skipped = (int)(OutlierShare * radii.Length), count = radii.Length - (2 * skipped);
        double middle = (count - 1) / 2.0, sum = 0, moment = 0, spread = 0;
        for (int i = 0; i < count; i++)
        {
            sum += radii[skipped + i];
            moment += (i - middle) * radii[skipped + i];
            spread += (i - middle) * (i - middle);
        }

        double mean = sum / count / Steps, slope = spread > 0 ? moment / spread / Steps : 0;
        return ((float)Math.Max(0.5, mean - (slope * middle)), (float)Math.Max(0.5, mean));
    }
}
