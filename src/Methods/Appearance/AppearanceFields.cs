using Likewise.Methods.Specs;

namespace Likewise.Methods.Appearance;

/// <summary>The inputs and options of <see cref="AppearanceMethod"/>.</summary>
internal static class AppearanceFields
{
    public const string ErrorOutput = "error";
    public const string MaskOutput = "mask";
    public const string ConfidenceOutput = "confidence";

    public static InputSpec Source { get; } = new("source", FileKinds.Image, "A scene before the change.") { PartOfStyle = true };

    public static InputSpec Style { get; } =
        new("style", FileKinds.Image, "The same scene after the change, from about the same place.") { PartOfStyle = true };

    public static InputSpec Target { get; } = new("target", FileKinds.Image, "The photo to change.");

    public static InputSpec Mask { get; } =
        new("mask", FileKinds.Image, "Black over what must be left alone, and white where the target may change.") { Required = false };

    public static InputSpec SourceMask { get; } =
        new("sourceMask", FileKinds.Image, "The source's parts, such as sky and trees, each in one flat colour. It needs targetMask.")
        {
            Required = false,
        };

    public static InputSpec TargetMask { get; } =
        new("targetMask", FileKinds.Image, "The target's parts in the same colours. Each part then learns only from its own.")
        {
            Required = false,
        };

    public static NumberOption Strength { get; } =
        new("strength", 1, 0, 1, "How much of the change to make: 0 leaves the photo as it is, and 0.5 goes half of the way.");

    public static ChoiceOption Mode { get; } = new(
        "mode", "auto", ["auto", "color", "texture"],
        "`color` only recolours, `texture` repaints everything from the style, and `auto` repaints where recolouring would fail.");

    public static NumberOption TextureAmount { get; } = new(
        "textureAmount", 0.5, 0, 1, "How readily `auto` repaints. Less keeps more of the photo's own texture, and 0 keeps all of it.");

    public static BooleanOption Align { get; } = new(
        "align", true,
        "Aligns the source and style, and refuses clearly different scenes. Turn it off for a pair that already matches corner to corner.");

    public static NumberOption ExampleScale { get; } = new(
        "exampleScale", null, 0.01, 100,
        "Resizes the source and style, and so the new texture. Without it, it is 1 unless they are far larger or smaller than the target.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (ErrorOutput, "the predicted error over the style, white where recolouring the source fails"),
        (MaskOutput, "white where the result was repainted, black where it was only recoloured"),
        (ConfidenceOutput, "white where the source has something like the target, black where only the light changed"));
}
