using Likewise.Engine.PatchSearch;

namespace Likewise.Engine.DynamicText;

/// <summary>Algorithm 1 of Men et al. 2019 on one level. A round's sweeps end early once one of them changes nothing.</summary>
internal sealed class AnnealedLevel : ISearchLevel
{
    private readonly FeatureMap _source, _target;
    private readonly SettledGround? _ground;
    private readonly Func<int, AnnealingSweep> _firstSweepOf;
    private AnnealingSweep? _next;
    private int _round = -1, _sweeps;

    public AnnealedLevel(FeatureMap source, FeatureMap target, WeightMap weights, bool settles, Func<int, AnnealingSweep> firstSweepOf)
    {
        (_source, _target, _firstSweepOf, _next) = (source, target, firstSweepOf, firstSweepOf(_round));
        (Field, Weights) = (new(target.Size, source.Size, WeightMap.PatchSize), weights);
        _ground = settles ? new(source, target, Field) : null;
    }

    public MatchField Field { get; }

    public WeightMap Weights { get; }

    public void Vote(Compute compute)
    {
        _ground?.Update(compute);
        WeightedVote.Run(_target, _source, Field, Weights, compute, _ground);
        (_next, _sweeps) = (_firstSweepOf(++_round), 0);
    }

    public void Search(int pass, Compute compute) =>
        _next = _next is not null && new GuidedSearch(_target, _source, Field, Weights, _ground).Run(_next, compute) > 0
            ? _next with { Seed = PositionHash.Of(_next.Seed, _sweeps++), IsBackward = !_next.IsBackward }
            : null;
}
