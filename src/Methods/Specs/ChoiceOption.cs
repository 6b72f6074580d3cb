namespace Likewise.Methods.Specs;

public sealed record ChoiceOption(string Name, string? Default, IReadOnlyList<string> Choices, string Description)
    : OptionSpec(Name, Description)
{
    public override object? DefaultValue => Default;

    internal override bool SplitsAtCommas => Repeats;

    public override object Parse(string text) =>
        Choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Refusal(text, $"one of {string.Join(", ", Choices)}");
}
