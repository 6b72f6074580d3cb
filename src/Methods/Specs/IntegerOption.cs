using System.Globalization;

namespace Likewise.Methods.Specs;

public sealed record IntegerOption(string Name, int? Default, int Minimum, int Maximum, string Description)
    : OptionSpec(Name, Description)
{
    public override object? DefaultValue => Default;

    public override object Parse(string text)
    {
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= Minimum && value <= Maximum)
        {
            return value;
        }

        throw Refusal(text, FormattableString.Invariant($"a whole number between {Minimum} and {Maximum}"));
    }
}
