namespace Likewise.Methods.Specs;

public sealed record BooleanOption(string Name, bool? Default, string Description) : OptionSpec(Name, Description)
{
    public override object? DefaultValue => Default;

    public override object Parse(string text) => text.Trim().ToLowerInvariant() switch
    {
        "true" or "1" or "on" or "yes" => true,
        "false" or "0" or "off" or "no" => false,
        _ => throw Refusal(text, "true or false"),
    };
}
