using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Planning;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.Glyphs;

/// <summary>A request's one target, typed or from a file. It is measured at once, and drawn when its mask is first needed.</summary>
internal sealed class TargetGlyph
{
    private const long BytesPerTypedPixel = 8;
    private const double SecondsPerPixel = 0.1e-6, SecondsPerCharacter = 0.001;

    /// <summary>What a picture's mask and shape take.</summary>
    private const long BytesPerShapePixel = 32;

    /// <summary>What typed text or an SVG counts as until it has been measured.</summary>
    private static readonly Size Unmeasured = new(TargetFile.TrialSide, TargetFile.TrialSide);

    private readonly Lazy<Image> _mask;
    private readonly TargetFile? _file;

    /// <param name="request">Has text unless there is a file.</param>
    /// <param name="reader">Reads the file or the font.</param>
    /// <param name="file">The target file.</param>
    /// <param name="source">The example's glyph, whose strokes size text and an SVG.</param>
    /// <param name="plan">May know the font size already.</param>
    public TargetGlyph(MethodRequest request, InputReader reader, FormFile? file, Lazy<GlyphShape> source, GlyphPlan plan)
    {
        Field = file?.Field ?? TypedText.Text.Name;
        if (file is null)
        {
            Typed = TypedText.Read(request, reader, source, plan);
            (Size, _mask) = (Typed.Size, reader.Later(Stage.Decode, Typed.Draw));
        }
        else
        {
            _file = new(request, reader, file, source);
            (Size, _mask) = (_file.Measure(), reader.Later(Stage.Decode, _file.Read));
        }
    }

    /// <summary>The field to blame for its size.</summary>
    public string Field { get; }

    public TypedText? Typed { get; }

    /// <summary>The size of <see cref="Mask"/>.</summary>
    public Size Size { get; }

    /// <summary>One channel, 255 in the ink, without <see cref="MissingRoom"/>.</summary>
    public Image Mask => _mask.Value;

    public bool NeedsRoom => _file is not null && _file.NeedsRoom(Mask);

    /// <summary>What finding the ink and the strokes of a decoded picture takes.</summary>
    public static Cost CostOfShape(Size size) => new(SecondsPerPixel * size.Area, BytesPerShapePixel * size.Area);

    /// <summary>What a header tells of the target's mask, and of the cost of checking it.</summary>
    public static StillHeader Inspect(MethodRequest request, InputReader reader, FormFile? file)
    {
        if (file is null)
        {
            int characters = request.Optional(TypedText.Text)!.Length;
            return new(Unmeasured, new(SecondsPerCharacter * characters, BytesPerTypedPixel * Unmeasured.Area));
        }

        return InputReader.Read(file, path =>
        {
            using FileStream content = File.OpenRead(path);
            return Inspect(request, reader, content);
        });
    }

    /// <summary>The same for a file's content.</summary>
    /// <exception cref="MediaException">It is no picture.</exception>
    public static StillHeader Inspect(MethodRequest request, InputReader reader, Stream content)
    {
        bool isVector = FileTypes.Of(content) == FileType.Svg;
        ImageHeader header = ImageDecoder.Inspect(content, reader.Limits, Unmeasured);
        var room = new Margins(request.Optional(GlyphFields.Margin) ?? 0);
        Size size = isVector ? Unmeasured : TargetFile.RequireWithinLimit(room.Enlarge(header.Size), reader.Limits);
        return new(size, Cost.OfDecoding(header) + CostOfShape(size));
    }

    /// <summary>The room that a cropped file lacks for the effect at a magnification.</summary>
    public Margins MissingRoom(double scale) => _file?.MissingRoom(Mask, scale) ?? default;
}
