using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Likewise.Contracts;

[Description("How some fields depend on others. A method's rules apply in order, and each takes what an earlier one refuses as absent.")]
public sealed record FieldRule(
    RuleEffect Effect,
    IReadOnlyList<string> Fields,
    [property: Description("The rule applies if all of these hold.")] IReadOnlyList<FieldCondition> When,
    [property: Description("Why, for a person.")] string Reason)
{
    [Description("For `barred`: the values that the fields may not have.")]
    public IReadOnlyList<string>? Choices { get; init; }

    [Description("For `paired`: the field with whose values theirs go one by one.")]
    public string? With { get; init; }
}

[Description("`idle` fields take nothing but their defaults, and `barred` ones none of `choices`. `required` ones must be given. "
    + "`paired` ones, if given, have as many values as `with`.")]
[JsonConverter(typeof(CamelCaseEnumConverter<RuleEffect>))]
public enum RuleEffect
{
    Idle,
    Barred,
    Required,
    Paired,
}

[Description("Holds if the field has one of the values. An option has its default, a file its `kind`, and an absent field the empty text.")]
public sealed record FieldCondition(
    string Field, IReadOnlyList<string> Values, [property: Description("Holds if the field has none of them instead.")] bool Not);
