using Likewise.Contracts;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Pixels;
using Likewise.Media;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Running;
using static Likewise.Methods.DynamicText.DynamicTextFields;

namespace Likewise.Methods.DynamicText;

/// <summary>A request's source and target, from files, typed text or the animation itself.</summary>
/// <param name="Source">Of the animation's size.</param>
/// <param name="Target">Of the same kind as the source.</param>
/// <param name="SourceMask">Null for doodles.</param>
internal sealed record Figures(Figure Source, Figure Target, Image? SourceMask)
{
    private const string GlyphKind = "glyph";
    private const string DoodleKind = "doodle";

    /// <summary>Null for doodles.</summary>
    public Image? TargetMask { get; private init; }

    /// <summary><paramref name="admit"/> may refuse the target's size, before anything of that size is made.</summary>
    public static Figures Read(
        MethodRequest request, InputReader reader, Size styleSize, Lazy<Animation> animation, Action<string, Size> admit,
        Size? storedSize = null)
    {
        FormFile? sourceFile = request.OptionalFile(DynamicTextFields.Source);
        FormFile? targetFile = TypedText.IsRequested(request, DynamicTextFields.Target) ? null : request.File(DynamicTextFields.Target);
        if (sourceFile is not null && reader.Measure(sourceFile) is var size && !size.HasShapeOf(storedSize ?? styleSize))
        {
            InputReader.RequireShape(sourceFile, size, "the style", styleSize);
        }

        Size? drawnSize = targetFile is null ? null : Admit(targetFile, reader, styleSize, admit);
        Image? source = sourceFile is null ? null : reader.Guide(sourceFile, styleSize);

        // Only a source of several colours can make the target's colours matter.
        var target = new Lazy<Image>(() => reader.Guide(targetFile!, drawnSize));
        if (AreDoodles(request, source, targetFile is null ? null : target))
        {
            using StageClock.Scope doodling = reader.Clock.Enter(Stage.Synthesis);
            source = Resampler.Resize(source!, styleSize, reader.Compute);
            return new(OfDoodle(sourceFile!, source, reader), OfDoodle(targetFile!, target.Value, reader), null);
        }

        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        Image sourceMask = sourceFile is null
            ? Derive(request, animation.Value, reader)
            : GlyphMask.Resize(reader.SourceGlyph(request, sourceFile, source!), styleSize, reader.Compute)
                ?? throw InputReader.Refusal(sourceFile, $"has no strokes left at the style's size of {styleSize}");
        Image targetMask = TargetOf(request, reader, targetFile, new(() => new(sourceMask, reader.Compute)), admit);
        return new(Figure.OfGlyph(sourceMask, reader.Compute), Figure.OfGlyph(targetMask, reader.Compute), sourceMask)
        {
            TargetMask = targetMask,
        };
    }

    /// <summary>Admits a target by its header. An SVG has the size that it would be drawn at as a doodle.</summary>
    private static Size Admit(FormFile target, InputReader reader, Size styleSize, Action<string, Size> admit)
    {
        Size size = reader.Measure(target);
        if (InputReader.Read(target, FileTypes.Of) == FileType.Svg)
        {
            size = size.Scaled((double)styleSize.ShortSide / size.ShortSide);
        }

        admit(target.Field, size);
        return size;
    }

    private static Image Derive(MethodRequest request, Animation animation, InputReader reader) =>
        request.Choice<Ink>(GlyphFields.SourceInk) != Ink.Auto
            ? throw new BadInputException(GlyphFields.SourceInk.Name, "applies only to a source file")
            : DerivedMask.Of(animation, reader.Compute)
                ?? throw new BadInputException(
                    DynamicTextFields.Source.Name, "a file is required, since no glyph stands out in the animation");

    private static Image TargetOf(
        MethodRequest request, InputReader reader, FormFile? file, Lazy<GlyphShape> source, Action<string, Size> admit)
    {
        if (file is null)
        {
            var typed = TypedText.Read(request, reader, source.Value);
            admit(TypedText.Text.Name, typed.Size);
            return typed.Draw();
        }

        using StageClock.Scope decoding = reader.Clock.Enter(Stage.Decode);
        var glyph = new TargetGlyphs(request, reader, file, source);
        admit(file.Field, glyph.Measure());
        return glyph.Read();
    }

    private static Figure OfDoodle(FormFile file, Image picture, InputReader reader) =>
        Figure.OfDoodle(picture, reader.Compute) is { HasOutline: true } figure
            ? figure
            : throw InputReader.Refusal(file, "shows no doodle: it needs two or more flat colours with clear edges");

    private static bool AreDoodles(MethodRequest request, Image? source, Lazy<Image>? target)
    {
        // The options of a glyph say that it is one.
        string? glyphOption = request.Choice<Ink>(GlyphFields.Ink) != Ink.Auto ? GlyphFields.Ink.Name
            : request.Choice<Ink>(GlyphFields.SourceInk) != Ink.Auto ? GlyphFields.SourceInk.Name
            : request.IsGiven(GlyphFields.Margin) ? GlyphFields.Margin.Name
            : null;
        string? kind = request.Optional(Kind) ?? (glyphOption is null ? null : GlyphKind);
        if (source is null || target is null)
        {
            kind = kind != DoodleKind
                ? GlyphKind
                : throw new BadInputException(Kind.Name, "a doodle needs both a source and a target file");
        }
        else if (kind != GlyphKind && Doodle.Palette(source) is var known && (kind == DoodleKind || known.Count > 2))
        {
            IReadOnlyList<int> used = Doodle.Palette(target.Value);
            int[] strangers = [.. used.Where(color => !known.Any(other => Doodle.IsSame(color, other)))];
            kind = strangers.Length == 0 ? DoodleKind
                : kind is null && used.Count <= 2 ? GlyphKind
                : throw InputReader.Refusal(
                    request.File(DynamicTextFields.Target),
                    $"has the colour #{strangers[0]:x6}, which the source doodle lacks; "
                    + $"it has {string.Join(", ", known.Take(8).Select(color => $"#{color:x6}"))}. For a glyph, give kind=glyph");
            if (kind == DoodleKind && used.Count <= 2 && !request.IsGiven(Kind))
            {
                request.Warn(
                    "kind_guessed", Kind.Name, "the source has more than two colours, so it was taken as a doodle and not as a glyph");
            }
        }

        if (kind == DoodleKind && glyphOption is not null)
        {
            throw new BadInputException(glyphOption, "applies only to glyphs, not to doodles");
        }

        request.Settle(Kind, kind ?? GlyphKind);
        return kind != DoodleKind || !(request.WantsOutput(MaskOutput) || request.WantsOutput(GlyphFields.TargetMaskOutput))
            ? kind == DoodleKind
            : throw new BadInputException(Outputs.Name, $"a doodle has no {MaskOutput}");
    }
}
