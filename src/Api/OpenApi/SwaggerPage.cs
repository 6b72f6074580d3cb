using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>Swagger UI, and its own copy of the document. It offers the first media type, so there files and pictures come first.</summary>
internal sealed class SwaggerPage : IDocumentFilter
{
    public const string DocumentName = "page";

    // Swagger UI takes each of these as one line of script. A key given under Authorize goes first.
    private const string LendStudioKey = "(request) => { const key = localStorage.getItem('likewise-key'); "
        + "if (key && new URL(request.url, location).origin === location.origin) request.headers.Authorization ??= 'Bearer ' + key; "
        + "return request; }";

    // It shows pictures, but would print any other file as text.
    private const string OfferDownloads = "(response) => { const name = response.headers['content-disposition']; "
        + "if (name && response.data instanceof Blob && !response.data.type.startsWith('image/')) "
        + "response.headers['content-disposition'] = String(name).replace('inline', 'attachment'); return response; }";

    public static void Serve(WebApplication host) => host.UseSwagger().UseSwaggerUI(page =>
    {
        page.SwaggerEndpoint($"{DocumentName}/swagger.json", "Likewise");
        page.DocumentTitle = "Likewise API";
        page.EnableTryItOutByDefault();
        page.UseRequestInterceptor(LendStudioKey);
        page.UseResponseInterceptor(OfferDownloads);
    });

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        if (context.DocumentName != DocumentName)
        {
            return;
        }

        swaggerDoc.Tags = swaggerDoc.Tags!.OrderBy(tag => tag.Name != "Jobs").ToHashSet();
        foreach (OpenApiOperation operation in swaggerDoc.Paths.Values.SelectMany(path => path.Operations!.Values))
        {
            if (operation.RequestBody is OpenApiRequestBody { Content: { } types } body
                && types.TryGetValue(RequestBodies.Form, out var form))
            {
                body.Content = types.OrderBy(type => type.Key != RequestBodies.Form).ToDictionary();
                Blank(form.Schema!.AllOf is [OpenApiSchemaReference named, ..] ? Find(named) : form.Schema);
            }

            if (operation.Responses!.GetValueOrDefault("200") is OpenApiResponse { Content: { } answers } success
                && answers.Keys.Any(IsWildcard))
            {
                // It would choose plain application/json wherever that stood.
                success.Content = answers.OrderBy(type => !IsWildcard(type.Key))
                    .ToDictionary(type => type.Key.Replace("/json", "/json; charset=utf-8"), type => type.Value);
            }
        }

        IOpenApiSchema Find(OpenApiSchemaReference named) => context.SchemaRepository.Schemas[named.Reference.Id!];
    }

    private static bool IsWildcard(string type) => type.EndsWith('*');

    // For a field that nobody touched it sends a made-up sample, which would override a style's values and set options that cannot apply.
    private static void Blank(IOpenApiSchema form)
    {
        foreach (OpenApiSchema field in form.Properties!.Values.Cast<OpenApiSchema>())
        {
            if (field.Items is { } items)
            {
                field.Example = items.Format == FieldSchemas.Binary ? new JsonArray("") : [];
            }
            else if (field.Format != FieldSchemas.Binary)
            {
                field.Example = "";
            }
        }
    }
}
