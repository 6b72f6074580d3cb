using System.Text.Json;
using Likewise.Methods.Specs;

namespace Likewise.Methods.Planning;

/// <summary>A plan as it is stored. Only the release that made one reads it, so plans may change freely between releases.</summary>
public static class PlanJson
{
    private static readonly Version Release = typeof(PlanJson).Assembly.GetName().Version!;

    public static string Write(JobPlan plan) => JsonSerializer.Serialize(new Stamped<JobPlan>(Release, plan));

    /// <summary>Null where there is none of this release, and the job has to be planned again.</summary>
    public static JobPlan? Read(string? json, Method method)
    {
        if (json is null || JsonSerializer.Deserialize<Stamped<JsonElement>>(json) is not { } stamped || stamped.Release != Release)
        {
            return null;
        }

        JobPlan plan = stamped.Plan.Deserialize<JobPlan>()!;
        return plan with
        {
            Options = method.Options.ToDictionary(
                option => option.Name, option => plan.Options[option.Name] is JsonElement value ? ValueOf(option, value) : null),
        };
    }

    private static object? ValueOf(OptionSpec option, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().Select(item => ValueOf(option, item)).ToArray(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.Number when option is IntegerOption => value.GetInt32(),
        JsonValueKind.Number => value.GetDouble(),
        _ => value.GetString(),
    };

    private sealed record Stamped<T>(Version Release, T Plan);
}
