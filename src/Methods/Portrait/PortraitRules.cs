using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Specs;
using static Likewise.Methods.Portrait.PortraitFields;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.Portrait;

internal static class PortraitRules
{
    private const string NoSitter = "the target's colours and segments play no part in full mode";

    public static IReadOnlyList<FieldRule> All { get; } =
    [
        .. ClipOptions.FormatRules(Target, clips: [Animation, Rule.Video, Zip]),
        ClipOptions.FpsRule(Target),
        Idle(
            [TargetLandmarks, TargetSegments], when: [Target.Is(Animation, Rule.Video, Zip)],
            "applies only to a photo; in a clip the people are tracked"),
        Idle([Faces], when: [TargetLandmarks.IsPresent()], "cannot apply, since targetLandmarks gives the faces"),
        Idle(OfChunks, when: [CommonOptions.Quality.Is("best")], "applies to chunks, and the best quality uses the patch search"),
        Idle([BoxSize], when: [Growth.IsNot("box")], "applies only when growth is box"),
        Idle([Background], when: [Mode.IsNot("person")], "applies only in person mode"),
        ClipOptions.AlphaRule(Background.Is("transparent"), "jpeg", ClipOptions.Opaque),
        Idle([TargetSegments], when: [Mode.Is("full")], NoSitter),
        Barred(Colors, ["photo"], when: [Mode.Is("full")], NoSitter),
        Barred(Outputs, [SegmentsOutput], when: [Mode.Is("full")], NoSitter),
    ];
}
