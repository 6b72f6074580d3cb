using Likewise.Methods.Specs;
using Likewise.StyleBlit;

namespace Likewise.Methods.Portrait;

internal static class PortraitFields
{
    public const string LandmarksOutput = "landmarks";
    public const string StyleLandmarksOutput = "styleLandmarks";
    public const string SegmentsOutput = "segments";
    public const string StyleSegmentsOutput = "styleSegments";
    public const string StyleFileOutput = "styleFile";

    public static InputSpec Style { get; } =
        new("style", FileKinds.Image, "A painted, drawn or sculpted portrait that faces the viewer.") { PartOfStyle = true };

    public static InputSpec StyleLandmarks { get; } =
        new("styleLandmarks", FileKinds.Text, "The style's 68 landmarks, one `x y` a line in pixels. Without them they are detected.")
        {
            Required = false,
            PartOfStyle = true,
        };

    public static InputSpec StyleSegments { get; } =
        new("styleSegments", FileKinds.Image, "The style's parts, as the `styleSegments` output gives them. Without them they are found.")
        {
            Required = false,
            PartOfStyle = true,
        };

    public static InputSpec Target { get; } =
        new("target", FileKinds.Image | FileKinds.Video | FileKinds.Zip, "A photo or a clip of one or more faces.");

    public static InputSpec TargetLandmarks { get; } =
        new("targetLandmarks", FileKinds.Text, "A photo's landmarks, 68 lines for each face, as the `landmarks` output gives them.")
        {
            Required = false,
        };

    public static InputSpec TargetSegments { get; } =
        new("targetSegments", FileKinds.Image, "A photo's parts, as the `segments` output gives them. Not for `full`.")
        {
            Required = false,
        };

    public static ChoiceOption Mode { get; } = new(
        "mode", "person", ["face", "full", "person"],
        "`person` paints the whole sitter. `face` paints only the face into the target. "
        + "`full` takes the style's hair, clothes and background.");

    public static ChoiceOption Background { get; } = new(
        "background", null, ["style", "scene", "photo", "transparent"],
        "What is behind the sitter, for `person` mode: the painting's background, the target's surroundings painted (`scene`) or "
        + "unpainted (`photo`), or nothing. By default `style`, and `scene` for a photo of five or more.");

    public static ChoiceOption Colors { get; } = new(
        "colors", "natural", ["natural", "style", "photo"],
        "`natural` is the sitter's own colours as the painter would mix them. `style` is the colours of the painter's model. "
        + "`photo` keeps the target's unchanged under the strokes, and is not for `full`.");

    public static NumberOption Identity { get; } = new(
        "identity", PortraitStyle.DefaultAppearanceWeight, 0, 8,
        "0 paints the face of the painter's model and 2 the sitter's. Higher follows the sitter more closely, with less of the brushwork.");

    public static IntegerOption Faces { get; } =
        new("faces", null, 1, 64, "The most faces to paint: by default 64 in a photo, the largest first, and 8 in a clip.");

    public static IntegerOption Threshold { get; } =
        new("threshold", 50, 1, 500, "Higher copies larger chunks of the style, which fit the person less closely. Not for `best`.");

    public static ChoiceOption Growth { get; } =
        new("growth", "free-shape", ["free-shape", "box"], "Whether chunks take any shape, or stay inside a square. Not for `best`.");

    public static IntegerOption BoxSize { get; } = new("boxSize", 32, 2, 1024, "The side of that square in pixels, for `box` growth.");

    public static IntegerOption VoteRadius { get; } =
        new("voteRadius", null, 0, 4,
            "How far the seams between chunks are blended: 0 for `draft` and 1 for `normal`. Not for `best`.");

    public static OptionSpec[] OfChunks => [Threshold, Growth, BoxSize, VoteRadius];

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (LandmarksOutput, "the target's landmarks, for a clip frame by frame"),
        (SegmentsOutput, "the target's hair in red, skin in green and clothes in blue, for a clip as a zip"),
        (StyleLandmarksOutput, "the style's landmarks"),
        (StyleSegmentsOutput, "the style's parts"),
        (StyleFileOutput, "the prepared style, for the Likewise.StyleBlit library"));
}
