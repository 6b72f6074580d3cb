using Likewise.Contracts;
using Likewise.Media.Video;
using Likewise.Methods.Files;
using Likewise.Methods.Masks;
using Likewise.Methods.Photos;
using Likewise.Methods.Specs;
using static Likewise.Methods.Artistic.ArtisticFields;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.Artistic;

internal static class ArtisticRules
{
    // An animation is a photo unless a clip's format is asked for.
    public static IReadOnlyList<FieldRule> All { get; } =
    [
        .. ClipOptions.FormatRules(Target, clips: [Rule.Video, Zip]),
        ClipOptions.FpsRule(Target),
        Barred(Outputs, [LayoutOutput], when: [Variant.Is("pixel")], "it shows patches, and the pixel variant has none"),
        .. OfPhoto(Target.Is(Still)),
        .. OfPhoto(Target.Is(Animation), ClipOptions.Format.IsNot(ClipWriter.Formats)),
        .. OfPhoto(PhotoMethod.Batch.Is(True)),
        OfClip(Target.Is(Rule.Video)),
        OfClip(Target.Is(Animation), ClipOptions.Format.Is(ClipWriter.Formats)),
        OfClip(PhotoMethod.Batch.Is(False)),
    ];

    private static FieldRule[] OfPhoto(params FieldCondition[] when) =>
    [
        Idle([ClipOptions.Start, ClipOptions.End], when, "applies only to a clip"),
        Barred(Outputs, [KeysOutput], when, "that is given only for a clip"),
        Barred(LayerFields.Mask, [Animation, Rule.Video, Zip], when, "it must be a picture where the target is one"),
        Barred(LayerFields.Under, [Animation, Rule.Video, Zip], when, "it must be a picture where the target is one"),
    ];

    private static FieldRule OfClip(params FieldCondition[] when) =>
        Barred(Outputs, [SaliencyOutput, LayoutOutput], when, "that is given only for a photo");
}
