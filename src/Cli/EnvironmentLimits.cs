using System.Globalization;
using Likewise.Contracts;
using Likewise.Methods;

namespace Likewise.Cli;

/// <summary>Reads the variables that set the service's limits, without the start-up cost of its configuration system.</summary>
internal static class EnvironmentLimits
{
    private const string Prefix = "Limits__";

    public static Limits Read()
    {
        var usual = new Limits();
        return new()
        {
            MaxMegapixels = Variable(nameof(usual.MaxMegapixels), usual.MaxMegapixels),
            MaxVideoSeconds = Variable(nameof(usual.MaxVideoSeconds), usual.MaxVideoSeconds),
            MaxDecodingSeconds = Variable(nameof(usual.MaxDecodingSeconds), usual.MaxDecodingSeconds),
            MaxZipEntries = (int)Variable(nameof(usual.MaxZipEntries), usual.MaxZipEntries),
            MaxZipBytes = (long)Variable(nameof(usual.MaxZipBytes), usual.MaxZipBytes),
            MaxJobMemoryBytes = (long)Variable(nameof(usual.MaxJobMemoryBytes), usual.MaxJobMemoryBytes),
        };
    }

    private static double Variable(string name, double usual)
    {
        if (Environment.GetEnvironmentVariable(Prefix + name) is not { Length: > 0 } text)
        {
            return usual;
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0)
        {
            return value;
        }

        throw new BadInputException(Prefix + name, $"{UserText.Quote(text)} is not a positive number");
    }
}
