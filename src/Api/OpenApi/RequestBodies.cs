using Likewise.Api.Forms;
using Likewise.Methods.Specs;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>A route's fields as JSON and as a form, in shapes that the generators of <c>scripts/check-clients.sh</c> all take.</summary>
internal static class RequestBodies
{
    public const string Form = "multipart/form-data";

    private const string Json = "application/json", JsonSuffix = "Request", FormSuffix = "Form";

    private const string FileNote =
        "In JSON, and as text in a form, a file is an upload's id, the url of a job's output or input, a data URI or an https URL.";

    /// <summary>Whether a schema of this name is a body, whose unknown members the service refuses.</summary>
    public static bool IsOne(string name) =>
        name.EndsWith(JsonSuffix, StringComparison.Ordinal) || name.EndsWith(FormSuffix, StringComparison.Ordinal);

    public static OpenApiRequestBody Of(FormFields form, SchemaRepository schemas)
    {
        var fields = new FieldSchemas(schemas, form.ChoicePrefix);
        var body = new OpenApiRequestBody { Required = true, Description = form.Note };
        body.Content = new Dictionary<string, OpenApiMediaType>();
        if (form.TypeName is null)
        {
            // The empty alternative lets TypeScript pass a FormData, which needs no serializer.
            OpenApiSchema only = ObjectOf(form, FormValue);
            only.AnyOf = [new OpenApiSchema()];
            body.Content[Form] = MediaTypeOf(form, only);
            return body;
        }

        body.Content[Json] = new() { Schema = schemas.AddDefinition(form.TypeName + JsonSuffix, ObjectOf(form, JsonValue)) };
        if (form.Inputs.Count > 0)
        {
            // NSwag makes arguments of a form's own properties beside the JSON body, and then ignores them. Inherited ones it leaves.
            OpenApiSchemaReference named = schemas.AddDefinition(form.TypeName + FormSuffix, ObjectOf(form, FormValue));
            body.Content[Form] = MediaTypeOf(form, new() { Type = JsonSchemaType.Object, AllOf = [named, new OpenApiSchema()] });
            body.Description = FileNote;
        }

        return body;

        IOpenApiSchema FormValue(FieldSpec field) => field is OptionSpec option ? fields.ValueOf(option) : FilePart();

        IOpenApiSchema JsonValue(FieldSpec field) => field switch
        {
            { Name: JsonBody.ObjectField } =>
                new OpenApiSchema { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchema() },
            OptionSpec option => fields.ValueOf(option),
            _ => new OpenApiSchema { Type = JsonSchemaType.String },
        };
    }

    // Without the empty alternative, TypeScript would take only a string for it, and no Blob.
    private static OpenApiSchema FilePart()
    {
        OpenApiSchema part = FieldSchemas.Bytes();
        part.AnyOf = [new OpenApiSchema()];
        return part;
    }

    private static OpenApiSchema ObjectOf(FormFields form, Func<FieldSpec, IOpenApiSchema> valueOf) => new()
    {
        Type = JsonSchemaType.Object,
        Properties = form.Inputs.Concat<FieldSpec>(form.Options).ToDictionary(
            field => field.Name, IOpenApiSchema (field) => PropertyOf(field, valueOf(field), form.Required.Contains(field.Name))),
        Required = new SortedSet<string>(form.Required, StringComparer.Ordinal),
    };

    private static OpenApiSchema PropertyOf(FieldSpec field, IOpenApiSchema value, bool isRequired)
    {
        OpenApiSchema property = field.Repeats
            ? new() { Type = JsonSchemaType.Array, Items = value }
            : value as OpenApiSchema ?? new() { AllOf = [value] };
        property.Description = FieldSchemas.Describe(field);

        // Generated clients leave a field out only if it is nullable.
        if (!isRequired)
        {
            property.Type = (property.Type ?? 0) | JsonSchemaType.Null;
        }

        return property;
    }

    private static OpenApiMediaType MediaTypeOf(FormFields form, OpenApiSchema schema) => new()
    {
        Schema = schema,

        // Without this, Swagger UI joins a list's values with commas.
        Encoding = form.Options.Where(option => option.Repeats)
            .ToDictionary(option => option.Name, _ => new OpenApiEncoding { Style = ParameterStyle.Form, Explode = true }),
    };
}
