using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Engine.Threads;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Glyphs;

/// <summary>Reads a target file, or the entries of a zip of them, as masks with the room that the request asks for.</summary>
internal sealed class TargetFile(MethodRequest request, InputReader reader, FormFile file, Lazy<GlyphShape> source)
{
    /// <summary>An SVG's strokes are measured on a drawing with this long side.</summary>
    public const int TrialSide = 768;

    /// <summary>An SVG is never drawn larger.</summary>
    private const int LargestSide = 4096;

    /// <summary>Ink that is within this share of its own short side of an edge, or a few pixels, was cropped and not placed.</summary>
    private const double CroppedShare = 0.03, CroppedPixels = 2;

    /// <summary>The pixels to each of an SVG's own. The first SVG decides, so that the glyphs of a set keep their proportions.</summary>
    private double? _vectorScale;

    public FormFile File => file;

    /// <exception cref="MediaException">A mask of this size, with its room, is too large.</exception>
    public static Size RequireWithinLimit(Size size, Limits limits)
    {
        if (size.Area > limits.MaxMegapixels * 1e6)
        {
            throw new MediaException(
                FormattableString.Invariant($"would be {size} with its margin, over the limit of {limits.MaxMegapixels} megapixels"));
        }

        return size;
    }

    /// <summary>The size of the file's mask. An SVG is drawn small for it.</summary>
    public Size Measure() => WithContent(Measure);

    public Image Read() => WithContent(content =>
    {
        Image picture = Decode(content, reader.Compute);
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        return MaskOf(picture, RoomFor(content), reader.Compute);
    });

    /// <exception cref="MediaException">It is no picture, or is over the limits with its room.</exception>
    public Size Measure(Stream content) =>
        RequireWithinLimit(RoomFor(content).Enlarge(VectorSize(content) ?? ImageDecoder.Measure(content, reader.Limits)), reader.Limits);

    /// <exception cref="MediaException">It is no picture, or shows no glyph.</exception>
    public Image Read(Stream content, Compute compute) => MaskOf(Decode(content, compute), RoomFor(content), compute);

    /// <summary>Whether a mask has been cropped to its ink, as a logo often is, and no margin was asked for.</summary>
    public bool NeedsRoom(Image mask)
    {
        if (request.IsGiven(GlyphFields.Margin))
        {
            return false;
        }

        (int left, int top, int right, int bottom) = Margins.Around(mask);
        int inkSide = Math.Min(mask.Width - left - right, mask.Height - top - bottom);
        return Math.Min(Math.Min(left, right), Math.Min(top, bottom)) <= Math.Max(CroppedPixels, CroppedShare * inkSide);
    }

    /// <summary>The room that a mask lacks for the effect at a magnification.</summary>
    public Margins MissingRoom(Image mask, double scale)
    {
        if (!NeedsRoom(mask))
        {
            return default;
        }

        Warn(new("glyph_at_edge", $"has ink at its edge, so room was added for the effect; {GlyphFields.Margin.Name}=0 keeps its size"));
        Margins room = GlyphFiles.RoomForEffect(source.Value, scale);
        InputReader.Read(file, _ => RequireWithinLimit(room.Enlarge(mask.Size), reader.Limits));
        return room;
    }

    private static bool IsVector(Stream content) => FileTypes.Of(content) == FileType.Svg;

    private T WithContent<T>(Func<Stream, T> read) => InputReader.Read(file, path =>
    {
        using FileStream content = System.IO.File.OpenRead(path);
        return read(content);
    });

    private Margins RoomFor(Stream content)
    {
        if (request.Optional(GlyphFields.Margin) is { } margin)
        {
            return new(margin);
        }

        return IsVector(content) ? GlyphFiles.RoomForEffect(source.Value) : default;
    }

    private Image Decode(Stream content, Compute compute) => Decode(content, VectorSize(content), compute);

    private Image Decode(Stream content, Size? vectorSize, Compute compute) => ImageDecoder.Decode(
        content, reader.Limits, new() { Color = ColorHandling.AsStored, VectorSize = vectorSize, Warn = Warn }, compute.Cancellation);

    private Image MaskOf(Image picture, Margins room, Compute compute) =>
        room.Enlarge(GlyphFiles.FindInk(picture, request, GlyphFields.Ink, compute, Warn));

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
