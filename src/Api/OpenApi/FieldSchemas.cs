using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Methods.Specs;
using Microsoft.OpenApi;

namespace Likewise.Api.OpenApi;

/// <summary>
/// Fields as schemas. Swagger UI sends a schema's default, or else a made-up sample, for a field that nobody touched, which would
/// override a style's values and set options that cannot apply. So defaults are told in words, and each example is empty.
/// </summary>
internal static class FieldSchemas
{
    /// <summary>Generated clients leave a form field out only if it is nullable.</summary>
    public static OpenApiSchema Omissible(this OpenApiSchema field)
    {
        field.Type |= JsonSchemaType.Null;
        return field;
    }

    public static OpenApiSchema Of(InputSpec input)
    {
        string note = input is { Required: true, PartOfStyle: true } ? " Required, unless a stored style or a preset supplies it." : "";
        return Field(new() { Type = JsonSchemaType.String, Format = "binary" }, input.Repeats, input.Description + note);
    }

    public static OpenApiSchema Of(OptionSpec spec)
    {
        OptionDescription option = MethodDescriptions.Describe(spec);
        var value = new OpenApiSchema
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
            Enum = option.Choices?.Select(choice => (JsonNode)choice).ToList(),
        };
        string range = option.Minimum is null ? "" : $" From {value.Minimum} to {value.Maximum}.";
        string usual = option.Default is null ? "" : $" Default: `{JsonSerializer.Serialize(option.Default).Trim('"')}`.";
        return Field(value, option.Repeats, option.Description + range + usual);
    }

    private static OpenApiSchema Field(OpenApiSchema value, bool repeats, string description)
    {
        OpenApiSchema field = repeats ? new() { Type = JsonSchemaType.Array, Items = value } : value;
        field.Description = description;
        if (repeats)
        {
            field.Example = new JsonArray();
        }
        else if (value.Format != "binary")
        {
            field.Example = "";
        }

        return field;
    }
}
