using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using static Likewise.Methods.DynamicText.DynamicTextFields;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.DynamicText;

internal static class DynamicTextRules
{
    private const string NeedsTwoFiles = "a doodle needs both a source and a target file";

    public static IReadOnlyList<FieldRule> All { get; } =
    [
        .. GlyphFields.Rules(Source, Target),
        Idle([Blend, Position], when: [Background.IsAbsent()], "applies only with a background"),
        Idle([Transparent], when: [Background.IsPresent()], "leaves out every ground, so give either it or a background"),
        ClipOptions.AlphaRule(Transparent.Is(True), ClipOptions.Opaque),
        Barred(Kind, [FigureKind.DoodleKind], when: [Source.IsAbsent()], NeedsTwoFiles),
        Barred(Kind, [FigureKind.DoodleKind], when: [Target.IsAbsent()], NeedsTwoFiles),
        Idle(
            [GlyphFields.Ink, GlyphFields.SourceInk, GlyphFields.Margin], when: [Kind.Is(FigureKind.DoodleKind)],
            "applies only to glyphs, not to doodles"),
        Barred(Outputs, [MaskOutput, GlyphFields.TargetMaskOutput], when: [Kind.Is(FigureKind.DoodleKind)], "a doodle has no mask"),
    ];
}
