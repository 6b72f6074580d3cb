using System.Text.Json;
using System.Text.Json.Nodes;
using Likewise.Contracts;
using Likewise.Methods.Running;

namespace Likewise.Cli;

/// <summary>What <c>--json</c> prints. It is built by hand because serializing by reflection adds a tenth of a second.</summary>
internal sealed record JobReport(
    string Method, IReadOnlyDictionary<string, object?> Options, IReadOnlyList<OutputFile> Outputs, IReadOnlyList<JobWarning> Warnings,
    Timings Timings)
{
    public string ToJson() => new JsonObject
    {
        ["method"] = Method,
        ["options"] = new JsonObject(Options.Select(option => KeyValuePair.Create(option.Key, Node(option.Value)))),
        ["outputs"] = new JsonArray(
            [.. Outputs.Select(file => new JsonObject { ["name"] = file.Name, ["contentType"] = file.ContentType, ["path"] = file.Path })]),
        ["warnings"] = ToJson(Warnings),
        ["timings"] = new JsonObject { ["decode"] = Timings.Decode, ["synthesis"] = Timings.Synthesis, ["encode"] = Timings.Encode },
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    public static JsonArray ToJson(IEnumerable<JobWarning> warnings) => new(
        [.. warnings.Select(warning =>
            new JsonObject { ["code"] = warning.Code, ["field"] = warning.Field, ["message"] = warning.Message })]);

    private static JsonNode? Node(object? value) => value switch
    {
        null => null,
        bool flag => flag,
        int integer => integer,
        double number => number,
        string text => text,
        _ => new JsonArray([.. ((System.Collections.IEnumerable)value).Cast<object>().Select(Node)]),
    };
}
