namespace Likewise.Engine.DynamicText;

/// <summary>Which frames the matches are fitted to (Men et al. 2019, figure 5).</summary>
public enum KeyframeChoice
{
    /// <summary>Those with the most motion.</summary>
    Motion,

    /// <summary>Evenly spaced ones.</summary>
    Uniform,
}

public sealed record DynamicTextOptions
{
    public int Seed { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    /// <summary>Eq 4's λ at the first iteration: how closely the effect must follow the outline.</summary>
    public double GuideWeight { get; init; } = 8;

    /// <summary>
    /// The share of <see cref="GuideWeight"/> that is gone by the last iteration, which leaves the texture free to join up.
    /// </summary>
    public double GuideFalloff { get; init; } = 0.9;

    /// <summary>
    /// Eq 3's γ: how many times more a pixel counts for each pixel that it is nearer to the outline. At 1 all count alike.
    /// </summary>
    public double OutlineBias { get; init; } = 2;

    /// <summary>Algorithm 1's T₀: how readily a worse match spreads outwards early in each level. At 0 only better ones do.</summary>
    public double Temperature { get; init; } = 5;
}
