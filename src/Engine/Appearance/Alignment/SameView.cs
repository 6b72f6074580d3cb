using System.Numerics;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Appearance.Alignment;

/// <summary>
/// A target from the source's own camera needs no prediction where it still shows what the source does: the style shows what became
/// of that very spot.
/// </summary>
internal static class SameView
{
    private const double ThumbnailArea = 16_000;

    // Of the two thumbnails' detail. Two scenes with the same horizon stay far under it.
    private const float LeastCorrelation = 0.75f;

    // Mean differences in levels: up to the first is noise, and from the second something else stands there.
    private const float Same = 8, Different = 20;

    /// <summary>From 0 to 1, at a size of its own: where the target shows what the source does. Null when it is another view.</summary>
    public static FloatPlane? Find(Image source, Image target, Compute compute)
    {
        if (!source.Size.HasShapeOf(target.Size))
        {
            return null;
        }

        Size small = target.Size.AtMost(ThumbnailArea);
        Image before = Resampler.Resize(source, small, compute), now = Resampler.Resize(target, small, compute);
        if (Correlation(Detail(before, compute), Detail(now, compute)) < LeastCorrelation)
        {
            return null;
        }

        var differs = new FloatPlane(small, i => Matte.Ramp(before.Gap(i, now, i), Same, Different));
        float[] around = Blur.Box(differs, 1, compute).Values;
        return new(small, i => Math.Max(0, 1 - (3 * around[i])));
    }

    /// <summary>The target, changed pixel by pixel as the source was. Its alpha is how much of both photos can be seen there.</summary>
    public static Image Change(ScenePair pair, Image target, Compute compute)
    {
        Image source = Resampler.Resize(pair.Source, target.Size, compute);
        Image style = Resampler.Resize(pair.Style, pair.Style.Size.Scaled((double)target.Width / pair.Source.Width
            * pair.Pose.Scale * pair.Source.Size.LongSide / pair.Style.Size.LongSide), compute);
        Matrix3x2 map = pair.Pose.ToPixels(style.Size, target.Size);
        float area = (map.M11 * map.M22) - (map.M12 * map.M21);
        var changed = Image.Uninitialized(target.Size);
        compute.ForEachRow(target.Width, target.Height, y =>
        {
            Span<uint> row = changed.Words(y), before = source.Words(y), now = target.Words(y);
            for (int x = 0; x < row.Length; x++)
            {
                float across = x - map.M31, down = y - map.M32;
                int column = FastMath.Round(((across * map.M22) - (down * map.M21)) / area);
                int line = FastMath.Round(((down * map.M11) - (across * map.M12)) / area);
                Vector4 after = PixelVector.Unpack(style.Words(FastMath.Mirror(line, style.Height))[FastMath.Mirror(column, style.Width)]);
                Vector4 was = PixelVector.Unpack(before[x]);
                row[x] = PixelVector.Pack((PixelVector.Unpack(now[x]) - was + after) with { W = FastMath.Min(was.W, after.W) });
            }
        });
        return changed;
    }

    // Roots keep one strong edge, such as the horizon, from outweighing all the rest.
    private static float[] Detail(Image picture, Compute compute)
    {
        FloatPlane luma = Planes.Luminance(picture, compute);
        float[] own = luma.Values, around = Blur.Box(luma, 2, compute).Values;
        return new FloatPlane(luma.Size, i => (own[i] - around[i]) / MathF.Sqrt(1 + Math.Abs(own[i] - around[i]))).Values;
    }

    private static float Correlation(float[] first, float[] second)
    {
        float products = 0, firstSquares = 1, secondSquares = 1;
        for (int i = 0; i < first.Length; i++)
        {
            products += first[i] * second[i];
            firstSquares += first[i] * first[i];
            secondSquares += second[i] * second[i];
        }

        return products / MathF.Sqrt(firstSquares * secondSquares);
    }
}
