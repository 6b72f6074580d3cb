using Likewise.Engine.DynamicText;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Specs;

namespace Likewise.Methods.DynamicText;

internal static class DynamicTextFields
{
    public const string MaskOutput = "mask";
    public const string MatchesOutput = "matches";

    private static readonly DynamicTextOptions Defaults = new();

    public static InputSpec Source { get; } =
        new("source", FileKinds.Image,
            "The plain glyph or colour doodle that the animation shows. Without it, a mask is derived and returned.")
        {
            Required = false,
            PartOfStyle = true,
        };

    public static InputSpec Style { get; } =
        new("style", FileKinds.Video | FileKinds.Zip, "The animated glyph: a video, a GIF or a zip of frames.") { PartOfStyle = true };

    public static InputSpec Target { get; } =
        new("target", FileKinds.Image, "The plain glyph or colour doodle to animate, unless `text` is given.") { Required = false };

    public static InputSpec Background { get; } =
        new("background", FileKinds.Image | FileKinds.Video | FileKinds.Zip,
            "A picture or clip to set the result into. The result takes its shape.")
        {
            Required = false,
        };

    public static BooleanOption Transparent { get; } =
        new("transparent", false, "Leaves out the example's ground and returns the effect alone, for laying over anything.");

    public static ChoiceOption Kind { get; } = new(
        "kind", null, ["glyph", "doodle"],
        "Whether source and target are plain glyphs, or doodles whose colours name their parts. By default a source of three colours or more is a doodle.");

    public static IntegerOption Keyframes { get; } =
        new("keyframes", 15, 1, 30, "How many frames the texture is made seamless in. With too few, seams open in the others.");

    public static ChoiceOption KeyframeChoice { get; } =
        new("keyframeChoice", "motion", ["motion", "uniform"], "Takes as keyframes those with the most motion, or evenly spaced ones.");

    public static NumberOption GuideWeight { get; } =
        new("guideWeight", Defaults.GuideWeight, 0.01, 100,
            "How closely the effect follows the outline. Higher is more legible, lower is wilder.");

    public static NumberOption GuideFalloff { get; } =
        new("guideFalloff", Defaults.GuideFalloff, 0, 1,
            "The share of `guideWeight` that is gone by the end, which lets the texture join up.");

    public static NumberOption OutlineBias { get; } = new(
        "outlineBias", Defaults.OutlineBias, 1, 4,
        "How many times more a pixel counts for each pixel that it is nearer to the outline, so that the effect grows outwards. 1 turns it off.");

    public static NumberOption Temperature { get; } =
        new("temperature", Defaults.Temperature, 0, 20,
            "How readily flames and splashes spread outwards in whole pieces. 0 turns annealing off.");

    public static ChoiceOption Blend { get; } = new(
        "blend", null, ["poisson", "matte"],
        "`poisson` gives the effect the light of `background`; `matte` keeps its own colours, and is the default for a transparent style.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (MaskOutput, "the source's mask, which is always returned when it was derived"),
        GlyphFields.TargetMask,
        (MatchesOutput, "where each pixel comes from, as colours"));
}
