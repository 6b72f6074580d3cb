using Likewise.Contracts;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>
/// A request's source and target, from files, typed text or the animation itself. Each is made when first needed. Whichever is too large
/// for the other is shrunk, since matching an enlarged example would take longer and show nothing more.
/// </summary>
internal sealed class FigurePair
{
    private readonly InputReader _reader;
    private readonly Lazy<Figure> _source, _target;

    public FigurePair(MethodRequest request, InputReader reader, TitleReader titles, Size style, Lazy<Animation> animation)
    {
        _reader = reader;
        FormFile? sourceFile = request.OptionalFile(DynamicTextFields.Source), targetFile = request.OptionalFile(DynamicTextFields.Target);
        Image? source = sourceFile is null ? null : reader.Guide(sourceFile, style);
        Lazy<Image>? drawing = targetFile is null
            ? null
            : new(() => reader.Guide(targetFile, DynamicTextPlanner.DoodleSize(targetFile, reader, style)));
        bool areDoodles = FigureKind.AreDoodles(request, source, drawing);

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        if (areDoodles)
        {
            Title = titles.ReadDoodle(targetFile!, drawing!.Value);
            _source = new(OfDoodle(sourceFile!, Resampler.Resize(source!, SourceSize(style, Title.Scale), reader.Compute)));
            _target = new(OfDoodle(targetFile!, Resampler.Resize(drawing.Value, TargetSize(Title.Size, Title.Scale), reader.Compute)));
            return;
        }

        Image sourceMask = sourceFile is null
            ? Derive(request, animation.Value, reader)
            : GlyphMask.Resize(reader.SourceGlyph(request, sourceFile, source!), style, reader.Compute)
                ?? throw InputReader.Refusal(sourceFile, $"has no strokes left at the style's size of {style}");
        SourceMask = sourceMask;
        Title = titles.ReadGlyph(targetFile, sourceMask);
        _source = new(() => OfGlyph(sourceMask, SourceSize(style, Title.Scale), "source"));
        _target = new(() => OfGlyph(Title.Picture.Value, TargetSize(Title.Size, Title.Scale), "target"));
    }

    public Title Title { get; }

    /// <summary>At the size at which it is matched.</summary>
    public Figure Source => _source.Value;

    /// <summary>Likewise, and of the same kind as the source.</summary>
    public Figure Target => _target.Value;

    /// <summary>Of the style's size. Null for doodles.</summary>
    public Image? SourceMask { get; }

    /// <summary>Of the title's size. Null for doodles.</summary>
    public Image? TargetMask => SourceMask is null ? null : Title.Picture.Value;

    public static Size SourceSize(Size style, double scale) => style.Scaled(Math.Min(1, scale));

    public static Size TargetSize(Size title, double scale) => title.Scaled(1 / Math.Max(1, scale));

    private static Image Derive(MethodRequest request, Animation animation, InputReader reader)
    {
        return reader.FoundGlyph(
            request.File(DynamicTextFields.Style), DerivedMask.Of(animation, reader.Compute), DynamicTextFields.MaskOutput);
    }

    private Figure OfGlyph(Image mask, Size size, string name)
    {
        Image shrunk = GlyphMask.Resize(mask, size, _reader.Compute) ?? throw new BadInputException(
            EffectScale.Name, FormattableString.Invariant($"at {Title.Scale} the {name}'s strokes vanish; choose a value nearer to 1"));
        return Figure.OfGlyph(shrunk, _reader.Compute);
    }

    private Figure OfDoodle(FormFile file, Image picture)
    {
        if (Figure.OfDoodle(picture, _reader.Compute) is not { HasOutline: true } figure)
        {
            throw InputReader.Refusal(file, "shows no doodle: it needs two or more flat colours with clear edges");
        }

        return figure;
    }
}
