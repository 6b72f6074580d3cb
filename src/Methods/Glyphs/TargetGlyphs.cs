using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Glyphs;

/// <summary>Reads a target file, or the entries of a zip of them, as masks with the room that the request asks for.</summary>
internal sealed class TargetGlyphs(MethodRequest request, InputReader reader, FormFile file, Lazy<GlyphShape> source)
{
    /// <summary>An SVG's strokes are measured on a drawing with this long side, and it is never drawn larger than the other.</summary>
    private const int TrialSide = 768, LargestSide = 4096;

    /// <summary>The pixels to each of an SVG's own. The first SVG decides, so that the glyphs of a set keep their proportions.</summary>
    private double? _vectorScale;

    public FormFile File => file;

    /// <summary>The size of the file's mask, from its header.</summary>
    public Size Measure() => WithContent(Measure);

    public Image Read() => WithContent(content =>
    {
        Image picture = Decode(content, reader.Compute);
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return MaskOf(picture, RoomFor(content), reader.Compute);
    });

    /// <exception cref="MediaException">It is no picture, or is over the limits with its room.</exception>
    public Size Measure(Stream content)
    {
        Size own = ImageDecoder.Measure(content, reader.Limits), size = RoomFor(content).Enlarge(VectorSize(content) ?? own);
        return size.Area <= reader.Limits.MaxMegapixels * 1e6
            ? size
            : throw new MediaException(
                FormattableString.Invariant(
                    $"would be {size} with its margin, over the limit of {reader.Limits.MaxMegapixels} megapixels"));
    }

    /// <exception cref="MediaException">It is no picture, or shows no glyph.</exception>
    public Image Read(Stream content, Compute compute) => MaskOf(Decode(content, compute), RoomFor(content), compute);

    private static bool IsVector(Stream content) => FileTypes.Of(content) == FileType.Svg;

    private T WithContent<T>(Func<Stream, T> read) => InputReader.Read(file, path =>
    {
        using FileStream content = System.IO.File.OpenRead(path);
        return read(content);
    });

    private Margins RoomFor(Stream content) =>
        request.Optional(GlyphFields.Margin) is { } margin ? new(margin)
        : IsVector(content) ? GlyphFiles.RoomForEffect(source.Value)
        : default;

    private Image Decode(Stream content, Compute compute) => Decode(content, VectorSize(content), compute);

    private Image Decode(Stream content, Size? vectorSize, Compute compute) => ImageDecoder.Decode(
        content, reader.Limits, new() { Color = ColorHandling.AsStored, VectorSize = vectorSize, Warn = Warn }, compute.Cancellation);

    private Image MaskOf(Image picture, Margins room, Compute compute)
    {
        Image mask = GlyphFiles.FindInk(picture, request, GlyphFields.Ink, compute, Warn);
        if (room == default && !request.IsGiven(GlyphFields.Margin)
            && Margins.Around(mask) is { Left: 0 } or { Top: 0 } or { Right: 0 } or { Bottom: 0 })
        {
            Warn(new("glyph_at_edge", $"has ink at its edge, where the effect is cut off; {GlyphFields.Margin.Name} adds room"));
        }

        return room.Enlarge(mask);
    }

    private Size? VectorSize(Stream content)
    {
        if (!IsVector(content))
        {
            return null;
        }

        Size own = ImageDecoder.Measure(content, reader.Limits);
        if (_vectorScale is null)
        {
            double trial = (double)TrialSide / own.LongSide;
            Image mask =
                GlyphFiles.FindInk(Decode(content, own.Scaled(trial), reader.Compute), request, GlyphFields.Ink, reader.Compute, Warn);

            // The picture's edge is no outline, so a stroke along it would count double.
            var shape = new GlyphShape(new Margins(1).Enlarge(mask), reader.Compute);

            // A solid shape is all one stroke, and would shrink to a dot.
            double least = (double)source.Value.InkSize.ShortSide / shape.InkSize.LongSide;
            _vectorScale = trial * Math.Max(least, GlyphFiles.MatchingScale(source.Value, shape.StrokeRadius, shape.InkSize.ShortSide));
        }

        return own.Scaled(Math.Min(_vectorScale.Value, (double)LargestSide / own.LongSide));
    }

    private void Warn(MediaWarning warning) => reader.Warn(file, warning);
}
