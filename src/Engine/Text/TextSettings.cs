namespace Likewise.Engine.Text;

/// <summary>The weights of the terms of Yang et al. 2017, Eq 10. Colours run from 0 to 1, and costs are means over a patch.</summary>
public sealed record TextSettings
{
    public int Seed { get; init; }

    public Quality Quality { get; init; } = Quality.Normal;

    /// <summary>Whether to leave out the style's ground, and return the effect alone.</summary>
    public bool TransparentGround { get; init; }

    /// <summary>λ3 of Eq 11: how closely a patch's outline must fit, against its colours.</summary>
    public double ShapeWeight { get; init; } = 3;

    /// <summary>The share of the appearance term that is compared at the scales of Eq 12. The rest is the single scale of Eq 11.</summary>
    public double ScaleWeight { get; init; } = 0.5;

    /// <summary>ω of Eq 4: a patch that is rougher or rarer than this passes to a finer scale.</summary>
    public double ScaleThreshold { get; init; } = 0.2;

    /// <summary>λ1, on Eq 13: how closely a patch must keep its distance from the skeleton.</summary>
    public double DistributionWeight { get; init; } = 0.1;

    /// <summary>Whether the first guess minimises Eq 13 alone. Otherwise it is random.</summary>
    public bool DistributionStart { get; init; } = true;

    /// <summary>λ2, on Eq 14: the cost of a source patch that is used as often as the average one.</summary>
    public double RepetitionWeight { get; init; } = 0.007;

    /// <summary>How closely a patch must keep its side of the stroke and, if the colours change downwards, its height.</summary>
    public double LayoutWeight { get; init; } = 0.015;
}
