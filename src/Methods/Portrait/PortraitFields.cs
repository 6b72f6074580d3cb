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
        "mode", "face", ["face", "full", "person"],
        "`face` paints the face into the target. `person` paints the whole sitter on the style's background. "
        + "`full` takes the style's hair, clothes and background.");

    public static ChoiceOption Colors { get; } =
        new("colors", "style", ["style", "photo"], "`photo` keeps the sitter's own colours under the style's strokes. Not for `full`.");

    public static NumberOption Identity { get; } = new(
        "identity", PortraitStyle.DefaultAppearanceWeight, 0, 8, "Higher keeps more of the person's own lines and less of the brushwork.");

    public static IntegerOption Faces { get; } =
        new("faces", null, 1, 64, "The most faces to paint: by default 64 in a photo, the largest first, and 8 in a clip.");

    public static IntegerOption Threshold { get; } =
        new("threshold", 50, 1, 500, "Higher copies larger chunks of the style, which fit the person less closely. Not for `best`.");

    public static ChoiceOption Growth { get; } =
        new("growth", "free-shape", ["free-shape", "box"], "Whether chunks take any shape, or stay inside a square. Not for `best`.");

    public static IntegerOption BoxSize { get; } = new("boxSize", 32, 2, 1024, "The side of that square in pixels, for `box` growth.");

    public static IntegerOption VoteRadius { get; } =
        new("voteRadius", null, 0, 4,
            "How many pixels the seams between chunks are blended over: 0 for `draft` and 1 for `normal`. Not for `best`.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (LandmarksOutput, "the target's landmarks, for a clip frame by frame"),
        (SegmentsOutput, "the target's hair in red, skin in green and clothes in blue, for a clip as a zip"),
        (StyleLandmarksOutput, "the style's landmarks"),
        (StyleSegmentsOutput, "the style's parts"),
        (StyleFileOutput, "the prepared style, for the Likewise.StyleBlit library"));
}
