using System.Globalization;
using Likewise.Api.Access;
using Likewise.Contracts;
using Likewise.Methods;
using Likewise.Methods.Specs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>The OpenAPI document and Swagger UI. Handlers read forms and queries themselves, so these come from metadata.</summary>
internal sealed class ApiDocument : IOperationFilter, IDocumentFilter
{
    private const string KeyScheme = "apiKey";

    // In words, since NSwag would make a second media type a required argument beside the form's.
    private const string JsonNote = "The same fields may be sent as a JSON object, with a data URI for a file. "
        + "The file fields of jobs and styles also take an upload's id, a job's output or an https URL.";

    // Swagger UI takes this as one line of script. A key given under Authorize goes first.
    private const string LendStudioKey = "(request) => { const key = localStorage.getItem('likewise-key'); "
        + "if (key && new URL(request.url, location).origin === location.origin) request.headers.Authorization ??= 'Bearer ' + key; "
        + "return request; }";

    public static void Add(IServiceCollection services) => services.AddEndpointsApiExplorer().AddSwaggerGen(swagger =>
    {
        swagger.SwaggerDoc("v1", new()
        {
            Title = "Likewise",
            Version = "v1",
            Description = "Restyles images and video from one example: source is to style as target is to result.",
        });
        swagger.SupportNonNullableReferenceTypes();
        swagger.NonNullableReferenceTypesAsRequired();
        swagger.UseAllOfToExtendReferenceSchemas();
        swagger.AddSecurityDefinition(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A key from `likewise keys show` or `likewise keys create`.",
        });
        swagger.OperationFilter<ApiDocument>();
        swagger.DocumentFilter<ApiDocument>();
    });

    public static void Serve(WebApplication host) => host.UseSwagger().UseSwaggerUI(page =>
    {
        page.SwaggerEndpoint("v1/swagger.json", "Likewise");
        page.DocumentTitle = "Likewise API";
        page.EnableTryItOutByDefault();
        page.UseRequestInterceptor(LendStudioKey);
    });

    public static string OperationId(string verb, Method method, string noun) =>
        verb + CultureInfo.InvariantCulture.TextInfo.ToTitleCase(method.Name).Replace("-", "") + noun;

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        // No route returns a webhook's body, but a receiver's generated code wants its type.
        context.SchemaGenerator.GenerateSchema(typeof(WebhookEvent), context.SchemaRepository);

        // A later release may add members, and a strict client must not refuse them.
        foreach (OpenApiSchema schema in context.SchemaRepository.Schemas.Values.OfType<OpenApiSchema>())
        {
            schema.AdditionalPropertiesAllowed = true;
        }
    }

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (!$"/{context.ApiDescription.RelativePath}".StartsWith(Gate.ApiPath, StringComparison.Ordinal))
        {
            return;
        }

        IList<object> metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;
        operation.Parameters =
        [
            .. operation.Parameters ?? [],
            .. metadata.OfType<HeaderField>().Select(header => new OpenApiParameter
            {
                Name = header.Name,
                In = ParameterLocation.Header,
                Description = header.Description,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            }),
            .. metadata.OfType<OptionSpec>().Select(QueryParameter),
        ];
        operation.RequestBody = metadata.OfType<FormFields>().Select(Body).SingleOrDefault();
        operation.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }];
        foreach (ResponseHeader header in metadata.OfType<ResponseHeader>())
        {
            var success = (OpenApiResponse)operation.Responses!["200"];
            success.Headers ??= new Dictionary<string, IOpenApiHeader>();
            success.Headers[header.Name] =
                new OpenApiHeader { Description = header.Description, Schema = new OpenApiSchema { Type = JsonSchemaType.String } };
        }

        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "An error",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Problems.ContentType] =
                    new() { Schema = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository) },
            },
        };
    }

    private static OpenApiParameter QueryParameter(OptionSpec option)
    {
        OpenApiSchema schema = FieldSchemas.Of(option);
        var parameter =
            new OpenApiParameter { Name = option.Name, In = ParameterLocation.Query, Description = schema.Description, Schema = schema };
        (schema.Description, schema.Example) = (null, null);
        return parameter;
    }

    private static OpenApiRequestBody Body(FormFields form)
    {
        Dictionary<string, IOpenApiSchema> fields = form.Inputs.Select(input => (input.Name, Schema: FieldSchemas.Of(input)))
            .Concat(form.Options.Select(option => (option.Name, Schema: FieldSchemas.Of(option))))
            .Select(field => (field.Name,
                (IOpenApiSchema)(form.Required.Contains(field.Name) ? field.Schema : field.Schema.Omissible()))).ToDictionary();
        var content = new OpenApiMediaType
        {
            Schema = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Properties = fields,
                Required = new SortedSet<string>(form.Required, StringComparer.Ordinal),
                AdditionalPropertiesAllowed = form.OtherFields is not null,
            },

            // Without this, Swagger UI joins a list's values with commas.
            Encoding = form.Options.Where(option => option.Repeats)
                .ToDictionary(option => option.Name, _ => new OpenApiEncoding { Style = ParameterStyle.Form, Explode = true }),
        };
        return new()
        {
            Required = true,
            Description = $"{form.OtherFields} {JsonNote}".Trim(),
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = content },
        };
    }
}
