using System.ComponentModel;

namespace Likewise.Contracts;

public sealed record Page<T>(
    [property: Description("The newest first.")] IReadOnlyList<T> Items,
    [property: Description("Pass it as `cursor` for the next page. Null on the last page.")] string? NextCursor);
