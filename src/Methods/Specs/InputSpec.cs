namespace Likewise.Methods.Specs;

/// <summary>A file field.</summary>
/// <param name="Name">The form field, in camel case. The CLI flag is the same in kebab case.</param>
/// <param name="Kinds">What the file may hold.</param>
/// <param name="Description">One sentence for users.</param>
public sealed record InputSpec(string Name, FileKinds Kinds, string Description)
{
    public bool Required { get; init; } = true;

    public bool Repeats { get; init; }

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
