using Likewise.Engine.Search;
using Likewise.Engine.Threads;

namespace Likewise.Engine.DynamicText;

/// <summary>Algorithm 1 of Men et al. 2019 on one level. A round's sweeps end early once one of them changes nothing.</summary>
internal sealed class AnnealedLevel(
    FeatureMap source, FeatureMap target, MatchField matches, WeightMap weights, bool settles, Func<int, AnnealingSweep> firstSweepOf)
    : ISearchLevel
{
    private readonly SettledGround? _ground = settles ? new(source, target, matches) : null;
    private AnnealingSweep? _next = firstSweepOf(-1);
    private int _round = -1, _sweeps;

    public MatchField Field { get; } = matches;

    public WeightMap Weights => weights;

    public void Vote(Compute compute)
    {
        _ground?.Update(compute);
        WeightedVote.Run(target, source, Field, Weights, compute, _ground);
        (_next, _sweeps) = (firstSweepOf(++_round), 0);
    }

    public void Search(int pass, Compute compute) =>
        _next = _next is not null && new GuidedSearch(target, source, Field, Weights, _ground).Run(_next, compute) > 0
            ? _next with { Seed = PositionHash.Of(_next.Seed, _sweeps++), IsBackward = !_next.IsBackward }
            : null;
}
