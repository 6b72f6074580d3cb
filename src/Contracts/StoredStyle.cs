using System.ComponentModel;

namespace Likewise.Contracts;

[Description("An example stored once, for jobs to name as `styleId`.")]
public sealed record StoredStyle(
    string Id,
    string? Name,
    [property: Description("The method that it was stored for.")] string Method,
    IReadOnlyList<StoredStyleFile> Files,
    [property: Description("The values that a job takes for the options it leaves out.")] IReadOnlyDictionary<string, object?> Options,
    DateTime CreatedAt);

public sealed record StoredStyleFile(string Field, string FileName, string ContentType, string Url, long Size, string Sha256);
