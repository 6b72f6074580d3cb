using Likewise.Methods.Specs;

namespace Likewise.Methods.Glyphs;

/// <summary>The options of every method that reads plain glyphs.</summary>
internal static class GlyphFields
{
    public const string TargetMaskOutput = "target-mask", SourceMaskOutput = "source-mask";

    public static IReadOnlyList<OptionSpec> Options { get; } = [.. TypedText.Options];

    public static (string Name, string Shows) TargetMask => (TargetMaskOutput, "the ink that was found in the target, as white");

    public static (string Name, string Shows) SourceMask => (SourceMaskOutput, "the same for the source");
}
