using Likewise.Contracts;
using Likewise.Engine.DynamicText;
using Likewise.Engine.Filters;
using Likewise.Engine.Glyphs;
using Likewise.Engine.Imaging;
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
        MethodRequest request, InputReader reader, Size styleSize, Lazy<Animation> animation, Action<string, Size> admit)
    {
        FormFile? sourceFile = request.OptionalFile(DynamicTextFields.Source);
        FormFile? targetFile = TypedText.IsRequested(request, DynamicTextFields.Target) ? null : request.File(DynamicTextFields.Target);
        if (sourceFile is not null)
        {
            InputReader.RequireShape(sourceFile, reader.Measure(sourceFile), "the style", styleSize);
        }

        if (targetFile is not null)
        {
            admit(targetFile.Field, reader.Measure(targetFile));
        }

        Image? source = sourceFile is null ? null : reader.Guide(sourceFile), target = targetFile is null ? null : reader.Guide(targetFile);
        using StageClock.Scope synthesis = reader.Clock.Enter(Stage.Synthesis);
        if (AreDoodles(request, source, target))
        {
            source = Resampler.Resize(source!, styleSize, reader.Compute);
            return new(OfDoodle(sourceFile!, source, reader), OfDoodle(targetFile!, target!, reader), null);
        }

        Image sourceMask = sourceFile is null
            ? DerivedMask.Of(animation.Value, reader.Compute)
                ?? throw new BadInputException(
                    DynamicTextFields.Source.Name, "a file is required, since no glyph stands out in the animation")
            : Resampler.Resize(reader.Glyph(sourceFile, source!), styleSize, reader.Compute);
        if (!GlyphMask.HasOutline(sourceMask))
        {
            throw InputReader.Refusal(sourceFile!, $"has no strokes left at the style's size of {styleSize}");
        }

        Image targetMask = targetFile is null ? Type(request, reader, sourceMask, admit) : reader.Glyph(targetFile, target!);
        return new(Figure.OfGlyph(sourceMask, reader.Compute), Figure.OfGlyph(targetMask, reader.Compute), sourceMask)
        {
            TargetMask = targetMask,
        };
    }

    private static Image Type(MethodRequest request, InputReader reader, Image sourceMask, Action<string, Size> admit)
    {
        var typed = TypedText.Read(request, reader, new(sourceMask, reader.Compute));
        admit(TypedText.Text.Name, typed.Size);
        return typed.Draw();
    }

    private static Figure OfDoodle(FormFile file, Image picture, InputReader reader) =>
        Figure.OfDoodle(picture, reader.Compute) is { HasOutline: true } figure
            ? figure
            : throw InputReader.Refusal(file, "shows no doodle: it needs two or more flat colours with clear edges");

    private static bool AreDoodles(MethodRequest request, Image? source, Image? target)
    {
        string? kind = request.Optional(Kind);
        if (source is null || target is null)
        {
            kind = kind != DoodleKind
                ? GlyphKind
                : throw new BadInputException(Kind.Name, "a doodle needs both a source and a target file");
        }
        else if (kind != GlyphKind && Doodle.Palette(source) is var known && (kind == DoodleKind || known.Count > 2))
        {
            IReadOnlyList<int> used = Doodle.Palette(target);
            int[] strangers = [.. used.Where(color => !known.Any(other => Doodle.IsSame(color, other)))];
            kind = strangers.Length == 0 ? DoodleKind
                : kind is null && used.Count <= 2 ? GlyphKind
                : throw InputReader.Refusal(
                    request.File(DynamicTextFields.Target),
                    $"has the colour #{strangers[0]:x6}, which the source doodle lacks; "
                    + $"it has {string.Join(", ", known.Take(8).Select(color => $"#{color:x6}"))}");
        }

        request.Settle(Kind, kind ?? GlyphKind);
        return kind != DoodleKind || !(request.WantsOutput(MaskOutput) || request.WantsOutput(GlyphFields.TargetMaskOutput))
            ? kind == DoodleKind
            : throw new BadInputException(Outputs.Name, $"a doodle has no {MaskOutput}");
    }
}
