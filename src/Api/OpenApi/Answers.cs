using Likewise.Api.Jobs;
using Likewise.Contracts;
using Likewise.Methods;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>What a route's answers have beyond their JSON: headers, errors, and a job's result itself.</summary>
internal static class Answers
{
    private static readonly ResponseHeader Location = new("Location", "Where it can be fetched.", 201, 202);

    private static readonly ResponseHeader[] OfErrors =
    [
        new("Retry-After", "The seconds after which to try again, with 429, 503 and `not_ready`."),
        new("Location", "The job, if it was accepted before the error."),
    ];

    public static void Complete(OpenApiResponses responses, IList<object> metadata, OperationFilterContext context)
    {
        if (metadata.OfType<Method>().SingleOrDefault() is { } method)
        {
            AddResults((OpenApiResponse)responses["200"], method, SchemaOf(typeof(Job)));
        }

        IEnumerable<ResponseHeader> headers = metadata.OfType<ResponseHeader>();
        if (metadata.OfType<FormFields>().Any())
        {
            headers = headers.Append(Location);
        }

        foreach (var (status, response) in responses)
        {
            ((OpenApiResponse)response).Headers = Describe(headers.Where(header => header.Statuses.Any(own => $"{own}" == status)));
        }

        responses["default"] = new OpenApiResponse
        {
            Description = "An error",
            Headers = Describe(OfErrors),
            Content = new Dictionary<string, OpenApiMediaType> { [Problems.ContentType] = new() { Schema = SchemaOf(typeof(Problem)) } },
        };

        IOpenApiSchema SchemaOf(Type type) => context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository);
    }

    private static void AddResults(OpenApiResponse success, Method method, IOpenApiSchema job)
    {
        success.Description =
            "The ended job, after `Prefer: wait` or with `keep=false`; or the result itself, if `Accept` asks for a file.";
        string[] types = [.. Preferences.FormatsOf(method).Select(Preferences.ContentTypeOf).Distinct()];

        // A wildcard leaves the format to the method.
        string[] wildcards = [.. types.Select(type => type.Split('/')[0]).Intersect(["image", "video"]).Select(kind => $"{kind}/*")];
        foreach (string type in wildcards.Concat(types))
        {
            success.Content!.TryAdd(type, new() { Schema = FieldSchemas.Bytes() });
        }

        var parts = new Dictionary<string, IOpenApiSchema>
        {
            [Previews.JobPart] = job,
            [Previews.OutputPart] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = FieldSchemas.Bytes() },
        };
        success.Content![RequestBodies.Form] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.Object, Properties = parts } };
    }

    private static Dictionary<string, IOpenApiHeader> Describe(IEnumerable<ResponseHeader> headers) => headers.ToDictionary(
        header => header.Name,
        IOpenApiHeader (header) =>
            new OpenApiHeader { Description = header.Description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } });
}
