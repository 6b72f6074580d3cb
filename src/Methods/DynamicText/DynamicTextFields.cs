using Likewise.Engine.DynamicText;
using Likewise.Media.Video;
using Likewise.Methods.Files;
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
            "A picture or clip to set the result into. It keeps its size, and a video its rate and sound.")
        {
            Required = false,
        };

    public static ChoiceOption Position { get; } =
        new("position", Placement.Center, Placement.Positions, "Where the result goes on `background`, clear of its edges.");

    public static NumberOption Duration { get; } =
        new("duration", null, 0.01, 86_400,
            "The result's length in seconds, to which the style and the background are looped or cut. By default the longer one's.");

    public static NumberOption Fps { get; } = ClipOptions.Fps with
    {
        Description = "The result's frames per second: by default a background video's, or else the style's. "
            + $"With a zip of frames it is the rate at which the zip plays, {Clip.DefaultZipRate} by default.",
    };

    public static NumberOption EffectScale { get; } =
        new("effectScale", null, 0.02, 50, "Magnifies the effect. By default it grows and shrinks with the target's strokes.");

    public static BooleanOption Transparent { get; } =
        new("transparent", false, "Leaves out the example's ground and returns the effect alone, for laying over anything.");

    public static ChoiceOption Kind { get; } = new(
        "kind", null, ["glyph", "doodle"],
        "Whether source and target are plain glyphs, or doodles whose colours name their parts. "
        + "By default a source of three colours or more is a doodle.");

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
        "How many times more a pixel counts for each pixel that it is nearer to the outline, so that the effect grows outwards. "
        + "1 turns it off.");

    public static NumberOption Temperature { get; } =
        new("temperature", Defaults.Temperature, 0, 20,
            "How readily flames and splashes spread outwards in whole pieces. 0 turns annealing off.");

    public static ChoiceOption Blend { get; } = new(
        "blend", "matte", ["poisson", "matte"],
        "`matte` lays the effect on `background` in its own colours; `poisson` gives it the background's light, which suits a dark one.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (MaskOutput, "the source's mask, which is always returned when it was derived"),
        GlyphFields.TargetMask,
        (MatchesOutput, "where each pixel comes from, as colours"));
}
