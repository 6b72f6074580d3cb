using Likewise.Contracts;
using Likewise.Methods.Specs;

namespace Likewise.Api.Forms;

/// <summary>A route's query parameters are the <see cref="OptionSpec"/>s in its metadata.</summary>
internal static class QueryFields
{
    public static IReadOnlyList<OptionSpec> Of(HttpRequest request) =>
        request.HttpContext.GetEndpoint()!.Metadata.GetOrderedMetadata<OptionSpec>();

    public static string? FirstUnknown(HttpRequest request) =>
        request.Query.Keys.FirstOrDefault(name => !Of(request).Any(parameter => parameter.Name == name));

    public static object? Value(HttpRequest request, OptionSpec parameter) => request.Query[parameter.Name] switch
    {
        [] or [""] => parameter.DefaultValue,
        [var text] => parameter.Parse(text!),
        _ => throw new BadInputException(parameter.Name, "takes one value"),
    };
}
