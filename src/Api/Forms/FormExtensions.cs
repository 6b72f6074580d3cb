using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Api.Forms;

internal static class FormExtensions
{
    /// <summary>The value of one of the service's own fields, which no method knows.</summary>
    public static object? Value(this Form form, OptionSpec field) => form.Values.Where(value => value.Field == field.Name).ToList() switch
    {
        [] => null,
        [var value] => field.Parse(value.Text),
        var values => throw BadInputException.Repeated(field.Name, values.Count),
    };

    public static string? Single(this Form form, OptionSpec field) => (string?)form.Value(field);

    public static Form Without(this Form form, params OptionSpec[] fields) =>
        form with { Values = [.. form.Values.Where(value => !fields.Any(field => field.Name == value.Field))] };

    /// <summary>The value of the one field that a <c>PATCH</c> may change.</summary>
    public static object Change(this Form form, OptionSpec field, string whose)
    {
        if (form.Without(field).Values.Select(value => value.Field).Concat(form.Files.Select(file => file.Field))
            .FirstOrDefault() is { } other)
        {
            throw new BadInputException(UserText.Printable(other), $"cannot be changed; only {whose} {field.Name} can");
        }

        return form.Value(field) ?? throw new BadInputException(field.Name, "is required");
    }
}
