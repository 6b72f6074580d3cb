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

    private readonly int[] _nearestOutline;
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
        Skeleton = new(mask.Width, mask.Height, 1);
        compute.ForEachRow(mask.Width, mask.Height, FindSkeleton);
        _nearestSkeleton = DistanceTransform.Nearest(Skeleton.Pixels, Size, compute);
        (_leastRadius, float alongOutline) = FitRadii(outline.Depths);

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

    /// <summary>255 along the middle of each stroke.</summary>
    public Image Skeleton { get; }

    /// <summary>Half the width of a typical stroke, in pixels.</summary>
    public float StrokeRadius { get; }

    public long Bytes => BytesAt(Size);

    /// <summary>What a shape holds: two bytes, a distance and two indexes for each pixel.</summary>
    public static long BytesAt(Size size) => 14 * size.Area;

    /// <summary>Eq 6: 0 on the skeleton, 1 on the outline, and 1 more for every <paramref name="unit"/> pixels outside.</summary>
    internal FloatPlane NormalizedDistance(float unit, Compute compute)
    {
        var result = new FloatPlane(Mask.Width, Mask.Height);
        compute.ForRows(Mask.Width, Mask.Height, (first, end) =>
        {
            for (int i = first * Mask.Width; i < end * Mask.Width; i++)
            {
                float distance = SignedDistance.Values[i];
                float radius = distance >= 0 ? unit : FastMath.Max(RadiusAt(_nearestOutline[i]), _leastRadius);
                result.Values[i] = FastMath.Max(0, 1 + (distance / radius));
            }
        });
        return result;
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

    private void FindSkeleton(int y)
    {
        Span<byte> ink = Mask.Row(y), row = Skeleton.Row(y);
        for (int x = 0; x < ink.Length; x++)
        {
            row[x] = ink[x] >= GlyphMask.Half && IsMedial(x, y) ? byte.MaxValue : (byte)0;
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
        return DistanceTransform.Between(x, y, _nearestSkeleton[outlinePixel], Mask.Width) - SignedDistance.Values[outlinePixel];
    }

    /// <summary>Eq 5: a line through the sorted radii, fitted between the ranks of 20 and 80 %, read at 20 and 50 %.</summary>
    private (float Least, float Mean) FitRadii(byte[] outline)
    {
        // Whole numbers, whose sort needs no compiling at run time.
        const double Steps = 64;
        var radii = new List<int>();
        for (int i = 0; i < outline.Length; i++)
        {
            if (outline[i] != 0)
            {
                radii.Add((int)(Steps * RadiusAt(i)));
            }
        }

        radii.Sort();
        int skipped = (int)(OutlierShare * radii.Count), count = radii.Count - (2 * skipped);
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
