using Likewise.Api.Jobs;
using Likewise.Api.Styles;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Api.OpenApi;

/// <summary>Marks a route that takes an upload, and lists its fields for the document.</summary>
/// <param name="Inputs">The file fields.</param>
/// <param name="Options">The text fields.</param>
/// <param name="Required">The fields that nothing else can stand in for.</param>
internal sealed record FormFields(IReadOnlyList<InputSpec> Inputs, IReadOnlyList<OptionSpec> Options, IReadOnlyList<string> Required)
{
    /// <summary>What the types of its bodies are called. Without a name, only its form is described.</summary>
    public string? TypeName { get; init; }

    /// <summary>What the enums of its choices are called, before their own names.</summary>
    public string ChoicePrefix { get; init; } = "";

    public string? Note { get; init; }

    public static FormFields OfJob(Method method) => new(
        method.Inputs, [.. method.Options, .. JobFields.Of(method)],
        [.. method.Inputs.Where(input => input is { Required: true, PartOfStyle: false }).Select(input => input.Name)])
    {
        TypeName = $"{ApiDocument.TypeName(method.Name)}Job",
        ChoicePrefix = ApiDocument.TypeName(method.Name),
    };

    public static FormFields OfStyle(Method method) => new(
        [.. method.Inputs.Where(input => input.PartOfStyle).Select(input => input with { Required = false })],
        [StyleChecks.Name, .. method.Options.Where(option => option.Name != Presets.Field)],
        [.. method.Inputs.Where(input => input is { Required: true, PartOfStyle: true }).Select(input => input.Name)])
    {
        TypeName = $"{ApiDocument.TypeName(method.Name)}Style",
        ChoicePrefix = ApiDocument.TypeName(method.Name),
    };

    /// <summary>One form for every method's styles: their files, and the lists that go file by file with them.</summary>
    public static FormFields OfStyle(IReadOnlyList<Method> methods, ChoiceOption methodField) => new(
        [
            .. from method in methods
               from input in method.Inputs
               where input.PartOfStyle
               group (method.Name, Spec: input) by input.Name into uses
               let kinds = uses.Aggregate((FileKinds)0, (all, use) => all | use.Spec.Kinds)
               select new InputSpec(uses.Key, kinds, $"As in a job of {Names(uses.Select(use => use.Name))}.")
               {
                   Required = false,
                   Repeats = uses.Any(use => use.Spec.Repeats),
               },
        ],
        [
            methodField, StyleChecks.Name,
            .. methods.SelectMany(method => method.Options).Where(option => option is { Repeats: true } and not ChoiceOption)
                .DistinctBy(option => option.Name),
        ],
        [methodField.Name])
    {
        ChoicePrefix = "Style",
        Note = "Any other option of the method may be sent too, as under `/v1/styles/{method}`.",
    };

    private static string Names(IEnumerable<string> methods) => string.Join(" or ", methods.Select(name => $"`{name}`"));
}

/// <summary>A request header that a route reads.</summary>
internal sealed record HeaderField(string Name, string Description);

/// <summary>A header that a route's answers of these statuses may have.</summary>
internal sealed record ResponseHeader(string Name, string Description, params int[] Statuses);
