using Likewise.Media;

namespace Likewise.Methods;

/// <summary>The largest requests accepted, set in the <c>Limits</c> section of the configuration.</summary>
public sealed record Limits : MediaLimits
{
    public long MaxUploadBytes { get; init; } = 2L << 30;

    /// <summary>The most memory that a method may estimate for one job.</summary>
    public long MaxJobMemoryBytes { get; init; } = 8L << 30;
}
