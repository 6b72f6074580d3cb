using Likewise.Contracts;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;

namespace Likewise.Methods.DynamicText;

/// <summary>A request's source and target, from files, typed text or the animation itself. Each is made when first needed.</summary>
internal sealed class FigurePair
{
    private readonly Lazy<Figure> _source, _target;

    public FigurePair(MethodRequest request, InputReader reader, GlyphPlan plan, Size style, Lazy<Animation> animation)
    {
        FormFile? sourceFile = request.OptionalFile(DynamicTextFields.Source), targetFile = request.OptionalFile(DynamicTextFields.Target);
        Image? source = sourceFile is null ? null : reader.Guide(sourceFile, style);
        Lazy<Image>? drawing = targetFile is null
            ? null
            : new(() => reader.Guide(targetFile, DynamicTextPlanner.DoodleSize(targetFile, reader, style)));
        bool areDoodles = FigureKind.AreDoodles(request, source, drawing);

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        if (areDoodles)
        {
            _source = new(OfDoodle(sourceFile!, Resampler.Resize(source!, style, reader.Compute), reader));
            _target = new(OfDoodle(targetFile!, drawing!.Value, reader));
            return;
        }

        Image sourceMask = sourceFile is null
            ? Derive(request, animation.Value, reader)
            : GlyphMask.Resize(reader.SourceGlyph(request, sourceFile, source!), style, reader.Compute)
                ?? throw InputReader.Refusal(sourceFile, $"has no strokes left at the style's size of {style}");
        SourceMask = sourceMask;
        Glyph = new(request, reader, targetFile, new(() => new(sourceMask, reader.Compute)), plan);
        _source = new(() => Figure.OfGlyph(sourceMask, reader.Compute));
        _target = new(() => Figure.OfGlyph(DrawTargetMask(), reader.Compute));
    }

    /// <summary>Of the animation's size.</summary>
    public Figure Source => _source.Value;

    /// <summary>Of the same kind as the source.</summary>
    public Figure Target => _target.Value;

    /// <summary>Null for doodles.</summary>
    public Image? SourceMask { get; }

    /// <summary>The target, unless it is a doodle.</summary>
    public TargetGlyph? Glyph { get; }

    /// <summary>The target's size. A glyph that is at most <paramref name="drawnPixels"/> is drawn too, which may refuse it.</summary>
    public Size MeasureTarget(long drawnPixels)
    {
        if (Glyph is null)
        {
            return Target.Size;
        }

        return Glyph.Size.Area <= drawnPixels ? Glyph.MissingRoom(scale: 1).Enlarge(Glyph.Mask.Size) : Glyph.Size;
    }

    public Image DrawTargetMask() => Glyph!.MissingRoom(scale: 1).Enlarge(Glyph.Mask);

    private static Image Derive(MethodRequest request, Animation animation, InputReader reader)
    {
        if (request.Choice<Ink>(GlyphFields.SourceInk) != Ink.Auto)
        {
            throw new BadInputException(GlyphFields.SourceInk.Name, "applies only to a source file");
        }

        return DerivedMask.Of(animation, reader.Compute)
            ?? throw new BadInputException(DynamicTextFields.Source.Name, "a file is required, since no glyph stands out in the animation");
    }

    private static Figure OfDoodle(FormFile file, Image picture, InputReader reader)
    {
        if (Figure.OfDoodle(picture, reader.Compute) is not { HasOutline: true } figure)
        {
            throw InputReader.Refusal(file, "shows no doodle: it needs two or more flat colours with clear edges");
        }

        return figure;
    }
}
