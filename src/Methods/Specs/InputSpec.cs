namespace Likewise.Methods.Specs;

/// <summary>A file field, which may hold any of its <c>Kinds</c>.</summary>
public sealed record InputSpec(string Name, FileKinds Kinds, string Description) : FieldSpec(Name, Description)
{
    public bool Required { get; init; } = true;

    /// <summary>Whether it belongs to the example rather than the target, so that a stored style or preset supplies it.</summary>
    public bool PartOfStyle { get; init; }

    /// <summary>What may be given as text in place of a file.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];
}

[Flags]
public enum FileKinds
{
    Image = 1,
    Video = 2,
    Zip = 4,
    Font = 8,
    Text = 16,
}
