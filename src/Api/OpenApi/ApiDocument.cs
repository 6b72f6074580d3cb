using System.Globalization;
using Likewise.Api.Access;
using Likewise.Contracts;
using Likewise.Methods.Specs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>The OpenAPI document. Handlers read forms and queries themselves, so these come from the routes' metadata.</summary>
internal sealed class ApiDocument : IOperationFilter, IDocumentFilter
{
    private const string KeyScheme = "apiKey";

    public static void Add(IServiceCollection services) => services.AddEndpointsApiExplorer().AddSwaggerGen(swagger =>
    {
        var info = new OpenApiInfo
        {
            Title = "Likewise",
            Version = "v1",
            Description = "Restyles images and video from one example: source is to style as target is to result.",
        };
        swagger.SwaggerDoc(info.Version, info);
        swagger.SwaggerDoc(SwaggerPage.DocumentName, info);
        swagger.SupportNonNullableReferenceTypes();
        swagger.NonNullableReferenceTypesAsRequired();
        swagger.UseAllOfToExtendReferenceSchemas();
        swagger.MapType<Stream>(FieldSchemas.Bytes);
        swagger.AddSecurityDefinition(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A key from `likewise keys show` or `likewise keys create`.",
        });
        swagger.OperationFilter<ApiDocument>();
        swagger.DocumentFilter<ApiDocument>();
        swagger.DocumentFilter<CodeSchemas>();
        swagger.DocumentFilter<SwaggerPage>();
    });

    /// <summary>A method's or a field's name as part of a type's: <c>DynamicText</c>.</summary>
    public static string TypeName(string name) =>
        string.Concat(name.Split('-').Select(word => char.ToUpper(word[0], CultureInfo.InvariantCulture) + word[1..]));

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        // No route returns a webhook's body, but a receiver's generated code wants its type.
        context.SchemaGenerator.GenerateSchema(typeof(WebhookEvent), context.SchemaRepository);

        // Swashbuckle does not mark an untyped member as nullable, and NSwag would refuse its null.
        ((OpenApiSchema)context.SchemaRepository.Schemas[nameof(OptionDescription)].Properties!["default"]).Type = JsonSchemaType.Null;

        // A later release may add members to an answer, and a strict client must not refuse them.
        foreach (var (name, schema) in context.SchemaRepository.Schemas)
        {
            ((OpenApiSchema)schema).AdditionalPropertiesAllowed = !RequestBodies.IsOne(name);
        }
    }

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (!$"/{context.ApiDescription.RelativePath}".StartsWith(Gate.ApiPath, StringComparison.Ordinal))
        {
            return;
        }

        IList<object> metadata = context.ApiDescription.ActionDescriptor.EndpointMetadata;

        // The choices of a query are named after its group of routes, as JobMethod is.
        var fields = new FieldSchemas(context.SchemaRepository, operation.Tags!.First().Name!.TrimEnd('s'));
        operation.Parameters =
        [
            .. context.ApiDescription.RelativePath!.Split('/').Where(part => part.StartsWith('{')).Select(part => part.Trim('{', '}'))
                .Select(name => operation.Parameters?.FirstOrDefault(bound => bound.Name == name) ?? Text(name, ParameterLocation.Path)),
            .. metadata.OfType<HeaderField>().Select(header => Text(header.Name, ParameterLocation.Header, header.Description)),
            .. metadata.OfType<OptionSpec>().Select(option => new OpenApiParameter
            {
                Name = option.Name,
                In = ParameterLocation.Query,
                Description = FieldSchemas.Describe(option),
                Schema = fields.ValueOf(option),
            }),
        ];
        operation.RequestBody = metadata.OfType<FormFields>().Select(form => RequestBodies.Of(form, context.SchemaRepository))
            .SingleOrDefault();
        operation.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }];
        Answers.Complete(operation.Responses!, metadata, context);
    }

    private static OpenApiParameter Text(string name, ParameterLocation place, string? description = null) => new()
    {
        Name = name,
        In = place,
        Required = place == ParameterLocation.Path,
        Description = description,
        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
    };
}
