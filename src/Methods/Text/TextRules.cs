using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Specs;
using static Likewise.Methods.Specs.Rule;
using static Likewise.Methods.Text.TextFields;

namespace Likewise.Methods.Text;

internal static class TextRules
{
    private const string OnePicture = "applies only to one picture of text, not to a target file or a set";
    private const string OneTarget = "that is for one target, not for a set";

    private static readonly FieldCondition IsFont = Format.Is(SetFormats.TrueType, SetFormats.Woff2);

    public static IReadOnlyList<FieldRule> All { get; } =
    [
        .. GlyphFields.Rules(Source, Target),
        Barred(Format, [.. Format.Choices.Except([Rule.Zip])], when: [Target.Is(Rule.Zip)], "a zip of targets gives a zip"),
        Barred(Format, SetFormats.All, when: [Target.IsNot("", Rule.Zip)], "a set needs text or a zip of targets"),
        ClipOptions.AlphaRule(Background.Is("transparent"), "jpeg"),
        Idle([.. TextBox.Options], when: [Target.IsPresent()], OnePicture),
        Idle([.. TextBox.Options], when: [Format.Is(SetFormats.All)], OnePicture),
        Barred(Outputs, [DistanceOutput, GlyphFields.TargetMaskOutput], when: [Target.Is(Rule.Zip)], OneTarget),
        Barred(Outputs, [DistanceOutput, GlyphFields.TargetMaskOutput], when: [Format.Is(SetFormats.All)], OneTarget),
        Idle([ScaleThreshold], when: [ScaleWeight.Is("0"), Outputs.IsNot(ScaleOutput)], "does nothing while scaleWeight is 0"),
        Barred(Background, ["style"], when: [IsFont], "a font's glyphs have no ground"),
        Idle([TypedText.Align], when: [IsFont], "applies only to lines of text, not to a font"),
        Barred(Outputs, [Thumbnail.Output], when: [IsFont], "a font has no thumbnail"),
    ];
}
