using Likewise.Contracts;

namespace Likewise.Methods.Specs;

public sealed record TextOption(string Name, int MaxLength, string Description) : OptionSpec(Name, Description)
{
    public override object? DefaultValue => null;

    public override object Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new BadInputException(Name, $"has {text.Length} characters; the limit is {MaxLength}");
        }

        return text;
    }
}
