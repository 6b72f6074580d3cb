using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>Repaints a photo with the strokes of one painting (Chang et al., Feature-Oriented Artistic Styles Transfer).</summary>
public static class ArtisticTransfer
{
    /// <summary>The shortest side that a painting or a photo may have: one patch.</summary>
    public const int SmallestSide = Quilt.LargePatch;

    private const double LargestUnscaledPhoto = 3e6;
    private const float UsualContrast = 55;

    /// <summary>
    /// The painting's own size, unless its strokes would swamp a smaller photo or be lost in a very large one.
    /// </summary>
    public static double BrushScaleFor(Size painting, Size photo)
    {
        double matched = Math.Sqrt((double)photo.Area / painting.Area);
        double largest = Math.Clamp(Math.Sqrt(photo.Area / LargestUnscaledPhoto), 1, photo.ShortSide < 4 * SmallestSide ? 1 : 2);
        double scale = Math.Min(matched, largest);
        return Math.Ceiling(20 * Math.Max(scale, Math.Min(1, 2.0 * SmallestSide / painting.ShortSide))) / 20;
    }

    /// <summary>Both pictures are RGBA. The result has the photo's size, and is transparent where either one is.</summary>
    public static ArtisticResult Run(Image painting, Image photo, ArtisticOptions options, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(painting.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfNotEqual(photo.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfLessThan(painting.Size.ShortSide, SmallestSide);
        ArgumentOutOfRangeException.ThrowIfLessThan(photo.Size.ShortSide, SmallestSide);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.TotalWeight);

        // A larger brush paints a smaller photo, so that patches grow with the strokes and still hold them whole.
        double scale = options.BrushScale ?? BrushScaleFor(painting.Size, photo.Size);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        Image subject = Shrink(photo, 1 / scale, compute);
        var (problem, map) = compute.Both(
            () => new PaintingProblem(Shrink(painting, scale, compute), subject, options, compute),
            () => new SalientMap(
                subject, Math.Clamp(UsualContrast / (ColorStatistics.Of(subject).Luminance.Deviation + 1), 1, 3), compute));
        Compute laying = compute.Step(0.1, options.Quality == Quality.Best ? 0.4 : 0.95);
        if (options.Variant == ArtisticVariant.Patch)
        {
            new Quilt(problem, options.Quality).Paint(map, options.Seed, laying);
        }
        else
        {
            new PixelPainter(problem, options.Quality, options.Seed).Paint(laying);
        }

        if (options.Quality == Quality.Best)
        {
            Refinement.Run(problem, options, compute.Step(0.4, 0.95));
        }

        Image picture = Resampler.Resize(ContentBlend.Apply(problem, subject, map, options, compute), photo.Size, compute);
        Transparency.MultiplyAlpha(picture, photo);

        compute.Report(1);
        return new(picture, subject.Size, map);
    }

    private static Image Shrink(Image image, double scale, Compute compute) =>
        scale >= 1 ? image : Resampler.Resize(image, image.Size.Scaled(scale), compute);
}
