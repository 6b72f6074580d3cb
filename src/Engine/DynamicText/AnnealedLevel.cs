using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>Algorithm 1 of Men et al. 2019 on one level.</summary>
/// <param name="searcher">Its maps and matches.</param>
/// <param name="weights">Its patches' weights.</param>
/// <param name="seed">Differs from level to level.</param>
/// <param name="settles">Whether plain ground is left alone.</param>
/// <param name="roundAt">The weights after each vote, and at -1 before the first.</param>
internal sealed class AnnealedLevel(Searcher searcher, WeightMap weights, ulong seed, bool settles, Func<int, AnnealingRound> roundAt)
    : ISearchLevel
{
    /// <summary>A match this close is a level or so off in a few channels: flat ground, with nothing to gain.</summary>
    private const int Negligible = 4 * WeightMap.Total;

    // Coarse levels decide the layout, so there every cell samples the whole source.
    private readonly SearchPass _pass =
        new() { Seed = seed, NearSamples = 1, NearRadius = 2, FarSamples = 4, FarAbove = settles ? 1 : 0, SettledCost = Negligible };

    private int _round = -1;

    public MatchField Field => searcher.Field;

    public WeightMap Weights => weights;

    public void Vote(Compute compute)
    {
        if (settles)
        {
            SettledCells.LeaveOut(searcher, KeyframeFeatures.StyleBytes, compute);
        }

        WeightedVote.Run(searcher, weights, compute);
        _round++;
    }

    public void Search(int pass, Compute compute)
    {
        var cost = new AnnealedCost(searcher, weights, roundAt(_round), PositionHash.Of(_pass.Seed, pass), compute.VectorWidth);
        searcher.Search(_pass with { Number = pass }, cost, compute);
    }
}
