using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Net;
using Likewise.Service.Hosting;

namespace Likewise.Service.Webhooks;

/// <summary>The <c>Webhooks</c> section.</summary>
internal sealed record WebhookSettings : IValidatableObject
{
    /// <summary>Private or loopback ranges that receivers may be in, such as <c>10.1.0.0/16,::1/128</c>.</summary>
    public IPNetwork[] AllowedNetworks { get; init; } = [];

    /// <summary>The wait before each retry: by default the 75 hours that Standard Webhooks suggests.</summary>
    public string RetrySeconds { get; init; } = "5,300,1800,7200,18000,36000,50400,72000,86400";

    [Range(0.1, 120)]
    public double TimeoutSeconds { get; init; } = 15;

    /// <summary>How long the links in a webhook work after it is sent.</summary>
    [Range(1, 31_536_000)]
    public int LinkSeconds { get; init; } = 86_400;

    public TimeSpan[] RetryDelays() =>
        [.. Settings.Items(RetrySeconds).Select(item => TimeSpan.FromSeconds(double.Parse(item, CultureInfo.InvariantCulture)))];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!Settings.Items(RetrySeconds)
            .All(item => double.TryParse(item, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and < 1e8))
        {
            yield return new("It must list numbers of seconds, separated by commas.", [nameof(RetrySeconds)]);
        }
    }
}
