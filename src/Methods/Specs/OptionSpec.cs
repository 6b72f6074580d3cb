using Likewise.Contracts;

namespace Likewise.Methods.Specs;

/// <summary>A text field: its default, its range, and a sentence on what it does to the picture.</summary>
public abstract record OptionSpec(string Name, string Description) : FieldSpec(Name, Description)
{
    /// <summary>The value when the field is absent. Null when the method chooses, and its description says how.</summary>
    public abstract object? DefaultValue { get; }

    /// <summary>Whether a comma in one field separates values of the list. Never for decimals: <c>0,5</c> must be refused.</summary>
    internal virtual bool SplitsAtCommas => false;

    /// <exception cref="BadInputException">The text is not a value in range.</exception>
    public abstract object Parse(string text);

    private protected BadInputException Refusal(string text, string expected) => new(Name, $"{UserText.Quote(text)} is not {expected}");
}
