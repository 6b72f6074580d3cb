using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.StyleBlit;

namespace Likewise.Engine.Portrait;

/// <summary>
/// Paints a photo, or a clip's frames in order. Segments are RGBA pictures in which hair is red, skin green, clothes blue and the
/// background black.
/// </summary>
/// <param name="style">The prepared painting.</param>
/// <param name="options">The library's.</param>
/// <param name="search">The quality of the patch search that paints the faces, or null to paint them with chunks like the rest.</param>
/// <param name="photo">The faces of the one photo that will be painted, or none for a clip.</param>
/// <param name="compute">Threads.</param>
public sealed class PortraitPainter(PortraitStyle style, PortraitOptions options, Quality? search, FaceLandmarks[] photo, Compute compute)
{
    private readonly PortraitStylizer _stylizer = new(
        style, options, search is { } quality ? new PatchMatcher(quality, options.Chunks.Seed, compute with { Progress = null }) : null,
        photo, new(compute.Threads, compute.For));

    /// <summary>The parts whose colours are to be the painting's, though it lacks them.</summary>
    public IEnumerable<string> LackingParts => options is { Mode: PortraitMode.Person, Colors: PortraitColors.Style }
        ? style.Palette.Lacking.Select(part => part.ToString().ToLowerInvariant())
        : [];

    /// <summary>Why landmarks cannot be a face on a picture of the given size, or null.</summary>
    public static string? Fault(FaceLandmarks face, Size picture) => FaceShape.FaultOn(face.Points, picture.Width, picture.Height);

    /// <summary>An RGBA image as the library reads and writes it.</summary>
    public static Frame FrameOf(Image image)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(image.Channels, Image.Rgba);
        return new(new(image.Width, image.Height), image.Pixels);
    }

    /// <summary>Unpacks the built-in networks that find faces and people, which would otherwise wait for their first use.</summary>
    public static void UnpackModels() =>
        _ = (BuiltInModels.NearFaces, BuiltInModels.Mesh, BuiltInModels.FarFaces, BuiltInModels.People);

    /// <summary>Prepares a painting, with its segments at its own size if they are not to be found.</summary>
    public static PortraitStyle Prepare(Image painting, FaceLandmarks face, float appearanceWeight, Image? segments) =>
        PortraitStyle.Create(FrameOf(painting), face, appearanceWeight, segments is null ? null : Picture.From(FrameOf(segments)));

    /// <summary>A painting's segments, as <see cref="Prepare"/> would find them.</summary>
    public static Image FindSegments(Image painting, FaceLandmarks face)
    {
        PartMap parts = Figures.Find(FrameOf(painting), face);
        var segments = new Image(painting.Width, painting.Height);
        for (int y = 0; y < segments.Height; y++)
        {
            Span<uint> row = segments.Words(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = PartMap.Color(parts.At(new(x, y)));
            }
        }

        return segments;
    }

    /// <param name="frame">The photo or frame.</param>
    /// <param name="faces">Its faces.</param>
    /// <param name="given">Its segments, at any size of its shape, if they are not to be found.</param>
    /// <param name="used">An image of its size that takes the segments that were used, if they are wanted.</param>
    public void PaintInPlace(Image frame, ReadOnlySpan<FaceLandmarks> faces, Image? given, Image? used)
    {
        PartMap? parts = given is null ? null : new(Picture.From(FrameOf(given)), Picture.Scaling((float)given.Width / frame.Width));
        _stylizer.Stylize(FrameOf(frame), faces, FrameOf(frame), parts, used is null ? default : FrameOf(used));
    }
}
