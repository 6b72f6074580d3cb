using Likewise.Contracts;
using Likewise.Methods.Requests;
using Likewise.Methods.Specs;

namespace Likewise.Api.Forms;

internal static class FormExtensions
{
    /// <summary>The value of one of the service's own fields, which no method knows.</summary>
    public static string? Single(this Form form, OptionSpec field) => form.Values.Where(value => value.Field == field.Name).ToList() switch
    {
        [] => null,
        [var value] => (string)field.Parse(value.Text),
        var values => throw BadInputException.Repeated(field.Name, values.Count),
    };

    public static Form Without(this Form form, params OptionSpec[] fields) =>
        form with { Values = [.. form.Values.Where(value => !fields.Any(field => field.Name == value.Field))] };
}
