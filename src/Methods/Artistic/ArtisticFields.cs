using Likewise.Engine.Artistic;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Artistic;

/// <summary>The inputs and options of <see cref="ArtisticMethod"/>.</summary>
internal static class ArtisticFields
{
    public const string SaliencyOutput = "saliency";
    public const string LayoutOutput = "layout";
    public const string KeysOutput = "keys";

    private static readonly ArtisticOptions Defaults = new();

    public static InputSpec Style { get; } = new("style", FileKinds.Image, "The painting whose strokes are copied.") { PartOfStyle = true };

    public static InputSpec Target { get; } =
        new("target", FileKinds.Image | FileKinds.Video | FileKinds.Zip, "The photo or clip to repaint.");

    public static NumberOption Content { get; } =
        new("content", Defaults.Content, 0, 2,
            "How closely the paint is brought to the photo's tones. At 0 the result is paint alone, and at 2 the photo shows through.");

    public static NumberOption BrushScale { get; } = new(
        "brushScale", null, 0.01, 8,
        "The size of the strokes, where 1 is their size in the painting. Without it, it follows from the two sizes.");

    public static ChoiceOption Colors { get; } =
        new("colors", "painting", ["painting", "photo"], "Whose colours the result has. The strokes are the painting's either way.");

    public static ChoiceOption Variant { get; } = new(
        "variant", "strokes", ["strokes", "patch", "pixel"],
        "`strokes` draws the photo's forms in strokes that turn to follow them. `patch` lays the paint as it lies in the painting, with "
            + "the photo showing through. `pixel` grows it pixel by pixel, in smaller dabs.");

    public static NumberOption Coherence { get; } =
        new("coherence", Defaults.Coherence, 0, 1,
            "How much paint must continue its neighbours rather than fit the photo. More gives longer strokes.");

    public static NumberOption LuminanceWeight { get; } = Weight("luminance", Defaults.LuminanceWeight, "the photo's fine light and dark");

    public static NumberOption SaturationWeight { get; } = Weight("saturation", Defaults.SaturationWeight, "how vivid the photo is");

    public static NumberOption EdgeWeight { get; } = Weight("edge", Defaults.EdgeWeight, "the photo's edges");

    public static NumberOption BlurWeight { get; } = Weight("blur", Defaults.BlurWeight, "the photo's broad light and dark");

    public static NumberOption HueWeight { get; } = Weight("hue", Defaults.HueWeight, "the photo's warm and cool colours");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (SaliencyOutput, "the salient map, white where the photo has structure to keep"),
        (LayoutOutput, "the result with its large patches outlined in white and the photo's structure in red"),
        (KeysOutput, "of a clip, the painted frames that the others were made from, as a zip that `video` takes"));

    private static NumberOption Weight(string feature, double usual, string follows) =>
        new($"{feature}Weight", usual, 0, 100, $"How closely the choice of paint follows {follows}, relative to the other weights.");
}
