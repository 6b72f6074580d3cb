using Likewise.Contracts;
using static Likewise.Methods.Appearance.AppearanceFields;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.Appearance;

internal static class AppearanceRules
{
    public static IReadOnlyList<FieldRule> All { get; } =
    [
        Idle([TextureAmount], when: [Mode.IsNot("auto")], "applies only when mode is auto"),
        Required(SourceMask, when: [TargetMask.IsPresent()], "is required with targetMask"),
        Required(TargetMask, when: [SourceMask.IsPresent()], "is required with sourceMask"),
    ];
}
