using System.ComponentModel;

namespace Likewise.Contracts;

[Description("A job's fields in the order they came, with those of its stored style. Sent again, they give the same result.")]
public sealed record JobInputs(IReadOnlyList<JobInputFile> Files, IReadOnlyList<JobInputValue> Values);

public sealed record JobInputFile(
    string Field, string FileName, string ContentType, [property: Description("Any file field takes it.")] string Url, long Size);

public sealed record JobInputValue(string Field, string Text);
