using Likewise.Api.Jobs;
using Likewise.Api.Styles;
using Likewise.Methods;
using Likewise.Methods.Specs;

namespace Likewise.Api.OpenApi;

/// <summary>Marks a route that takes an upload, and lists its fields for the document.</summary>
/// <param name="Inputs">The file fields.</param>
/// <param name="Options">The text fields.</param>
/// <param name="Required">The fields that nothing else can stand in for.</param>
/// <param name="OtherFields">What else the form takes, if the list is not complete.</param>
internal sealed record FormFields(
    IReadOnlyList<InputSpec> Inputs, IReadOnlyList<OptionSpec> Options, IReadOnlyList<string> Required, string? OtherFields = null)
{
    public static FormFields OfJob(Method method) => new(
        method.Inputs, [.. method.Options, .. JobFields.Of(method)],
        [.. method.Inputs.Where(input => input is { Required: true, PartOfStyle: false }).Select(input => input.Name)]);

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
        [methodField.Name],
        "Any other option of the method may be sent too. It becomes the default of the jobs that use the style.");

    private static string Names(IEnumerable<string> methods) => string.Join(" or ", methods.Select(name => $"`{name}`"));
}

/// <summary>A request header that a route reads.</summary>
internal sealed record HeaderField(string Name, string Description);

/// <summary>A header that a route's 200 may have.</summary>
internal sealed record ResponseHeader(string Name, string Description);
