using Likewise.Contracts;
using Likewise.Methods.Running;
using Members = System.Collections.Generic.Dictionary<string, object?>;

namespace Likewise.Cli;

/// <summary>What <c>--json</c> prints.</summary>
internal sealed record JobReport(
    string Method, IReadOnlyDictionary<string, object?> Options, IReadOnlyList<OutputFile> Outputs, IReadOnlyList<JobWarning> Warnings,
    Timings Timings)
{
    public IEnumerable<Members> ListedWarnings =>
        Warnings.Select(warning => new Members { ["code"] = warning.Code, ["field"] = warning.Field, ["message"] = warning.Message });

    public string ToJson() => JsonText.Indented(new Members
    {
        ["method"] = Method,
        ["options"] = Options,
        ["outputs"] =
            Outputs.Select(file => new Members { ["name"] = file.Name, ["contentType"] = file.ContentType, ["path"] = file.Path }),
        ["warnings"] = ListedWarnings,
        ["timings"] = new Members { ["decode"] = Timings.Decode, ["synthesis"] = Timings.Synthesis, ["encode"] = Timings.Encode },
    });
}
