using Likewise.Contracts;

namespace Likewise.Methods.Specs;

/// <summary>A field of a method's form, and the conditions that <see cref="Rule"/>s put on it.</summary>
/// <param name="Name">The form field, in camel case. The CLI flag is the same in kebab case.</param>
/// <param name="Description">One sentence for users.</param>
public abstract record FieldSpec(string Name, string Description)
{
    /// <summary>Whether it takes a list. An absent list is empty.</summary>
    public bool Repeats { get; init; }

    internal FieldCondition IsAbsent() => Is("");

    internal FieldCondition IsPresent() => IsNot("");

    internal FieldCondition Is(params IReadOnlyList<string> values) => new(Name, values, Not: false);

    internal FieldCondition IsNot(params IReadOnlyList<string> values) => new(Name, values, Not: true);
}
