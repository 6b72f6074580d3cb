using System.Text.Json.Serialization;
using Likewise.Contracts;

namespace Likewise.Service.Data;

/// <summary>A job's or a style's fields, in the order they came. Stored as JSON, so members may be added but never renamed.</summary>
internal sealed record StoredForm(IReadOnlyList<StoredValue> Values, IReadOnlyList<StoredInput> Files, int Version = 1)
{
    /// <summary>The job whose kept files this one may reuse.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? EarlierJob { get; init; }

    /// <summary>A job's plan, in the form of the release that made it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Plan { get; init; }

    public string[] Keys() => [.. Files.Select(input => input.File.Key)];

    public long Bytes() => Files.Sum(input => input.File.Size);
}

internal sealed record StoredValue(string Field, string Text);

internal sealed record StoredInput(string Field, StoredFile File);

/// <param name="Name">The user's name for an input, or ours for an output.</param>
/// <param name="ContentType">Its media type.</param>
/// <param name="Key">Its whole key in the blob store, so that a later layout need not move it.</param>
/// <param name="Size">In bytes.</param>
/// <param name="Sha256">In lower-case hexadecimal. Empty for a job's inputs, which no submission waits to have hashed.</param>
internal sealed record StoredFile(string Name, string ContentType, string Key, long Size, string Sha256)
{
    /// <summary>Whether it is a part's file that stays with the job for a later one to reuse. It is never listed or served.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsKept { get; init; }

    /// <summary>What an upload holds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public FileFacts? Facts { get; init; }
}

/// <summary>What a file's headers tell. Only a still has a size.</summary>
internal sealed record FileFacts(FileKind Kind, int? Width = null, int? Height = null);
