using Likewise.Service.Data;

namespace Likewise.Service.Styles;

/// <summary>A stored example. Only its name changes, and it stays until it is deleted.</summary>
internal sealed class StyleRecord : IOwned
{
    public required string Id { get; init; }

    public required string Owner { get; init; }

    public required string Method { get; init; }

    public required StoredForm Form { get; init; }

    /// <summary>The size of its files, where the database can add it up.</summary>
    public long StoredBytes { get; init; }

    public string? Name { get; init; }

    public DateTime CreatedAt { get; init; } = Clock.Now;
}
