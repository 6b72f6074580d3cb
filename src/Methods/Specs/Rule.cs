using Likewise.Contracts;

namespace Likewise.Methods.Specs;

/// <summary>Makes a method's <see cref="Method.Rules"/>. Each reason is written to follow a field's name in a refusal.</summary>
internal static class Rule
{
    /// <summary>The values that a file field has in a rule, which are the names of <see cref="FileKind"/>.</summary>
    public const string Still = "still", Animation = "animation", Video = "video", Zip = "zip";

    public const string True = "true", False = "false";

    public static FieldRule Idle(FieldSpec[] fields, FieldCondition[] when, string reason) =>
        new(RuleEffect.Idle, Array.ConvertAll(fields, field => field.Name), when, reason);

    /// <summary>Its reason completes "cannot be CHOICE, as".</summary>
    public static FieldRule Barred(FieldSpec field, IReadOnlyList<string> choices, FieldCondition[] when, string reason) =>
        new(RuleEffect.Barred, [field.Name], when, reason) { Choices = choices };

    public static FieldRule Required(FieldSpec field, FieldCondition[] when, string reason) =>
        new(RuleEffect.Required, [field.Name], when, reason);

    public static FieldRule Paired(FieldSpec field, FieldSpec with, string reason) =>
        new(RuleEffect.Paired, [field.Name], [], reason) { With = with.Name };
}
