using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Methods.Specs;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Likewise.Api.OpenApi;

/// <summary>Fields as schemas. Defaults are told in words, since clients would send them, and so override a style's.</summary>
/// <param name="schemas">Gets an enum for each choice.</param>
/// <param name="prefix">What those enums' names begin with, so that a new method renames none of another's.</param>
internal sealed class FieldSchemas(SchemaRepository schemas, string prefix)
{
    public const string Binary = "binary";

    public static OpenApiSchema Bytes() => new() { Type = JsonSchemaType.String, Format = Binary };

    public static OpenApiSchema EnumOf(IEnumerable<string> values) =>
        new() { Type = JsonSchemaType.String, Enum = [.. values.Select(value => (JsonNode)value)] };

    public static string Describe(FieldSpec field)
    {
        if (field is not OptionSpec spec)
        {
            bool isSupplied = field is InputSpec { Required: true, PartOfStyle: true };
            return field.Description + (isSupplied ? " Required, unless a stored style or a preset supplies it." : "");
        }

        OptionDescription option = MethodDescriptions.Describe(spec);
        string range = option.Minimum is null ? "" : FormattableString.Invariant($" From {option.Minimum} to {option.Maximum}.");
        string usual = option.Default is null ? "" : $" Default: `{JsonSerializer.Serialize(option.Default).Trim('"')}`.";
        return option.Description + range + usual;
    }

    /// <summary>One value of an option.</summary>
    public IOpenApiSchema ValueOf(OptionSpec spec)
    {
        OptionDescription option = MethodDescriptions.Describe(spec);
        if (option.Choices is { } choices)
        {
            string name = prefix + ApiDocument.TypeName(option.Name);
            schemas.Schemas.TryAdd(name, EnumOf(choices));
            return new OpenApiSchemaReference(name);
        }

        return new OpenApiSchema
        {
            Type = option.Type switch
            {
                "boolean" => JsonSchemaType.Boolean,
                "integer" => JsonSchemaType.Integer,
                "number" => JsonSchemaType.Number,
                _ => JsonSchemaType.String,
            },
            Minimum = option.Minimum?.ToString(CultureInfo.InvariantCulture),
            Maximum = option.Maximum?.ToString(CultureInfo.InvariantCulture),
            MaxLength = option.MaxLength,
        };
    }
}
