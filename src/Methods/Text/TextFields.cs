using Likewise.Engine.Glyphs;
using Likewise.Engine.Text;
using Likewise.Methods.Glyphs;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Text;

internal static class TextFields
{
    public const string Zip = "zip";
    public const string DistanceOutput = "distance", SourceDistanceOutput = "source-distance", ScaleOutput = "scale";

    private const string Transparent = "transparent";

    private static readonly TextSettings Defaults = new();

    public static InputSpec Source { get; } =
        new("source", FileKinds.Image,
            "The example's plain glyph, in any colours or as alpha. Without it, one is found in the style and returned.")
        {
            PartOfStyle = true,
            Required = false,
        };

    public static InputSpec Style { get; } =
        new("style", FileKinds.Image, "The glyph with its effect, placed as in the source. It may be transparent.") { PartOfStyle = true };

    public static InputSpec Target { get; } =
        new("target", FileKinds.Image | FileKinds.Zip, "The plain glyph to restyle, or a zip of many. Leave it out to use `text`.")
        {
            Required = false,
        };

    public static NumberOption EffectScale { get; } =
        new("effectScale", null, 0.02, 50,
            "Magnifies the effect. By default it is 1 unless the target's strokes are much larger or smaller.");

    public static ChoiceOption Background { get; } =
        new("background", "style", ["style", Transparent],
            "`style` keeps the example's ground, and `transparent` returns the effect alone, for laying over anything.");

    public static NumberOption ShapeWeight { get; } =
        new("shapeWeight", Defaults.ShapeWeight, 0, 30, "Higher follows the outline exactly; lower lets the effect reshape it.");

    public static NumberOption ScaleWeight { get; } =
        new("scaleWeight", Defaults.ScaleWeight, 0, 1,
            "The share of a patch's match that is judged at coarser scales. It keeps large features whole.");

    public static NumberOption ScaleThreshold { get; } =
        new("scaleThreshold", Defaults.ScaleThreshold, 0, 2,
            "Higher judges more of the effect at coarse scales; lower favours fine detail.");

    public static NumberOption DistributionWeight { get; } =
        new("distributionWeight", Defaults.DistributionWeight, 0, 10, "Keeps each part of the effect at its distance from the strokes.");

    public static BooleanOption DistributionStart { get; } =
        new("distributionStart", Defaults.DistributionStart,
            "Starts from the colours that belong at each distance, rather than from noise.");

    public static NumberOption RepetitionWeight { get; } =
        new("repetitionWeight", Defaults.RepetitionWeight, 0, 1,
            "Higher uses all of the example evenly; lower repeats its best-fitting parts.");

    public static NumberOption LayoutWeight { get; } =
        new("layoutWeight", Defaults.LayoutWeight, 0, 1, "Keeps flames on top, shadows on their side and colour gradients upright.");

    public static ChoiceOption Format { get; } =
        new(CommonOptions.FormatName, null, [.. CommonOptions.ImageFormat.Choices, .. SetFormats.All],
            $"The result's file format: by default png, or zip for a zip. {SetFormats.Description}");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        GlyphFields.TargetMask,
        GlyphFields.SourceMask,
        (DistanceOutput, "the target's distance from its skeleton"),
        (SourceDistanceOutput, "the same for the source"),
        (ScaleOutput, "the best patch scale for each part of the style"));

    /// <summary>All but those of the example and the glyphs.</summary>
    public static IReadOnlyList<OptionSpec> EffectOptions { get; } =
    [
        Background, EffectScale, CommonOptions.Quality, CommonOptions.Seed,
        ShapeWeight, ScaleWeight, ScaleThreshold, DistributionWeight, DistributionStart, RepetitionWeight, LayoutWeight, Format, Outputs,
    ];

    public static bool IsSet(string? format) => format is not null && SetFormats.All.Contains(format);

    public static TextSettings Settings(MethodRequest request) => new()
    {
        Seed = request.Seed,
        Quality = request.Quality,
        TransparentGround = request.Optional(Background) == Transparent,
        ShapeWeight = request.Get(ShapeWeight),
        ScaleWeight = request.Get(ScaleWeight),
        ScaleThreshold = request.Get(ScaleThreshold),
        DistributionWeight = request.Get(DistributionWeight),
        DistributionStart = request.Get(DistributionStart),
        RepetitionWeight = request.Get(RepetitionWeight),
        LayoutWeight = request.Get(LayoutWeight),
    };
}
