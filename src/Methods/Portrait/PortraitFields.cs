using Likewise.Methods.Specs;
using Likewise.StyleBlit;

namespace Likewise.Methods.Portrait;

internal static class PortraitFields
{
    public const string LandmarksOutput = "landmarks";
    public const string StyleLandmarksOutput = "styleLandmarks";
    public const string StyleFileOutput = "styleFile";

    public static InputSpec Style { get; } =
        new("style", FileKinds.Image, "A painted, drawn or sculpted portrait that faces the viewer.") { PartOfStyle = true };

    public static InputSpec StyleLandmarks { get; } =
        new("styleLandmarks", FileKinds.Text, "The style's 68 landmarks, one `x y` a line in pixels. Without them they are detected.")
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

    public static ChoiceOption Mode { get; } = new(
        "mode", "face", ["face", "full"],
        "`face` paints the face into the target. `full` also takes the style's hair, clothes and background.");

    public static NumberOption Identity { get; } = new(
        "identity", PortraitStyle.DefaultAppearanceWeight, 0, 8, "Higher keeps more of the person's own lines and less of the brushwork.");

    public static IntegerOption Faces { get; } = new("faces", 8, 1, 32, "The most faces to paint. In a photo the largest come first.");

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
        (StyleLandmarksOutput, "the style's landmarks"),
        (StyleFileOutput, "the prepared style, for the Likewise.StyleBlit library"));
}
