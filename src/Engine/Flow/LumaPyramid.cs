using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Flow;

/// <summary>A frame's brightness at sizes that halve, the finest first. One pyramid serves frame after frame.</summary>
internal sealed class LumaPyramid(Size size)
{
    private const int SmallestSide = 12;

    private readonly Resampler[] _halvings =
        Array.ConvertAll(SizesFor(size)[..^1], fine => new Resampler(fine, fine.Halved(), ResampleFilter.Tent, pitch: 2));

    public FloatPlane[] Levels { get; } = Array.ConvertAll(SizesFor(size), level => FloatPlane.Padded(level));

    public static Size[] SizesFor(Size size)
    {
        List<Size> sizes = [size];
        while (size.ShortSide >= (2 * SmallestSide) - 1)
        {
            sizes.Add(size = size.Halved());
        }

        return [.. sizes];
    }

    /// <param name="image">Four channels, at the size of the finest level.</param>
    /// <param name="compute">The threads to use.</param>
    public void Load(Image image, Compute compute)
    {
        image.Size.Require(size);
        compute.ForEachRow(size.Width, size.Height, y =>
        {
            Luma.Row(image.Words(y), Levels[0].Row(y));
            Levels[0].ExtendRow(y);
        });
        for (int level = 1; level < Levels.Length; level++)
        {
            var (fine, coarse, halving) = (Levels[level - 1], Levels[level], _halvings[level - 1]);
            compute.ForEachRow(fine.Width, coarse.Height, y =>
            {
                halving.Row(fine, y, coarse.Row(y));
                coarse.ExtendRow(y);
            });
        }
    }
}
