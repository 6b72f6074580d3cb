using System.Globalization;

namespace Likewise.Methods.Specs;

public sealed record NumberOption(string Name, double? Default, double Minimum, double Maximum, string Description)
    : OptionSpec(Name, Description)
{
    public override object? DefaultValue => Default;

    public override object Parse(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            throw Refusal(text, text.Contains(',') ? "a number; write decimals with a point, as in 0.5" : "a number");
        }

        if (value >= Minimum
            && value <= Maximum)
        {
            return value;
        }

        throw Refusal(text, FormattableString.Invariant($"between {Minimum} and {Maximum}"));
    }
}
