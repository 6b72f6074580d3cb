using Likewise.Engine.Artistic.Strokes;
using Likewise.Engine.Filters;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;

namespace Likewise.Engine.Artistic;

/// <summary>Repaints a photo with the strokes of one painting (Chang et al., Feature-Oriented Artistic Styles Transfer).</summary>
public static class ArtisticTransfer
{
    /// <summary>The shortest side that a painting or a photo may have: one patch.</summary>
    public const int SmallestSide = Quilt.LargePatch;

    private const double LargestUnscaledPhoto = 3e6, LargestEnlargedPainting = 8e6;

    // The time grows by as much.
    private const double MostAreaGain = 1.5625;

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

    /// <summary>The sizes at which the two pictures are worked on, with a brush of this scale.</summary>
    public static (Size Painting, Size Photo) WorkingSizes(Size painting, Size photo, double scale, ArtisticVariant variant)
    {
        // A larger brush paints a smaller photo, so that patches grow with the strokes and still hold them whole. Small faces would
        // be lost to that, so where they are drawn in strokes the painting is enlarged to meet the photo part of the way.
        double enlargement = Math.Min(1, scale);
        if (variant == ArtisticVariant.Strokes && scale > 1)
        {
            enlargement = Math.Sqrt(Math.Clamp(Math.Min(scale, LargestEnlargedPainting / painting.Area), 1, MostAreaGain));
        }

        return (painting.Scaled(enlargement), photo.Scaled(enlargement / scale));
    }

    /// <summary>Both pictures are RGBA. The result has the photo's size, and is transparent where either one is.</summary>
    public static ArtisticResult Run(Image painting, Image photo, ArtisticOptions options, Compute compute)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(painting.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfNotEqual(photo.Channels, Image.Rgba);
        ArgumentOutOfRangeException.ThrowIfLessThan(painting.Size.ShortSide, SmallestSide);
        ArgumentOutOfRangeException.ThrowIfLessThan(photo.Size.ShortSide, SmallestSide);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.TotalWeight);

        double scale = options.BrushScale ?? BrushScaleFor(painting.Size, photo.Size);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        var (paintingSize, photoSize) = WorkingSizes(painting.Size, photo.Size, scale, options.Variant);
        var (paints, subject) = (Resampler.Resize(painting, paintingSize, compute), Resampler.Resize(photo, photoSize, compute));
        PaintedPhoto painted = options.Variant == ArtisticVariant.Strokes
            ? StrokeTransfer.Run(paints, subject, options, compute)
            : PaperTransfer.Run(paints, subject, options, compute);
        Image picture = Resampler.Resize(painted.Picture, photo.Size, compute);
        Transparency.MultiplyAlpha(picture, photo);
        compute.Report(1);
        return new(picture, painted);
    }
}
