using Likewise.Engine.Imaging;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>
/// Paints the faces of a photo, or of a clip's frames in order: with chunks, or at the best quality with the patch search.
/// </summary>
public sealed class PortraitPainter(PortraitStyle style, PortraitOptions options, Quality quality, Compute compute)
{
    private readonly PortraitStylizer _stylizer = new(
        style, options, quality == Quality.Best
            ? new FaceStylePainter(style.AppearanceWeight, options.Chunks.Seed, compute with { Progress = null })
            : null);

    /// <summary>Why landmarks cannot be a face on a picture of the given size, or null.</summary>
    public static string? Fault(FaceLandmarks face, Size picture) => FaceShape.FaultOn(face.Points, picture.Width, picture.Height);

    /// <summary>An RGBA image as the library reads and writes it.</summary>
    public static Frame FrameOf(Image image)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Channels, Image.Rgba);
        return new(new(image.Width, image.Height), image.Pixels);
    }

    public void PaintInPlace(Image frame, ReadOnlySpan<FaceLandmarks> faces) => _stylizer.Stylize(FrameOf(frame), faces, FrameOf(frame));
}
