namespace Likewise.Engine.Search;

/// <summary>
/// One sweep over the field (Barnes et al. 2009): each cell tries its neighbours' offsets and some random ones.
/// Costs are in feature units, summed over the patch.
/// </summary>
internal sealed record SearchPass
{
    public ulong Seed { get; init; }

    /// <summary>Counts the passes on a field. It varies the random numbers, and odd passes run backwards.</summary>
    public int Number { get; init; }

    /// <summary>Random candidates near the current match, up to four.</summary>
    public int NearSamples { get; init; } = 2;

    /// <summary>How far the first near sample may lie. Each further one goes half as far.</summary>
    public int NearRadius { get; init; } = 4;

    /// <summary>A cell that costs more than this many times the mean also samples the whole source. At 0 every cell does.</summary>
    public double FarAbove { get; init; } = 2;

    /// <summary>The samples of such a cell, at radii that shrink from the source's size to the near radius.</summary>
    public int FarSamples { get; init; } = 6;

    /// <summary>
    /// A cell that last cost less than this many times the mean is left alone if it agrees with its neighbours, or if none
    /// of them has moved lately. Above 0 this trusts stored costs: call <see cref="Searcher.Restart"/> when a term changes.
    /// </summary>
    public double SettledBelow { get; init; }

    /// <summary>The same threshold as a cost. The higher of the two holds.</summary>
    public int SettledCost { get; init; }

    /// <summary>The cost of a source patch that is used as often as the average one. It grows in proportion to use.</summary>
    public double Uniformity { get; init; }

    /// <summary>The most that uniformity may add, so that it cannot push a match into a region that the guides rule out.</summary>
    public int UniformityLimit { get; init; } = 1 << 29;
}
