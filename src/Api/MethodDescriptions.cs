using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;

namespace Likewise.Api;

/// <summary>A catalog entry as <c>/v1/methods</c> and the OpenAPI document show it.</summary>
internal static class MethodDescriptions
{
    public static MethodDescription Describe(Method method) =>
        new(method.Name, method.Summary, [.. method.Inputs.Select(Describe)], [.. method.Options.Select(Describe)], method.Rules);

    public static InputDescription Describe(InputSpec input) =>
        new(input.Name, input.Description, Kinds(input), input.Required, input.Repeats, input.PartOfStyle);

    public static OptionDescription Describe(OptionSpec option)
    {
        var common = new OptionDescription(option.Name, option.Description, "text", option.Repeats, option.DefaultValue);
        return option switch
        {
            BooleanOption => common with { Type = "boolean" },
            IntegerOption integer => common with { Type = "integer", Minimum = integer.Minimum, Maximum = integer.Maximum },
            NumberOption number => common with { Type = "number", Minimum = number.Minimum, Maximum = number.Maximum },
            ChoiceOption choice => common with { Type = "choice", Choices = choice.Choices },
            TextOption text => common with { MaxLength = text.MaxLength },
            _ => common,
        };
    }

    public static string[] Kinds(InputSpec input) =>
        [.. Enum.GetValues<FileKinds>().Where(kind => input.Kinds.HasFlag(kind)).Select(kind => kind.ToString().ToLowerInvariant())];

    /// <exception cref="BadInputException">There is no such method.</exception>
    public static Method Named(this IReadOnlyList<Method> methods, string? name)
    {
        string fault = name is null ? "is required, and is" : $"{UserText.Quote(name)} is not";
        return methods.FirstOrDefault(method => method.Name == name)
            ?? throw new BadInputException("method", $"{fault} one of {methods.Names()}");
    }

    public static string Names(this IReadOnlyList<Method> methods) => string.Join(", ", methods.Select(method => method.Name));
}
