using Likewise.Contracts;
using static Likewise.Methods.Guided.GuidedFields;
using static Likewise.Methods.Specs.Rule;

namespace Likewise.Methods.Guided;

internal static class GuidedRules
{
    public static IReadOnlyList<FieldRule> All { get; } =
    [
        Paired(Target, with: Source, "each source needs one target"),
        Paired(Weight, with: Source, "give one for each guide pair or none"),
    ];
}
