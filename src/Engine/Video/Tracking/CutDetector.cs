using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Likewise.Engine.Flow;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Video.Tracking;

/// <summary>
/// Tells a cut from motion: on thumbnails, it measures how much of two frames no flow can explain. Correlation is blind to
/// a flash, and the measure is symmetric, so that passes in either direction find the same cuts.
/// </summary>
internal static class CutDetector
{
    private const int LargestThumbnail = 16_000;
    private const int Block = EightPixels.Count;
    private const int HueSpacing = 11;
    private const float MinCorrelation = 0.75f;

    // In levels of 255: the variance of a block without detail, and the changes that a block may undergo within a shot.
    private const float FlatVariance = 6;
    private const float MaxFlatChange = 40;
    private const float MaxHueChange = 45;

    // Flat blocks, such as letterbox bars, agree across any cut, so they decide only when there is nothing else.
    private const float FlatWeight = 0.03f;

    /// <summary>The level of the pyramid, for footage of this size, at which frames are compared.</summary>
    public static int LevelFor(Size size) =>
        Math.Min(int.Log2(Footage.ScaleFor(size, LargestThumbnail)), LumaPyramid.SizesFor(size).Length - 1);

    /// <summary>From 0 for frames that differ only by motion to 1 for frames with nothing in common.</summary>
    public static float Difference(Footage a, Footage b, OpticalFlow there, OpticalFlow back, Compute compute)
    {
        int level = LevelFor(a.Colors.Size);
        var (forwards, backwards) = compute.Both(
            () => Unexplained(a, b, there.At(level), back.At(level), level),
            () => Unexplained(b, a, back.At(level), there.At(level), level));
        return (forwards + backwards) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector2 Hue(Image colors, Vector2 point)
    {
        Span<byte> pixel = colors.Pixel(
            Math.Clamp(FastMath.Truncate(point.X), 0, colors.Width - 1), Math.Clamp(FastMath.Truncate(point.Y), 0, colors.Height - 1));
        return new(pixel[0] - pixel[1], pixel[2] - pixel[1]);
    }

    /// <summary>Over a block and the other plane's at a shift from it: the sums of each, of their squares and of their product.</summary>
    private static (Vector2 Sums, Vector2 Squares, float Products) Moments(
        FloatPlane own, int left, int top, FloatPlane other, Vector2 shift)
    {
        float x = FastMath.Clamp(left + shift.X, -Block, other.Width), y = FastMath.Clamp(top + shift.Y, -Block, other.Height);
        EightPixels here = own.At(left, top), there = other.At(FastMath.Truncate(MathF.Floor(x)), FastMath.Truncate(MathF.Floor(y)));
        Vector256<float> rightward = Vector256.Create(x - MathF.Floor(x));
        Vector256<float> a = default, b = default, aa = default, bb = default, ab = default;
        for (int row = 0; row < Block; row++)
        {
            Vector256<float> upper = there.Between(rightward, row), level = here[0, row];
            Vector256<float> moved = upper + ((there.Between(rightward, row + 1) - upper) * (y - MathF.Floor(y)));
            a += level;
            b += moved;
            aa += level * level;
            bb += moved * moved;
            ab += level * moved;
        }

        return (new(EightPixels.Sum(a), EightPixels.Sum(b)), new(EightPixels.Sum(aa), EightPixels.Sum(bb)), EightPixels.Sum(ab));
    }

    private static float Unexplained(Footage from, Footage to, Motion there, Motion back, int level)
    {
        FloatPlane own = from.Luma.Levels[level], other = to.Luma.Levels[level];
        float scale = 1 << level, total = 0, unexplained = 0;
        for (int top = 0; top < own.Height; top += Block)
        {
            for (int left = 0; left < own.Width; left += Block)
            {
                Vector2 center = ((new Vector2(left, top) + new Vector2(Block / 2)) * scale) - new Vector2(0.5f);
                Vector2 shift = there.At(center), hue = default;
                var (sums, squares, products) = Moments(own, left, top, other, shift / scale);
                for (int i = 0; i < Block * Block; i += HueSpacing)
                {
                    int x = Math.Min(left + (i % Block), own.Width - 1), y = Math.Min(top + (i / Block), own.Height - 1);
                    Vector2 point = new Vector2(x + 0.5f, y + 0.5f) * scale;
                    hue += Hue(from.Colors, point) - Hue(to.Colors, point + shift);
                }

                Vector2 means = sums / (Block * Block), variances = (squares / (Block * Block)) - (means * means);
                float covariance = (products / (Block * Block)) - (means.X * means.Y), detail = Math.Max(variances.X, variances.Y);
                bool alike = detail < FlatVariance
                    ? Math.Abs(means.X - means.Y) < MaxFlatChange
                    : covariance > MinCorrelation * MathF.Sqrt(Math.Max(1, variances.X * variances.Y)) && back.Undoes(center, shift);
                alike &= FastMath.SquaredLength(hue / ((Block * Block / HueSpacing) + 1)) < MaxHueChange * MaxHueChange;
                float weight = detail < FlatVariance ? FlatWeight : detail / (detail + (4 * FlatVariance));
                total += weight;
                unexplained += alike ? 0 : weight;
            }
        }

        return unexplained / total;
    }
}
