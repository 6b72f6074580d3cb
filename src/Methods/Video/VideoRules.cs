using Likewise.Contracts;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using static Likewise.Methods.Specs.Rule;
using static Likewise.Methods.Video.VideoFields;

namespace Likewise.Methods.Video;

internal static class VideoRules
{
    public static IReadOnlyList<FieldRule> All { get; } =
    [
        ClipOptions.FpsRule(Target),
        Idle([FirstFrame], when: [Frame.IsPresent()], "applies to the keys' names, and frame always counts from 0"),
        Idle([LayerFields.Under], when: [Background.Is("transparent")], "cannot show while background is transparent"),
        ClipOptions.AlphaRule(Background.Is("transparent"), ClipOptions.Opaque),
    ];
}
