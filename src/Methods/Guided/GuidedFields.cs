using Likewise.Methods.Specs;

namespace Likewise.Methods.Guided;

/// <summary>The inputs and options of <see cref="GuidedMethod"/>.</summary>
public static class GuidedFields
{
    public const string MatchesOutput = "matches";
    public const string CoordinatesOutput = "coordinates";
    public const string ErrorOutput = "error";
    public const string CostsOutput = "costs";

    public static InputSpec Source { get; } =
        new("source", FileKinds.Image,
            "A guide that describes the style, such as its labels, lighting or positions.")
        { Repeats = true, PartOfStyle = true };

    public static InputSpec Style { get; } =
        new("style", FileKinds.Image, "The picture whose texture is copied, with its transparency.") { PartOfStyle = true };

    public static InputSpec Target { get; } =
        new("target", FileKinds.Image,
            "The same kind of guide for the new picture: one for each source, in the same order.")
        { Repeats = true };

    public static NumberOption Weight { get; } =
        new("weight", null, 0, 1e6,
            "How closely each guide pair is followed: one value a pair, in their order. Without it, each of n pairs weighs 1/n.")
        {
            Repeats = true,
        };

    public static NumberOption StyleWeight { get; } =
        new("styleWeight", 1, 0, 1e6,
            "How much patches must agree with each other. More gives longer strokes and follows the guides less.");

    public static NumberOption Uniformity { get; } =
        new("uniformity", 3500, 0, 1e7, "How evenly the style is used. At 0 its flattest parts repeat; more spreads all of its texture.");

    public static IntegerOption PatchSize { get; } =
        new("patchSize", 5, 3, 63,
            "The side of a patch, an odd number. Larger patches keep larger features and follow the guides less closely.");

    public static IntegerOption PyramidLevels { get; } =
        new("pyramidLevels", null, 1, 100,
            "The most scales to use; all that fit if not given. Fewer copy only the style's small features.");

    public static IntegerOption Votes { get; } =
        new("votes", null, 0, 1000, "Rounds of search and vote on each scale, in place of what quality picks. More mends more seams.");

    public static IntegerOption Passes { get; } =
        new("passes", null, 0, 1000, "Search passes in each round, in place of what quality picks. More finds closer matches.");

    public static NumberOption StopThreshold { get; } =
        new("stopThreshold", null, 0, 1000,
            "Patches within this many levels of their match are left alone; quality picks if not given. More is faster and rougher.");

    public static BooleanOption ExtraPass { get; } =
        new("extraPass", false, "Ends with 3x3 patches and no uniformity, which brings out the guides' finest detail.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (MatchesOutput, "where each pixel came from, with x as red and y as green"),
        (CoordinatesOutput, "the same exactly, with x as 256 red + green and y as 256 (255 - alpha) + blue"),
        (ErrorOutput, "how far each pixel's patch is from its match, in grey levels"),
        (CostsOutput, "the same on ebsynth's scale, as a 64-bit count and a 32-bit float for each pixel"));
}
