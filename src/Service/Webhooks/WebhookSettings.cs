using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Net;

namespace Likewise.Service.Webhooks;

/// <summary>The <c>Webhooks</c> section.</summary>
internal sealed record WebhookSettings : IValidatableObject
{
    /// <summary>Private or loopback ranges that receivers may be in, such as <c>10.1.0.0/16,::1/128</c>.</summary>
    public string AllowedNetworks { get; init; } = "";

    /// <summary>The wait before each retry: by default the 75 hours that Standard Webhooks suggests.</summary>
    public string RetrySeconds { get; init; } = "5,300,1800,7200,18000,36000,50400,72000,86400";

    [Range(0.1, 120)]
    public double TimeoutSeconds { get; init; } = 15;

    /// <summary>How long the links in a webhook work after it is sent.</summary>
    [Range(1, 31_536_000)]
    public int LinkSeconds { get; init; } = 86_400;

    public IPNetwork[] Networks() => [.. Items(AllowedNetworks).Select(IPNetwork.Parse)];

    public TimeSpan[] RetryDelays() =>
        [.. Items(RetrySeconds).Select(item => TimeSpan.FromSeconds(double.Parse(item, CultureInfo.InvariantCulture)))];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!Items(AllowedNetworks).All(item => IPNetwork.TryParse(item, out _)))
        {
            yield return new("It must list ranges such as 10.1.0.0/16, separated by commas.", [nameof(AllowedNetworks)]);
        }

        if (!Items(RetrySeconds)
            .All(item => double.TryParse(item, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and < 1e8))
        {
            yield return new("It must list numbers of seconds, separated by commas.", [nameof(RetrySeconds)]);
        }
    }

    private static string[] Items(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
