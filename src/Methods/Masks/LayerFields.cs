using Likewise.Methods.Specs;

namespace Likewise.Methods.Masks;

/// <summary>The fields of every method that paints through <see cref="Layers"/>.</summary>
internal static class LayerFields
{
    public const string Person = "person", Scene = "scene";

    public static InputSpec Mask { get; } = new(
        "mask", FileKinds.Image | FileKinds.Video | FileKinds.Zip,
        $"White where paint may go: one image, or a clip as long as the target. The word `{Person}` paints only the people in the "
        + $"target, and `{Scene}` all but them.")
    {
        Required = false,
        Words = [Person, Scene],
    };

    public static InputSpec Under { get; } = new(
        "under", FileKinds.Image | FileKinds.Video | FileKinds.Zip,
        "What shows where there is no paint, in place of the target: a picture or a clip, which is cropped to fill the frame.")
    {
        Required = false,
    };
}
