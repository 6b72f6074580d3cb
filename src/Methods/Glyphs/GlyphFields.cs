using Likewise.Contracts;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>The options of every method that reads plain glyphs.</summary>
internal static class GlyphFields
{
    public const string TargetMaskOutput = "target-mask", SourceMaskOutput = "source-mask";

    public static ChoiceOption Ink { get; } = new(
        "ink", "auto", ["auto", "dark", "light", "alpha"],
        "What is the glyph in a target file: all that is not ground, what is darker or lighter than the ground, or what is opaque.");

    public static ChoiceOption SourceInk { get; } = Ink with { Name = "sourceInk", Description = "The same for the source." };

    public static IntegerOption Margin { get; } = new(
        "margin", null, 0, 4000,
        "Pixels of room for the effect, added on each side. By default text, an SVG and a tightly cropped picture get what the source "
        + "leaves, and other files none.");

    public static IReadOnlyList<OptionSpec> Options { get; } = [.. TypedText.Options, Margin, Ink, SourceInk];

    public static (string Name, string Shows) TargetMask => (TargetMaskOutput, "the ink that was found in the target, as white");

    public static (string Name, string Shows) SourceMask => (SourceMaskOutput, "the same for the source");

    /// <summary>A target is either a file or typed, and takes none of the other's options.</summary>
    public static FieldRule[] Rules(InputSpec source, InputSpec target) =>
    [
        Rule.Required(target, when: [TypedText.Text.IsAbsent()], "a file is required, unless text is given"),
        Rule.Idle([TypedText.Text], when: [target.IsPresent()], "give either a target or text, not both"),
        Rule.Idle([TypedText.Font, .. TypedText.Options], when: [target.IsPresent()], "applies only to text, not to a target file"),
        Rule.Idle([TypedText.FontFamily], when: [TypedText.Font.IsPresent()], "give either it or a font file, not both"),
        Rule.Idle([Ink], when: [target.IsAbsent()], "applies only to a target file, not to text"),
        Rule.Idle([SourceInk], when: [source.IsAbsent()], "applies only to a source file"),
    ];
}
