using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;

namespace Likewise.Api.Forms;

/// <summary>A route's query parameters are the <see cref="OptionSpec"/>s in its metadata.</summary>
internal static class QueryFields
{
    public static IReadOnlyList<OptionSpec> Of(HttpRequest request) =>
        request.HttpContext.GetEndpoint()!.Metadata.GetOrderedMetadata<OptionSpec>();

    public static string? FirstUnknown(HttpRequest request) =>
        request.Query.Keys.FirstOrDefault(name => !Of(request).Any(parameter => parameter.Name == name));

    public static void RefuseUnknown(HttpRequest request)
    {
        if (FirstUnknown(request) is { } unknown)
        {
            string known = string.Join(", ", Of(request).Select(parameter => parameter.Name));
            throw new BadInputException(
                UserText.Printable(unknown), known.Length > 0 ? $"is not one of {known}" : "is not a parameter of this route");
        }
    }

    public static object? Value(HttpRequest request, OptionSpec parameter) => request.Query[parameter.Name] switch
    {
        [] or [""] => parameter.DefaultValue,
        [var text] => parameter.Parse(text!),
        _ => throw new BadInputException(parameter.Name, "takes one value"),
    };
}
