using System.ComponentModel;

namespace Likewise.Contracts;

[Description("A method's form, in the order to show it.")]
public sealed record MethodDescription(
    string Name, string Summary, IReadOnlyList<InputDescription> Inputs, IReadOnlyList<OptionDescription> Options,
    [property: Description("Which fields go together. A request that breaks a rule is refused.")] IReadOnlyList<FieldRule> Rules);

[Description("A file field.")]
public sealed record InputDescription(
    string Name,
    string Description,
    [property: Description("What the file may hold: image, video, zip, font or text.")] IReadOnlyList<string> Kinds,
    [property: Description("Whether a job needs it, from the form, a preset or a stored style.")] bool Required,
    bool Repeats,
    [property: Description("Whether a preset or a stored style supplies it.")] bool PartOfStyle);

[Description("A text field.")]
public sealed record OptionDescription(
    string Name,
    string Description,
    [property: Description("One of boolean, integer, number, choice and text.")] string Type,
    bool Repeats,
    [property: Description("Null when the method chooses.")] object? Default,
    double? Minimum = null,
    double? Maximum = null,
    IReadOnlyList<string>? Choices = null,
    int? MaxLength = null);
