using Likewise.Engine.Video;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Video;

internal static class VideoFields
{
    public const string ConfidenceOutput = "confidence", SpansOutput = "spans";

    private static readonly VideoOptions Usual = new();

    public static InputSpec Style { get; } = new(
        "style", FileKinds.Image | FileKinds.Zip,
        "A painted frame of the clip, or a zip of them. Where it is transparent, nothing is painted.")
    {
        Repeats = true,
        PartOfStyle = true,
    };

    public static InputSpec Target { get; } = new("target", FileKinds.Video | FileKinds.Zip, "The clip to paint.");

    public static IntegerOption Frame { get; } = new(
        "frame", null, 0, int.MaxValue,
        "The frame that each key was painted on, counted from 0. By default it is found from the key's name and the footage.")
    {
        Repeats = true,
    };

    public static IntegerOption FirstFrame { get; } = new(
        "firstFrame", null, 0, 9_999_999,
        "The number that the keys' names give the clip's first frame: 1 for frames that ffmpeg extracted. By default 0, or a zip's own.");

    public static NumberOption ColorWeight { get; } =
        new("colorWeight", Usual.ColorWeight, 0.1, 100, "Higher makes repainted areas follow the clip's colours more closely.");

    public static NumberOption EdgeWeight { get; } =
        new("edgeWeight", Usual.EdgeWeight, 0, 100,
            "Higher makes repainted areas follow the clip's outlines and fine detail more closely.");

    public static NumberOption PositionWeight { get; } =
        new("positionWeight", Usual.PositionWeight, 0, 100,
            "Higher keeps strokes on the spot where they were painted, even when its look changes.");

    public static NumberOption TemporalWeight { get; } =
        new("temporalWeight", Usual.TemporalWeight, 0, 100, "Higher gives calmer paint that is slower to follow changes.");

    public static NumberOption LookWeight { get; } = new(
        "lookWeight", Usual.LookWeight, 0, 1,
        "How far new poses and things are drawn afresh in the keys' palette and outlines. At 0 all paint is copied from the keys.");

    public static ChoiceOption Light { get; } = new(
        "light", "follow", ["follow", "hold"], "Whether paint dims and brightens with the footage, or holds the light of its key.");

    public static BooleanOption Mirror { get; } = new(
        "mirror", Usual.Mirror,
        "Paints what a key does not show, such as the far side of a face, from its mirror image too. Turn it off for hatching.");

    public static NumberOption CutThreshold { get; } = new(
        "cutThreshold", Usual.CutThreshold, 0.05, 1,
        "The share of the picture that must change at once to be a cut, where paint stops. 1 finds no cuts.");

    public static ChoiceOption Background { get; } =
        new("background", "clip", ["clip", "transparent"], "What shows where there is no paint. An MP4 cannot be `transparent`.");

    public static ChoiceOption Outputs { get; } = CommonOptions.Outputs(
        (ConfidenceOutput, "each frame's match error, and the frames where one more key would help most, as JSON"),
        (SpansOutput, "the stretches from key to key, and whether each was taken from an earlier run, as JSON"));
}
