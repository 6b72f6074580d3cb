using Likewise.Methods.Specs;

namespace Likewise.Methods.Video;

/// <summary>The inputs and options of <c>suggest-keys</c>.</summary>
public static class SuggestKeysFields
{
    /// <summary>The list of frames, beside a result that is a zip.</summary>
    public const string ListOutput = "keys";

    public static InputSpec Target { get; } = VideoFields.Target with { Description = "The clip." };

    public static IntegerOption Count { get; } = new(
        "count", null, 1, 100_000, "How many frames to pick. By default one for each shot, and more where the picture changes much.");

    public static NumberOption CutThreshold => VideoFields.CutThreshold;

    public static ChoiceOption Format { get; } = new(
        CommonOptions.FormatName, "json", ["json", "zip"],
        $"`json` lists the frames, and `zip` holds them as PNGs to paint over, with that list as the output `{ListOutput}`.");
}
