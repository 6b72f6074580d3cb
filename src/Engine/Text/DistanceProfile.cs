using System.Numerics;
using System.Runtime.CompilerServices;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;

namespace Likewise.Engine.Text;

/// <summary>A style's mean colour at each distance from an outline, and the variance around that mean.</summary>
internal sealed class DistanceProfile
{
    public const int BinsPerPixel = 4;

    private const int MinSamples = 24;

    /// <summary>An edge changes colour by this much within two pixels, and by at least half of what it does within six.</summary>
    private const float LeastEdge = 40;

    private readonly float _depth;
    private readonly int[] _counts;

    /// <param name="shape">The source glyph.</param>
    /// <param name="distances">Each pixel's distance from the outline in question, or NaN to leave it out.</param>
    /// <param name="style">Premultiplied RGBA.</param>
    /// <param name="spread">The share of its distance over which each bin is smoothed.</param>
    public DistanceProfile(GlyphShape shape, float[] distances, Image style, float spread)
    {
        _depth = MathF.Ceiling(shape.StrokeRadius);
        var sums = new Moments[BinsPerPixel * (int)(_depth + Math.Max(8 * _depth, shape.Size.ShortSide / 4))];
        (Colors, Variances) = (new Vector4[sums.Length], new float[sums.Length]);
        Span<uint> pixels = style.Words();
        for (int i = 0; i < pixels.Length; i++)
        {
            if (!float.IsNaN(distances[i]))
            {
                sums[Bin(distances[i])].Add(PixelVector.Unpack(pixels[i]));
            }
        }

        _counts = Array.ConvertAll(sums, sum => (int)sum.Count);

        // Sparse bins borrow from their neighbours.
        for (int bin = 0; bin < sums.Length; bin++)
        {
            Moments sum = sums[bin];
            for (int reach = 1; reach < sums.Length && (sum.Count < MinSamples || reach < spread * (bin - Bin(0))); reach++)
            {
                if (bin >= reach)
                {
                    sum.Add(sums[bin - reach]);
                }

                if (bin + reach < sums.Length)
                {
                    sum.Add(sums[bin + reach]);
                }
            }

            Colors[bin] = sum.Mean;
            Variances[bin] = MathF.Max(0, (float)(sum.Energy / sum.Count) - ColorMath.Energy(sum.Mean));
        }
    }

    public Vector4[] Colors { get; }

    public float[] Variances { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bin(float distance) => FastMath.Truncate(FastMath.Clamp(((distance + _depth) * BinsPerPixel) + 0.5f, 0, Colors.Length - 1));

    /// <summary><see cref="Bin"/> of many distances.</summary>
    public void Bins(ReadOnlySpan<float> distances, Span<uint> bins)
    {
        for (int i = 0; i < distances.Length; i += Vector<float>.Count)
        {
            Vector<float> bin = ((PixelLanes.Load(distances, i) + new Vector<float>(_depth)) * BinsPerPixel) + new Vector<float>(0.5f);
            PixelLanes.Store(FastMath.Truncate(FastMath.Min(FastMath.Max(bin, default), new(Colors.Length - 1))), bins, i);
        }
    }

    public float DistanceOf(float bin) => (bin / BinsPerPixel) - _depth;

    /// <summary>The change of colour for each pixel, over so many pixels to either side.</summary>
    public Vector4 Slope(int bin, float pixels)
    {
        int reach = (int)(pixels * BinsPerPixel);
        return (Colors[Math.Min(Colors.Length - 1, bin + reach)] - Colors[Math.Max(0, bin - reach)]) * BinsPerPixel / (2 * reach);
    }

    /// <summary>Replaces the means by medians, which keep flat colours and their edges clear of any pattern on them.</summary>
    /// <param name="distances">Those that it was made from.</param>
    /// <param name="style">The style that it was made from.</param>
    public void TakeMedians(float[] distances, Image style)
    {
        const int Enough = 64, Reach = 3;
        uint[] samples = new uint[Colors.Length * Enough];
        int[] counts = new int[Colors.Length], due = new int[Colors.Length];
        Span<uint> pixels = style.Words();
        for (int pixel = 0; pixel < distances.Length; pixel++)
        {
            // A bin's samples are spread evenly over its pixels.
            if (!float.IsNaN(distances[pixel]) && Bin(distances[pixel]) is var bin && (due[bin] += Enough) >= _counts[bin])
            {
                due[bin] = Math.Min(due[bin] - _counts[bin], _counts[bin] - 1);
                samples[(bin * Enough) + counts[bin]++] = pixels[pixel];
            }
        }

        uint[] medians = new uint[counts.Length];
        for (int bin = 0; bin < medians.Length; bin++)
        {
            medians[bin] = counts[bin] >= Reach
                ? ColorMath.Median(samples.AsSpan(bin * Enough, counts[bin]))
                : PixelVector.Pack(Colors[bin]);
        }

        for (int bin = 0; bin < Colors.Length; bin++)
        {
            int reach = Math.Min(Reach, Math.Min(bin, Colors.Length - 1 - bin));
            Vector4 median = PixelVector.Unpack(ColorMath.Median(medians.AsSpan(bin - reach, (2 * reach) + 1)));
            (Colors[bin], Variances[bin]) = (median, Variances[bin] + ColorMath.Energy(Colors[bin] - median));
        }
    }

    /// <summary>The distances at which the colour steps: the outline, and the borders of hard rims.</summary>
    public float[] Edges()
    {
        List<float> edges = [];
        for (int bin = BinsPerPixel; bin < Colors.Length - BinsPerPixel; bin++)
        {
            if (IsStep(bin) && IsPeak(bin))
            {
                edges.Add(DistanceOf(bin));
            }
        }

        return [.. edges];

        bool IsStep(int bin) =>
            2 * MathF.Sqrt(ColorMath.Energy(Slope(bin, 1))) > MathF.Max(LeastEdge, 3 * MathF.Sqrt(ColorMath.Energy(Slope(bin, 3))));

        // Of equal peaks, the first counts.
        bool IsPeak(int bin)
        {
            for (int away = 1; away <= BinsPerPixel; away++)
            {
                if (Steepness(bin - away) >= Steepness(bin) || Steepness(bin + away) > Steepness(bin))
                {
                    return false;
                }
            }

            return true;
        }

        float Steepness(int bin) => ColorMath.Energy(Slope(bin, 0.5f));
    }

    // Doubles, because a float stops counting long before a large background has been added up.
    private struct Moments
    {
        public double Energy, Count;

        private double _red, _green, _blue, _alpha;

        public readonly Vector4 Mean =>
            new((float)(_red / Count), (float)(_green / Count), (float)(_blue / Count), (float)(_alpha / Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector4 color)
        {
            (_red, _green, _blue, _alpha) = (_red + color.X, _green + color.Y, _blue + color.Z, _alpha + color.W);
            (Energy, Count) = (Energy + ColorMath.Energy(color), Count + 1);
        }

        public void Add(Moments other)
        {
            (_red, _green, _blue, _alpha) = (_red + other._red, _green + other._green, _blue + other._blue, _alpha + other._alpha);
            (Energy, Count) = (Energy + other.Energy, Count + other.Count);
        }
    }
}
